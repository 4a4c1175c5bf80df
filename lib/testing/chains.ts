import { generateKeyPairSync } from 'node:crypto';
import { analyze } from '../analyze.ts';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { buildChain, type HopPlan } from '../lab/build-chain.ts';
import { demoKey } from '../lab/demo-key.ts';
import { listEdit } from '../lab/edit.ts';
import { planHop, SENT_AT, sending } from '../lab/plan-hop.ts';
import { SAMPLE_MESSAGE } from '../lab/sample.ts';
import type { AlgorithmName } from '../protocol/crypto/algorithms.ts';
import { loadSigningKey, type SigningKey } from '../protocol/keys/signing-key.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

export const TIME = SENT_AT;

export function rsaKey(selector = 'rsa', modulusLength = 2048, publicExponent = 65537): Promise<SigningKey> {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength, publicExponent });
  return loadSigningKey('rsa-sha256', selector, privateKey.export({ type: 'pkcs1', format: 'der' }));
}

let sharedRsaKey: Promise<SigningKey> | undefined;

export function keyFor(domain: string, algorithm: AlgorithmName = 'ed25519-sha256'): Promise<SigningKey> {
  if (algorithm !== 'rsa-sha256') return demoKey(domain, algorithm);
  sharedRsaKey ??= rsaKey();
  return sharedRsaKey;
}

export const hop = (domain: string, next: string, options?: Partial<HopPlan>) =>
  planHop(domain, sending(`bounce@${domain}`, `to@${next}`), options);

export const author = (changes: Partial<HopPlan> = {}) => hop('author.example', 'list.example', changes);

export const list = (changes: Partial<HopPlan> = {}) =>
  hop('list.example', 'reader.example', { edit: listEdit('team', 'list.example'), ...changes });

export interface Signed {
  message: Uint8Array;
  records: Record<string, string | string[]>;
}

export const chain = async (hops: (HopPlan | Promise<HopPlan>)[], original = SAMPLE_MESSAGE) =>
  buildChain(original, await Promise.all(hops));

/** A valid chain of an author and a mailing list, unless the changes break it. */
export const twoHops = (ofList: Partial<HopPlan> = {}, ofAuthor: Partial<HopPlan> = {}) =>
  chain([author(ofAuthor), list(ofList)]);

export const check = ({ message, records }: Signed, options: AnalyzeOptions = {}) =>
  analyze(message, { now: TIME + 60, ...options }, givenKeys(records));

export const rewritten = (signed: Signed, rewrite: (octets: string) => string): Signed => ({
  ...signed,
  message: octetsToBytes(rewrite(bytesToOctets(signed.message))),
});
