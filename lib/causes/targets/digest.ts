import { hexToBytes } from '@noble/hashes/utils.js';
import { decodeBase64 } from '../../base/base64.ts';
import { bytesToOctets, bytesToText, CRLF_BYTES, joinBytes, octetsToBytes, sameBytes } from '../../base/octets.ts';
import { type Body, bodyToChunks, segmentsToBody, sliceBody } from '../../mail/body.ts';
import { lineAt } from '../../mail/lines.ts';
import { createHasher, digest, HASHES, type HashName } from '../../protocol/crypto/hash.ts';
import { type Axis, choice, type Hypothesis, type WithOperand } from '../forms/axes.ts';
import type { Target } from './target.ts';

const SWAPPED: Hypothesis = { code: 'hashes-swapped', condition: 'the header and body hashes change places' };

/** The digest that a signer meant, where the value in the field shows that it was written down wrongly. */
function readClaim(
  named: HashName,
  claimed: Uint8Array,
): { hash: HashName; value: Uint8Array; miswritten: Hypothesis | null } {
  const lengthOf = (hash: HashName) => HASHES[hash].portable.outputLen;
  const text = bytesToOctets(claimed);
  const spelt = (value: Uint8Array, code: Hypothesis['code'], spelling: string) => ({
    hash: named,
    value,
    miswritten: { code, condition: `its value is read as ${spelling}` },
  });
  if (claimed.length === 2 * lengthOf(named) && /^[0-9a-f]+$/i.test(text))
    return spelt(hexToBytes(text), 'hash-hex-encoded', 'the hex text of the digest');
  if (claimed.length === lengthOf(named)) return { hash: named, value: claimed, miswritten: null };
  const fromBase64 = decodeBase64(text.trimEnd())?.bytes;
  if (fromBase64?.length === lengthOf(named)) return spelt(fromBase64, 'hash-wrong-encoding', 'base64 of base64');
  const fromUtf8 = bytesToText(claimed);
  if (fromUtf8?.length === lengthOf(named))
    return spelt(octetsToBytes(fromUtf8), 'hash-wrong-encoding', 'the digest’s octets encoded as UTF-8');
  const actual = (Object.keys(HASHES) as HashName[]).find((hash) => lengthOf(hash) === claimed.length);
  if (!actual) return { hash: named, value: claimed, miswritten: null };
  const condition = `it is computed with ${actual}, though it is labelled ${named}`;
  return { hash: actual, value: claimed, miswritten: { code: 'hash-wrong-algorithm', condition } };
}

/** Tests inputs against a claimed hash. `other` is the hash that it may have changed places with. */
export function digestTest(named: HashName, claimed: Uint8Array, other: Uint8Array | null): Target['test'] {
  const { hash, value, miswritten } = readClaim(named, claimed);
  return async (input, form) => {
    const computed = await digest(hash, form?.operand ? [await form.operand(joinBytes(input))] : input);
    if (sameBytes(computed, value)) return { miswritten };
    // A wrong form can turn one part's input into the other's, so that match would prove nothing.
    return !form && other && sameBytes(computed, other) ? { miswritten: SWAPPED } : null;
  };
}

/** The axis of what the hash function is given. */
export const rehashingAxis = (hash: HashName): Axis<WithOperand> => [
  choice(2, 'hash-wrong-encoding', 'the digest is hashed again', {
    operand: (input: Uint8Array) => digest(hash, [input]),
  }),
];

// The work for each line of `hashedLineCount`: a hash is finished there, in JavaScript.
const LINE_WORK = 256;

export const lineCountWork = (body: Body, mostLacking: number): number =>
  body.byteCount + LINE_WORK * Math.min(body.lineCount, mostLacking);

/**
 * How many lines of the body give the claimed hash, if lines were appended. It takes one pass, by copying the hash's
 * state at each line.
 */
export function hashedLineCount(body: Body, hash: HashName, claimed: Uint8Array, mostLacking: number): number | null {
  const running = createHasher(hash);
  let kept = Math.max(0, body.lineCount - mostLacking);
  for (const chunk of bodyToChunks(segmentsToBody(sliceBody(body, 0, kept)))) running.update(chunk);
  for (const { lines, from, to } of sliceBody(body, kept, body.lineCount)) {
    for (let index = from; index < to; index++) {
      const line = lineAt(lines, index);
      running.update(line);
      running.update(CRLF_BYTES);
      kept++;
      if (!line.length) continue;
      if (sameBytes(running.copy().digest(), claimed)) return kept;
    }
  }
  return null;
}
