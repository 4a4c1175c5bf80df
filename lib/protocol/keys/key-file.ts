import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { decodeBase64 } from '../../base/base64.ts';
import { quoted } from '../../base/words.ts';
import { unwrapSpki } from '../crypto/der.ts';
import { holdsPrivateKey } from './holds-private-key.ts';
import { writeKeyRecord } from './signing-key.ts';
import { isKeyName, normalizeName } from './source.ts';
import { readZoneText, type TxtEntry } from './zone-text.ts';

export interface KeyFile {
  named: Map<string, string[]>;
  /** Records that came without a name; the caller decides which name they answer for. */
  unnamed: string[];
}

export class KeyFileError extends Error {}

const FORMS = 'Give JSON of names and records, zone-file lines, dig output, a record with p=, or a PEM public key.';

function pemToRecord(text: string): string {
  if (holdsPrivateKey(text)) throw new KeyFileError('This is a private key. Give the public key instead.');
  const [, label, content = ''] = /-----BEGIN ((?:RSA )?PUBLIC KEY)-----([^-]*)-----END/.exec(text) ?? [];
  const der = label && decodeBase64(content.replace(/\s+/g, ''))?.bytes;
  if (!der) throw new KeyFileError('The PEM text is not a complete PUBLIC KEY block.');
  if (label === 'RSA PUBLIC KEY') return writeKeyRecord('rsa', der);
  const wrapped = unwrapSpki(der);
  if (!wrapped) throw new KeyFileError('The PEM public key is not RSA, Ed25519 or P-384.');
  return writeKeyRecord(wrapped.type, wrapped.type === 'ed25519' ? wrapped.key : der);
}

function recordsOf(name: string, node: Node): string[] {
  if (node.type === 'string') return [node.value];
  const wrong = new KeyFileError(`The value for ${quoted(name)} must be a record, or a list of records.`);
  if (node.type !== 'array') throw wrong;
  return (node.children ?? []).flatMap((item) => {
    if (item.type === 'string') return [item.value];
    // The working group's dns.json has pairs: ["txt", record].
    const [type, record] = item.children ?? [];
    if (type?.type !== 'string' || item.type !== 'array') throw wrong;
    if (type.value.toLowerCase() !== 'txt') return [];
    if (record?.type !== 'string') throw wrong;
    return [record.value];
  });
}

function* jsonEntries(object: Node, domain = ''): Generator<TxtEntry> {
  for (const { children: [key, value] = [] } of object.children ?? []) {
    if (!key || !value) continue;
    const name = [key.value.trim(), domain].filter(Boolean).join('.');
    if (value.type === 'object' && !domain) yield* jsonEntries(value, name);
    else if (/_domainkey/i.test(name)) yield { name, records: recordsOf(name, value) };
    else if (!domain && /\bp=/.test(JSON.stringify(value.value ?? value.children?.[0]?.value) ?? '')) {
      throw new KeyFileError(`${quoted(name)} is not a name such as s1._domainkey.example.com.`);
    }
  }
}

function readJson(text: string): TxtEntry[] {
  const errors: ParseError[] = [];
  // Deep nesting would overflow the parser's stack, and no key file has it.
  const root = /[[{](?:[^\]}[{]*[[{]){32}/.test(text)
    ? undefined
    : parseTree(text, errors, { allowTrailingComma: true });
  if (root?.type !== 'object' || errors[0]) {
    const line = text.slice(0, errors[0]?.offset ?? 0).split('\n').length;
    throw new KeyFileError(`The keys are not a valid JSON object: see line ${line}.`);
  }
  const entries = [...jsonEntries(root)];
  if (!entries.length && root.children?.length) throw new KeyFileError(`The JSON names no _domainkey record. ${FORMS}`);
  return entries;
}

function readEntries(text: string): TxtEntry[] {
  if (/^(?:[{[]|\/[/*])/.test(text)) return readJson(text);
  if (text.includes('-----BEGIN')) return [{ name: null, records: [pemToRecord(text)] }];
  if (/^[a-z]\w*\s*=/i.test(text)) return [{ name: null, records: [text.replace(/[\r\n]+/g, '')] }];
  const entries = readZoneText(text);
  if (!entries.length) throw new KeyFileError(`No key record was found. ${FORMS}`);
  return entries;
}

/** Undoes what a chat, a web page or an editor adds: a code fence, no-break spaces, and lines that end in CR alone. */
const withoutPasteMarks = (text: string): string =>
  text
    .replace(/^\ufeff/, '')
    .replace(/\r(?![\r\n])/g, '\n')
    .replace(/^(?:```|~~~).*/gm, '')
    .replaceAll('\u00a0', ' ')
    .trim();

/** Reads keys in any of the forms in which people have them. Throws `KeyFileError`. */
export function parseKeyFile(text: string): KeyFile {
  const file: KeyFile = { named: new Map(), unnamed: [] };
  for (const entry of readEntries(withoutPasteMarks(text))) {
    const name = normalizeName(entry.name ?? '');
    if (!name) file.unnamed.push(...entry.records);
    else if (isKeyName(name) || name.endsWith('._domainkey')) {
      // The same record twice, as when dig is run twice, is still one record.
      const known = file.named.get(name) ?? [];
      file.named.set(name, [...known, ...entry.records.filter((record) => !known.includes(record))]);
    } else throw new KeyFileError(`${quoted(name)} is not a name such as s1._domainkey.example.com.`);
  }
  return file;
}

/**
 * The records that a key file gives for a name, if it gives any. A zone-file name without its
 * domain answers for every domain, and a record without a name for every key.
 */
export function recordsFor({ named, unnamed }: KeyFile, name: string): string[] | undefined {
  const relative = name.replace(/(\._domainkey)\..*$/, '$1');
  const isPolicy = name.startsWith('_domainkey.');
  return named.get(name) ?? named.get(relative) ?? (unnamed.length && !isPolicy ? unnamed : undefined);
}
