// RFC 6376 §3.5, as updated by RFC 8301, 8463 and 8616.
import { decodeBase64 } from '../../base/base64.ts';
import { LIMITS } from '../../base/limits.ts';
import { memo } from '../../base/memo.ts';
import { bytesToText, lowerAscii, type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { strip, trim } from '../../base/whitespace.ts';
import { quoted } from '../../base/words.ts';
import type { BodyForm } from '../../mail/canonical-body.ts';
import { isDnsName, isDomain, toALabels, within } from '../../mail/domain.ts';
import { type Field, isFieldName } from '../../mail/message.ts';
import { decodeQuotedPrintable } from '../../mail/mime.ts';
import { findTag, parseTagList, type Tag } from '../../mail/tag-list.ts';
import { type Dkim1Fault, fault } from './faults.ts';

/** A value that is absent or unreadable is null, and has a fault. */
export interface Dkim1Signature {
  field: Field;
  tags: Tag[];
  faults: Dkim1Fault[];
  algorithm: 'rsa-sha256' | 'ed25519-sha256' | null;
  forms: { header: BodyForm; body: BodyForm } | null;
  /** As A-labels. */
  domain: string | null;
  selector: string | null;
  identity: { text: string; domain: string } | null;
  signedNames: string[] | null;
  value: Uint8Array | null;
  bodyHash: Uint8Array | null;
  bodyLength: number | null;
  time: number | null;
  expiry: number | null;
  /** `z=`, decoded. */
  copiedFields: Octets[];
}

const REQUIRED = ['v', 'a', 'b', 'bh', 'd', 'h', 's'];
const MAY_NOT_BE_EMPTY = [...REQUIRED, 'c', 'i', 'l', 'q', 't', 'x', 'z'];

const shown = (value: Octets): string => quoted(octetsToText(value));
const isForm = (name: string | undefined): name is BodyForm => name === 'simple' || name === 'relaxed';

/** §2.11: white space is ignored, and "=" must start an escape. */
function decodeDkimQp(value: Octets): Octets | null {
  const packed = strip(value);
  return /=(?![0-9A-Fa-f]{2})/.test(packed) ? null : decodeQuotedPrintable(packed);
}

function toName(value: Octets): string | null {
  const text = bytesToText(octetsToBytes(value));
  return text === null ? null : toALabels(text);
}

function readIdentity(value: Octets): Dkim1Signature['identity'] {
  const decoded = decodeDkimQp(value) ?? '';
  const at = decoded.lastIndexOf('@');
  const domain = at < 0 ? null : toName(decoded.slice(at + 1));
  return domain && isDomain(domain) ? { text: octetsToText(decoded), domain } : null;
}

function readForms(value: Octets): Dkim1Signature['forms'] {
  const [header, body = 'simple', extra] = lowerAscii(value).split('/', 3);
  return isForm(header) && isForm(body) && extra === undefined ? { header, body } : null;
}

function readSignature(field: Field): Dkim1Signature {
  const list = parseTagList(field.raw, field.raw.length - field.value.length, { utf8: true });
  const { tags } = list;
  const faults = list.faults.slice(0, 1).map((why) => fault('tag-list', why));
  for (const name of REQUIRED) if (!findTag(tags, name)) faults.push(fault('tag-missing', name));
  for (const name of MAY_NOT_BE_EMPTY) if (findTag(tags, name)?.value === '') faults.push(fault('tag-empty', name));

  /** Reads a tag that has a value; `parse` returns null to have `refusal` noted. */
  const read = <Value>(
    name: string,
    parse: (value: Octets) => Value | null,
    refusal: (value: Octets) => Dkim1Fault,
  ) => {
    const value = findTag(tags, name)?.value;
    const parsed = value ? parse(value) : null;
    if (value && parsed === null) faults.push(refusal(value));
    return parsed;
  };
  const naming = (code: Dkim1Fault['code']) => (value: Octets) => fault(code, shown(value));
  const base64 = (name: string) =>
    read(
      name,
      (value) => decodeBase64(strip(value))?.bytes ?? null,
      () => fault('base64', name),
    );
  const number = (name: string) =>
    read(
      name,
      (value) => (/^\d{1,76}$/.test(value) ? Number(value) : null),
      () => fault('number', name),
    );
  const name = (tag: string, code: 'domain' | 'selector', isValid: (name: string) => boolean) =>
    read(tag, (value) => [toName(value)].find((labels) => labels && isValid(labels)) ?? null, naming(code));
  const listOf = <Item>(
    tag: string,
    separator: string,
    code: Dkim1Fault['code'],
    parse: (item: Octets) => Item | null,
  ) => {
    if ((findTag(tags, tag)?.value.split(separator, LIMITS.dkim1Names + 1).length ?? 0) > LIMITS.dkim1Names) {
      faults.push(fault('list-limit', `${tag}= is past the limit of ${LIMITS.dkim1Names}`));
      return null;
    }
    const items = (value: Octets) => value.split(separator).map(trim);
    const parseAll = (value: Octets) => items(value).map(parse);
    const whole = (value: Octets) => [parseAll(value)].find((all): all is Item[] => !all.includes(null)) ?? null;
    return read(tag, whole, (value) => fault(code, shown(items(value)[parseAll(value).indexOf(null)] ?? '')));
  };

  read('v', (value) => (value === '1' ? value : null), naming('version'));
  const algorithm = read(
    'a',
    (value) => (['rsa-sha256', 'ed25519-sha256'] as const).find((known) => known === lowerAscii(value)) ?? null,
    (value) => naming(lowerAscii(value) === 'rsa-sha1' ? 'algorithm-historic' : 'algorithm-unknown')(value),
  );
  const forms = findTag(tags, 'c') ? read('c', readForms, naming('canonicalization')) : readForms('simple');
  // §3.5: methods that are not recognised are ignored, but one must be left.
  read(
    'q',
    (value) =>
      lowerAscii(value)
        .split(':')
        .map(trim)
        .find((method) => method === 'dns/txt' || method === 'dns') ?? null,
    naming('query-method'),
  );
  const signature = {
    value: base64('b'),
    bodyHash: base64('bh'),
    domain: name('d', 'domain', (labels) => isDomain(labels) && labels.includes('.')),
    // Underscores are not in the grammar, but real selectors have them and verifiers accept them.
    selector: name('s', 'selector', isDnsName),
    identity: read('i', readIdentity, naming('identity')),
    signedNames: listOf('h', ':', 'field-name', (item) => (isFieldName(item) ? lowerAscii(item) : null)),
    bodyLength: number('l'),
    time: number('t'),
    expiry: number('x'),
    copiedFields: listOf('z', '|', 'copied-fields', (item) => (item.includes(':') ? decodeDkimQp(item) : null)) ?? [],
  };

  const { identity, domain, signedNames, time, expiry } = signature;
  if (identity && domain && !within(identity.domain, domain)) faults.push(fault('identity-outside', identity.domain));
  if (signedNames && !signedNames.includes('from')) faults.push(fault('from-unsigned'));
  if (time !== null && expiry !== null && expiry <= time) faults.push(fault('expiry-order'));
  return { field, tags, faults, algorithm, forms, ...signature };
}

export const readDkim1 = memo(readSignature);
