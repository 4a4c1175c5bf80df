import { LRUCache } from 'lru-cache';
import { decodeBase64 } from '../../base/base64.ts';
import { memo } from '../../base/memo.ts';
import { textToOctets } from '../../base/octets.ts';
import { strip, trim } from '../../base/whitespace.ts';
import { errorText, quoted } from '../../base/words.ts';
import { findTag, parseTagList, type Tag } from '../../mail/tag-list.ts';
import { ALGORITHMS, type AlgorithmName } from '../crypto/algorithms.ts';
import type { PublicKey } from '../crypto/scheme.ts';
import type { KeyAnswer } from './source.ts';

export interface KeyFault {
  code:
    | 'key-unavailable'
    | 'key-missing'
    | 'key-multiple'
    | 'key-syntax'
    | 'key-algorithm-mismatch'
    | 'key-revoked'
    | 'key-malformed'
    | 'key-too-short';
  /** Continues a sentence whose subject is the record's name. */
  detail: string;
}

export interface KeyRecord {
  tags: Tag[];
  keyType: string;
  keyBytes: Uint8Array;
  /** `p=` is padded base64 with zero pad bits. */
  canonical: boolean;
}

export const SHORTEST_RSA_BITS = 1024;

export const isFault = (value: object): value is KeyFault => 'code' in value;

/** The value of a record's first tag, if that tag is `v=`. */
export function versionOf(record: string): string | null {
  const [first = ''] = record.split(';', 1);
  const equals = first.indexOf('=');
  return equals >= 0 && trim(first.slice(0, equals)) === 'v' ? trim(first.slice(equals + 1)) : null;
}

function parseKeyRecord(text: string): KeyRecord | KeyFault {
  const syntax = (why: string): KeyFault => ({ code: 'key-syntax', detail: `has an ill-formed record: ${why}` });
  const { tags, faults } = parseTagList(textToOctets(text));
  if (faults[0]) return syntax(faults[0]);
  if (tags.findIndex(({ name }) => name === 'v') > 0) return syntax('v= is not the first tag');
  const published = findTag(tags, 'p');
  if (!published) return syntax('there is no p=');
  const decoded = decodeBase64(strip(published.value));
  if (!decoded) return syntax('p= is not base64');
  return { tags, keyType: findTag(tags, 'k')?.value ?? 'rsa', keyBytes: decoded.bytes, canonical: decoded.canonical };
}

/** By the record's text, so that the messages of one sender share a record, and with it the imported key. */
const parsedRecords = new LRUCache<string, KeyRecord | KeyFault>({
  max: 1000,
  maxSize: 2_000_000,
  sizeCalculation: (_record, text) => text.length + 1,
  memoMethod: parseKeyRecord,
});

/** The one key record in an answer. Records of other kinds, such as a stray `v=spf1`, are dropped. */
export const readKeyRecord = memo((answer: KeyAnswer): KeyRecord | KeyFault => {
  if ('error' in answer) return { code: 'key-unavailable', detail: `could not be looked up: ${answer.error}` };
  const [record, ...others] = answer.records.filter((text) => (versionOf(text) ?? 'DKIM1') === 'DKIM1');
  if (record === undefined) {
    const detail = answer.records.length ? 'has TXT records, but their v= is not DKIM1' : 'has no TXT record';
    return { code: 'key-missing', detail };
  }
  if (others.length) return { code: 'key-multiple', detail: `has ${others.length + 1} key records, and may have one` };
  return parsedRecords.memo(record);
});

/** The key of a record, for use with one algorithm. DKIM1 and DKIM2 each add rules of their own. */
export const readKey = memo(async (record: KeyRecord, algorithm: AlgorithmName): Promise<PublicKey | KeyFault> => {
  const { keyType, load } = ALGORITHMS[algorithm];
  if (!record.keyBytes.length) return { code: 'key-revoked', detail: 'has an empty p=, which withdraws the key' };
  // A composite key is published under its algorithm's name as well as under its type.
  if (record.keyType !== keyType && !(algorithm === 'mldsa44-ed25519-sha512' && record.keyType === algorithm)) {
    const detail = `has the key type ${quoted(record.keyType)}, but ${algorithm} needs k=${keyType}`;
    return { code: 'key-algorithm-mismatch', detail };
  }
  const scheme = await load();
  try {
    const key = scheme.readPublicKey(record.keyBytes);
    if (!key.rsa || key.rsa.bits >= SHORTEST_RSA_BITS) return key;
    return { code: 'key-too-short', detail: `has a key of ${key.rsa.bits} bits; RSA needs ${SHORTEST_RSA_BITS}` };
  } catch (error) {
    return { code: 'key-malformed', detail: `has a p= that is no key: ${errorText(error)}` };
  }
});
