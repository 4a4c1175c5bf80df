// Repairs a key record that was published wrongly, and proves the repair by checking the signature again.
import { bytesToBase64, decodeBase64 } from '../../base/base64.ts';
import { count } from '../../base/words.ts';
import { type AlgorithmName, algorithmForKeyType } from '../../protocol/crypto/algorithms.ts';
import { SEQUENCE, unwrapSpki } from '../../protocol/crypto/der.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { isFault, readKey, readKeyRecord } from '../../protocol/keys/record.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import type { Finding } from '../diagnosis.ts';
import { permutations } from '../search/permutations.ts';

/** A signature whose key could not be used. */
export interface KeyUse {
  name: string;
  /** The `d=` of the signature. */
  domain: string;
  algorithm: AlgorithmName;
  /** Whether this key made the signature. */
  isSigner(key: PublicKey, algorithm: AlgorithmName): Promise<boolean>;
}

export type KeyCause = Pick<Finding, 'code' | 'explanation' | 'record'>;

export interface KeyRepair {
  causes: KeyCause[];
  /** The repaired key. Null unless it is for the algorithm that the signature names. */
  key: PublicKey | null;
}

interface RepairedRecord {
  text: string;
  faults: { code: DiagnosisCode; sentence: string }[];
}

const MOST_PIECES = 4;
const LONGEST_RECORD = 8192;
const MOST_ZONES = 3;

/** Takes out what belongs to a zone file: quotes, the gaps between strings, parentheses and escapes. */
const withoutZoneSyntax = (text: string): string =>
  text
    .replace(/\\(\d{3})/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replaceAll('\\', '')
    .replace(/["“”']\s*["“”']/g, '')
    .replace(/^[\s(]+|["“”']|[\s)]+$/g, '');

/** Joins the records at a name into one, in every order, with any zone-file syntax removed. */
function* repairedRecords(name: string, records: readonly string[]): Generator<RepairedRecord> {
  const zone = { code: 'key-zone-syntax', sentence: `The record at ${name} holds quotes or backslashes` } as const;
  const split = {
    code: 'key-split-records',
    sentence: `The key at ${name} is split over ${count(records.length, 'record')}`,
  } as const;
  const pieces = records
    .filter((text) => text.length <= LONGEST_RECORD && !/^"?v=spf1/i.test(text))
    .slice(0, MOST_PIECES);
  const cleaned = pieces.map(withoutZoneSyntax);
  const isClean = cleaned.every((text, index) => text === pieces[index]?.trim());
  const texts = isClean ? pieces : cleaned;
  const faults = [...(isClean ? [] : [zone]), ...(texts.length > 1 ? [split] : [])];
  for (const order of permutations(texts)) yield { text: order.join(''), faults };
}

/** Where the key may be if a DNS panel appended the zone's name. The zone is `d=` or a parent of it. */
function doubledNames({ name, domain }: KeyUse): string[] {
  const labels = domain.split('.');
  return labels
    .slice(0, -1)
    .slice(0, MOST_ZONES)
    .map((_, index) => `${name}.${labels.slice(index).join('.')}`);
}

async function* candidates(use: KeyUse, records: readonly string[], keys: KeyRing): AsyncGenerator<RepairedRecord> {
  yield* repairedRecords(use.name, records);
  const atOwnName = readKeyRecord({ records: [...records] });
  if (!isFault(atOwnName) || atOwnName.code !== 'key-missing') return;
  for (const doubled of doubledNames(use)) {
    const answer = await keys.lookUp(doubled);
    const fault = { code: 'key-name-doubled', sentence: `The key is published at ${doubled}` } as const;
    if (!answer || !('records' in answer)) continue;
    for (const { text, faults } of repairedRecords(doubled, answer.records)) yield { text, faults: [fault, ...faults] };
  }
}

async function tryRecord({ text, faults }: RepairedRecord, use: KeyUse): Promise<KeyRepair | null> {
  const record = readKeyRecord({ records: [text] });
  const own = isFault(record) ? undefined : algorithmForKeyType(record.keyType);
  if (isFault(record) || !own) return null;
  const wrapped = unwrapSpki(record.keyBytes);
  const rawKey = wrapped?.type === 'ed25519' ? wrapped.key : null;
  const key = await readKey(rawKey ? { ...record, keyBytes: rawKey } : record, own);
  if (isFault(key) || !(await use.isSigner(key, own))) return null;

  const toPublish = {
    name: use.name,
    text: rawKey ? text.replace(/(^|;)(\s*p\s*=)[^;]*/, `$1$2${bytesToBase64(rawKey)}`) : text,
  };
  const causes: KeyCause[] = faults.map(({ code, sentence }) => ({
    code,
    explanation: `${sentence}. Once that is corrected, it is the key that made the signature.`,
    record: toPublish,
  }));
  if (rawKey) {
    const explanation = `${use.name} holds 44 octets of DER. With the 32 raw octets inside them, the signature verifies.`;
    causes.push({ code: 'key-ed25519-spki', explanation, record: toPublish });
  }
  if (own !== use.algorithm) {
    const explanation = `The signature says ${use.algorithm}, but it verifies as ${own}, which is what the key is for.`;
    causes.push({ code: 'sig-wrong-algorithm-name', explanation });
  }
  return causes.length ? { causes, key: own === use.algorithm ? key : null } : null;
}

/** A DER key states its own length, so it shows that it is cut short without any signature check. */
function truncation(name: string, text: string): KeyRepair | null {
  const published = /(?:^|;)\s*p\s*=([^;]*)/.exec(text)?.[1]?.replace(/[\s=]/g, '') ?? '';
  const [tag, form = 0, high = 0, low = 0] = decodeBase64(published.slice(0, 8))?.bytes ?? [];
  // 0x81 and 0x82 say that the length follows in one octet or in two.
  if (tag !== SEQUENCE || (form !== 0x81 && form !== 0x82) || /[^A-Za-z0-9+/]/.test(published)) return null;
  const declared = form === 0x81 ? 3 + high : 4 + high * 256 + low;
  const present = Math.floor((published.length * 3) / 4);
  if (present >= declared) return null;
  const atLimit =
    text.length === 255 ? ' The record stops at 255 characters, which is the most that one string holds.' : '';
  const explanation = `The key at ${name} says that it has ${declared} octets, and only ${present} are published.${atLimit}`;
  return { causes: [{ code: 'key-truncated', explanation }], key: null };
}

export async function diagnoseKey(use: KeyUse, keys: KeyRing): Promise<KeyRepair | null> {
  const answer = await keys.lookUp(use.name);
  if (!answer || !('records' in answer)) return null;
  for await (const repaired of candidates(use, answer.records, keys)) {
    const repair = await tryRecord(repaired, use);
    if (repair) return repair;
  }
  const [record, other] = answer.records;
  if (!record || other || record.length > LONGEST_RECORD) return null;
  return truncation(use.name, withoutZoneSyntax(record));
}
