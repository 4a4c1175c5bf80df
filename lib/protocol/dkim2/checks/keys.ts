// §14.5: the public key for one item of `s=`.
import { listed } from '../../../base/words.ts';
import { isDnsName } from '../../../mail/domain.ts';
import type { AlgorithmName } from '../../crypto/algorithms.ts';
import type { PublicKey } from '../../crypto/scheme.ts';
import { isFault, type KeyFault, type KeyRecord, readKey, readKeyRecord } from '../../keys/record.ts';
import type { KeyRing } from '../../keys/ring.ts';
import { keyName } from '../../keys/source.ts';
import type { Signature, SignatureItem } from '../chain.ts';
import type { Rules } from '../draft.ts';
import type { Fault } from '../problems.ts';

/** As much as was found. Without a key, `detail` says why, and `code` is set if that is a fault. */
export interface KeyLookup {
  item: SignatureItem;
  algorithm: AlgorithmName | null;
  keyName: string | null;
  record: KeyRecord | null;
  key: PublicKey | null;
  code: Fault['code'] | null;
  detail: string;
}

const RSA_EXPONENT = 65537n;

/** Adds the rules on keys that DKIM2 has and DKIM1 has not. */
async function loadKey(record: KeyRecord, algorithm: AlgorithmName, rules: Rules): Promise<PublicKey | KeyFault> {
  if (rules.paddedKeys && !record.canonical) {
    return { code: 'key-syntax', detail: 'has a p= without its base64 padding, which DKIM1 allows and DKIM2 does not' };
  }
  const key = await readKey(record, algorithm);
  if (isFault(key) || !key.rsa || key.rsa.exponent === RSA_EXPONENT) return key;
  const detail = `has the RSA exponent ${key.rsa.exponent}, where DKIM2 requires ${RSA_EXPONENT}`;
  return { code: 'key-malformed', detail };
}

export async function findKey(
  item: SignatureItem,
  { domain }: Signature,
  rules: Rules,
  keys: KeyRing,
): Promise<KeyLookup> {
  const algorithm = rules.signatureAlgorithms.get(item.algorithm) ?? null;
  const nothing = { item, algorithm, keyName: null, record: null, key: null, code: null };
  if (!algorithm) {
    const known = listed([...rules.signatureAlgorithms.keys()]);
    const detail = `This draft has no algorithm named ${item.algorithm}. It has ${known}.`;
    return { ...nothing, code: 'signature-algorithm-unknown', detail };
  }
  if (!domain || !isDnsName(item.selector)) return { ...nothing, detail: 'The name of its key cannot be read.' };

  const name = keyName(item.selector, domain);
  const answer = await keys.lookUp(name);
  if (!answer) return { ...nothing, keyName: name, detail: `Waiting for ${name}.` };
  const record = readKeyRecord(answer);
  if (isFault(record)) return { ...nothing, keyName: name, code: record.code, detail: `${name} ${record.detail}.` };
  const key = await loadKey(record, algorithm, rules);
  if (isFault(key)) return { ...nothing, keyName: name, record, code: key.code, detail: `${name} ${key.detail}.` };
  return { item, algorithm, keyName: name, record, key, code: null, detail: '' };
}
