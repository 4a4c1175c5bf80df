import { randomBytes } from '@noble/hashes/utils.js';
import { quoted } from '../../base/words.ts';
import { isDomain } from '../../mail/domain.ts';
import { ALGORITHMS, prepare } from '../../protocol/crypto/algorithms.ts';
import { generateRsaSecret } from '../../protocol/crypto/rsa-keygen.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { SHORTEST_RSA_BITS } from '../../protocol/keys/record.ts';
import { loadSigningKey } from '../../protocol/keys/signing-key.ts';
import { isKeyName, keyName } from '../../protocol/keys/source.ts';
import { writeZoneText } from '../../protocol/keys/zone-text.ts';
import { readDomain } from '../plan.ts';
import { caveatFor, type SigningAlgorithm, USUAL_RSA_SIZE } from './algorithms.ts';
import { readPrivateKey, type Secret, writePrivateKey } from './private-key.ts';

export interface KeyPlace {
  domain: string;
  selector: string;
}

/** A key that the user generated or imported. It is plain data, so that it can pass to a worker. */
export interface OwnKey extends Secret, KeyPlace {
  /** The DNS name of its record. */
  name: string;
  description: string;
  pem: string;
  zoneText: string;
}

function readPlace(place: KeyPlace): KeyPlace {
  const [domain, selector] = [readDomain(place.domain), place.selector.trim()];
  if (!isDomain(selector))
    throw new Error(`${quoted(selector)} is not a selector: use letters, digits, hyphens and dots, as in s1.`);
  if (!isKeyName(keyName(selector, domain))) throw new Error('The selector and domain are too long for a DNS name.');
  return { domain, selector };
}

/** Signs once and verifies that, which is the only way to notice a damaged number inside a key. */
async function tryOut({ algorithm, secret }: Secret): Promise<{ record: string; publicKey: PublicKey } | null> {
  try {
    const key = await loadSigningKey(algorithm, '', secret);
    const publicKey = (await ALGORITHMS[algorithm].load()).readPublicKey(key.publicKey);
    const operand = await prepare(algorithm, key.publicKey);
    return (await publicKey.verify(key.sign(operand), operand)) ? { record: key.record, publicKey } : null;
  } catch {
    return null;
  }
}

async function toOwnKey(secret: Secret, place: KeyPlace): Promise<OwnKey> {
  const tried = await tryOut(secret);
  if (!tried) throw new Error('This key is damaged: its signatures do not verify with its own public key.');
  const { rsa, description } = tried.publicKey;
  if (rsa && rsa.bits < SHORTEST_RSA_BITS)
    throw new Error(`This RSA key has ${rsa.bits} bits, and verifiers refuse fewer than ${SHORTEST_RSA_BITS}.`);
  const name = keyName(place.selector, place.domain);
  const caveat = caveatFor([secret.algorithm]);
  const zoneText = (caveat ? `; ${caveat.replace('‖', '||')}\n` : '') + writeZoneText(name, tried.record);
  return { ...secret, ...place, name, description, zoneText, pem: writePrivateKey(secret) };
}

export async function generateKey(place: KeyPlace, algorithm: SigningAlgorithm, bits = USUAL_RSA_SIZE) {
  const checked = readPlace(place);
  const { secretLength } = await ALGORITHMS[algorithm].load();
  return toOwnKey({ algorithm, secret: secretLength ? randomBytes(secretLength) : generateRsaSecret(bits) }, checked);
}

export const importKey = async (place: KeyPlace, pem: string) => toOwnKey(readPrivateKey(pem), readPlace(place));
