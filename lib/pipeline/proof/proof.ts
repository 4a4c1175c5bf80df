// Whether some octets may be called "the message as it was signed". They are verified afresh to decide it, because a
// hash that the search has matched proves nothing unless a signature vouches for that hash.
import { visibleText } from '../../base/visible.ts';
import { capitalized, listed } from '../../base/words.ts';
import type { Evidence } from '../evidence.ts';
import { recheck } from '../recheck.ts';
import { allowForMistakes } from './allowance.ts';
import { type SignerCoverage, signerCoverages } from './coverage.ts';

export interface Proof {
  /** The signers whose verified signatures cover the octets: "author.example (i=1)". */
  signers: string[];
  /** What is proved and what is not, in sentences. */
  text: string;
}

const MOST_SIGNERS = 4;

const covering = (coverages: readonly SignerCoverage[]) => coverages.filter(({ isCovered }) => isCovered);

function describe(coverages: readonly SignerCoverage[]): Proof {
  const signers = [...new Set(covering(coverages).map(({ signer }) => visibleText(signer)))];
  const lead = signers.length
    ? `The signature of ${listed(signers, MOST_SIGNERS)} verifies, and covers it.`
    : 'No verified signature covers it.';
  const details = coverages.flatMap(({ subject, remark }) => (remark ? `${capitalized(subject)}: ${remark}.` : []));
  return { signers, text: visibleText([lead, ...[...new Set(details)].slice(0, MOST_SIGNERS)].join(' ')) };
}

/** `bytes` are checked with the keys, time and draft of `evidence`. */
export async function proveSigned(bytes: Uint8Array, evidence: Evidence): Promise<Proof> {
  const checked = bytes === evidence.delivery.message.bytes ? evidence : await recheck(bytes, evidence);
  const asItStands = signerCoverages({ checked, mistakes: new Map() });
  if (covering(asItStands).length) return describe(asItStands);
  return describe(signerCoverages(await allowForMistakes(checked, evidence)));
}

/** The message with every proven change undone, or as it came if there is none. */
export const recoveredBytes = ({ recovered, delivery }: Evidence): Uint8Array => recovered ?? delivery.message.bytes;
