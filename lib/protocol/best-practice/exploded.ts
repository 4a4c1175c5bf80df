import { countMailboxes } from '../../mail/address.ts';
import { type Chain, hopName, type Signature, signatureNumbered } from '../dkim2/chain.ts';

/** Signatures joined by `nd=` are one system's, so the flag may stand on any of them. */
function saysExploded(signature: Signature, chain: Chain): boolean {
  if (signature.flags.includes('exploded')) return true;
  const previous = signatureNumbered(chain, signature.number - 1);
  return previous?.nextDomain ? saysExploded(previous, chain) : false;
}

/** §12.5: a sentence for each hop after the first that has several recipients and does not say `exploded`. */
export function missingExplodedFlags(chain: Chain): string[] {
  return chain.signatures.flatMap((signature) => {
    const recipients = countMailboxes(signature.rcptTo ?? []);
    if (signature.number === 1 || recipients < 2 || saysExploded(signature, chain)) return [];
    return `${hopName(signature)} sent the message on to ${recipients} addresses without f=exploded. Receivers may take the copies for a replay.`;
  });
}
