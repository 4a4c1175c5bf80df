import { SIGNING_ALGORITHMS, type SigningAlgorithm } from './algorithms.ts';
import type { OwnKey } from './own-key.ts';

const VARIANTS: Partial<Record<SigningAlgorithm, string>> = {
  'rsa-sha256': 'RsaSha256',
  'ed25519-sha256': 'Ed25519Sha256',
};

/** Stalwart makes DKIM1 or DKIM2 signatures with a key, by the start of its `@type`. */
export type StalwartProtocol = 'Dkim1' | 'Dkim2';

export const suitsStalwart = (algorithm: SigningAlgorithm): boolean => algorithm in VARIANTS;

/** The file that `stalwart-cli create DkimSignature --file` reads. It holds the private key. */
export function writeStalwartKey({ algorithm, selector, pem }: OwnKey, domainId: string, protocol: StalwartProtocol) {
  const variant = VARIANTS[algorithm];
  if (!variant)
    throw new Error(`The Stalwart export is for RSA and Ed25519 keys, not ${SIGNING_ALGORITHMS[algorithm]}.`);
  const id = domainId.trim();
  if (!/^[\w-]{1,255}$/.test(id))
    throw new Error('Give the domain’s id in Stalwart, not its name. “stalwart-cli query Domain” lists the ids.');
  const object = { '@type': protocol + variant, selector, domainId: id, privateKey: { '@type': 'Text', secret: pem } };
  return `${JSON.stringify(object, null, 2)}\n`;
}
