import { bytesToBase64 } from '../../base/base64.ts';
import { ALGORITHMS, type AlgorithmName } from '../crypto/algorithms.ts';
import type { KeyPair } from '../crypto/scheme.ts';

export interface SigningKey extends KeyPair {
  algorithm: AlgorithmName;
  selector: string;
  /** The TXT record that publishes it. */
  record: string;
}

export const writeKeyRecord = (keyType: string, publicKey: Uint8Array): string =>
  `v=DKIM1; k=${keyType}; p=${bytesToBase64(publicKey)}`;

/** `secret` is PKCS#1 DER for RSA, and a seed for the other algorithms. */
export async function loadSigningKey(
  algorithm: AlgorithmName,
  selector: string,
  secret: Uint8Array,
): Promise<SigningKey> {
  const { keyType, load } = ALGORITHMS[algorithm];
  const pair = (await load()).readSecretKey(secret);
  return { ...pair, algorithm, selector, record: writeKeyRecord(keyType, pair.publicKey) };
}
