import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToOctets, CRLF_BYTES, lowerAscii, sameBytes } from '../../base/octets.ts';
import { type Body, bodyToChunks, segmentsToBody, sliceBody } from '../../mail/body.ts';
import { lineAt } from '../../mail/lines.ts';
import { createHasher, digest, HASHES, type HashName } from '../../protocol/crypto/hash.ts';
import type { Target } from './target.ts';

export const MOST_APPENDED_LINES = 20_000;

const SWAPPED = { code: 'hashes-swapped', condition: 'the header and body hashes change places' } as const;
const IN_HEX = { code: 'hash-hex-encoded', condition: 'its value is read as the hex text of the digest' } as const;

/** Tests inputs against a claimed hash. `other` is the hash that it may have changed places with. */
export function digestTest(hash: HashName, claimed: Uint8Array, other: Uint8Array | null): Target['test'] {
  const hex = claimed.length === 2 * HASHES[hash].portable.outputLen ? lowerAscii(bytesToOctets(claimed)) : null;
  return async (input) => {
    const computed = await digest(hash, input);
    if (sameBytes(computed, claimed)) return { miswritten: null };
    if (other && sameBytes(computed, other)) return { miswritten: SWAPPED };
    return hex && hex === bytesToHex(computed) ? { miswritten: IN_HEX } : null;
  };
}

/**
 * How many lines of the body give the claimed hash, if lines were appended. It takes one pass, by copying the hash's
 * state at each line.
 */
export function hashedLineCount(body: Body, hash: HashName, claimed: Uint8Array): number | null {
  const running = createHasher(hash);
  let kept = Math.max(0, body.lineCount - MOST_APPENDED_LINES);
  for (const chunk of bodyToChunks(segmentsToBody(sliceBody(body, 0, kept)))) running.update(chunk);
  for (const { lines, from, to } of sliceBody(body, kept, body.lineCount)) {
    for (let index = from; index < to; index++) {
      const line = lineAt(lines, index);
      running.update(line);
      running.update(CRLF_BYTES);
      if (++kept === body.lineCount || !line.length) continue;
      if (sameBytes(running.copy().digest(), claimed)) return kept;
    }
  }
  return null;
}
