// RFC 6376 §6.1.
import { sameBytes } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { count, secondsToDate } from '../../base/words.ts';
import { findTag } from '../../mail/tag-list.ts';
import { prepare } from '../crypto/algorithms.ts';
import type { PublicKey } from '../crypto/scheme.ts';
import { type Content, isKnown } from '../dkim2/revisions.ts';
import { isFault, type KeyRecord, readKey, readKeyRecord } from '../keys/record.ts';
import type { KeyRing } from '../keys/ring.ts';
import { keyName } from '../keys/source.ts';
import { dkim1BodyDigest } from './body-digest.ts';
import { dkim1HeaderInput } from './canonical.ts';
import { type Dkim1Fault, fault } from './faults.ts';
import type { Dkim1Signature } from './read.ts';

type CheckState = 'pass' | 'fail' | 'unchecked';

export interface Dkim1Check {
  signature: Dkim1Signature;
  result: Dkim1Fault['result'] | 'pass' | 'incomplete';
  /** The deciding one first. */
  faults: Dkim1Fault[];
  header: CheckState;
  body: CheckState;
  computedBodyHash: Uint8Array | null;
  /** How much of the canonical body follows what `l=` counts. */
  unsignedOctets: number;
  keyName: string | null;
  key: PublicKey | null;
  notes: string[];
}

/** Null when it cannot be checked. */
export async function checkBody({ forms, bodyHash, bodyLength, algorithm }: Dkim1Signature, { fields, body }: Content) {
  if (!forms || !bodyHash || !algorithm || !isKnown(body)) return null;
  const { computed, fullLength } = await dkim1BodyDigest(body, forms.body, bodyLength, isKnown(fields) ? fields : []);
  const unsigned = fullLength - (bodyLength ?? fullLength);
  return { computed, unsigned, matches: unsigned >= 0 && sameBytes(computed, bodyHash) };
}

/** Null when it cannot be checked. */
export async function checkHeader(signature: Dkim1Signature, key: PublicKey | null, { fields }: Content) {
  const { algorithm, value, forms, signedNames } = signature;
  if (!key || !algorithm || !value || !forms || !signedNames || !isKnown(fields)) return null;
  return key.verify(value, await prepare(algorithm, dkim1HeaderInput(signature, fields)));
}

/** The key tags that DKIM2 ignores (§3.6.1). */
function keyRestrictions({ tags }: KeyRecord, { identity, domain }: Dkim1Signature) {
  const list = (name: string) => findTag(tags, name)?.value.toLowerCase().split(':').map(trim);
  const faults: Dkim1Fault[] = [];
  if (list('h')?.includes('sha256') === false) faults.push(fault('key-hash'));
  if (list('s')?.some((service) => service === '*' || service === 'email') === false) faults.push(fault('key-service'));
  if (list('t')?.includes('s') && identity && identity.domain !== domain) faults.push(fault('key-strict'));
  const testing = 'The key has t=y: the domain is testing, and receivers treat this mail as unsigned.';
  return { faults, notes: list('t')?.includes('y') ? [testing] : [] };
}

async function fetchKey(signature: Dkim1Signature, keys: KeyRing) {
  const { selector, domain, algorithm } = signature;
  const name = selector && domain && algorithm ? keyName(selector, domain) : null;
  const answer = name && (await keys.lookUp(name));
  const none = { keyName: name, key: null, faults: [], notes: [] };
  if (!answer || !algorithm) return none;
  const record = readKeyRecord(answer);
  const key = isFault(record) ? record : await readKey(record, algorithm);
  if (isFault(key)) return { ...none, faults: [fault(key.code, `${name} ${key.detail}`)] };
  return isFault(record) ? none : { keyName: name, key, ...keyRestrictions(record, signature) };
}

function stateOf(matches: boolean | null | undefined): CheckState {
  if (matches) return 'pass';
  return matches === false ? 'fail' : 'unchecked';
}

export async function verifyDkim1(
  signature: Dkim1Signature,
  content: Content,
  now: number,
  keys: KeyRing,
): Promise<Dkim1Check> {
  const [fetched, body] = await Promise.all([fetchKey(signature, keys), checkBody(signature, content)]);
  const header = await checkHeader(signature, fetched.key, content);
  const faults = [...signature.faults];
  if (signature.expiry !== null && signature.expiry < now)
    faults.push(fault('expired', secondsToDate(signature.expiry)));
  faults.push(...fetched.faults);
  if (body && !body.matches)
    faults.push(body.unsigned < 0 ? fault('body-short', `${signature.bodyLength}`) : fault('body-mismatch'));
  if (header === false) faults.push(fault('signature-mismatch'));

  const notes: string[] = [...fetched.notes];
  if (body && body.unsigned > 0)
    notes.push(
      `l= leaves the last ${count(body.unsigned, 'octet')} of the body unsigned: anyone could have added them.`,
    );
  return {
    ...fetched,
    signature,
    faults,
    notes,
    result: faults[0]?.result ?? (header && body ? 'pass' : 'incomplete'),
    header: stateOf(header),
    body: stateOf(body?.matches),
    computedBodyHash: body?.computed ?? null,
    unsignedOctets: Math.max(0, body?.unsigned ?? 0),
  };
}
