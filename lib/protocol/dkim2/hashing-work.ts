// A small recipe can call for one more hash of a large message, so each limit on one revision is not enough.
import { inMebibytes, LIMITS } from '../../base/limits.ts';
import { withCommas } from '../../base/words.ts';
import type { Body } from '../../mail/body.ts';
import { type Field, plainSize } from '../../mail/message.ts';
import { ALGORITHMS } from '../crypto/algorithms.ts';
import { HASHES } from '../crypto/hash.ts';
import type { Chain, Instance, SignatureItem } from './chain.ts';

/** Counts what a message's revisions need hashed. A header or body that a recipe leaves alone is hashed only once. */
export class HashingWork {
  private readonly counted = new Set<object>();
  private readonly algorithms = new Set<string>();
  private bodyBytes = 0;
  private segmentCount = 0;
  private headerBytes = 0;
  private fieldCount = 0;

  /** Adds one revision. If a limit is now exceeded, the result completes "past the limit of ...". */
  add(instance: Instance, fields: readonly Field[] | null, body: Body | null): string | null {
    for (const { algorithm } of instance.hashes.flat())
      if (Object.hasOwn(HASHES, algorithm)) this.algorithms.add(algorithm);
    if (body && this.isNew(body)) {
      this.bodyBytes += body.byteCount;
      this.segmentCount += body.segments.length;
    }
    if (fields && this.isNew(fields)) {
      this.fieldCount += fields.length;
      for (const field of fields) this.headerBytes += plainSize(field);
    }
    if (this.bodyBytes * Math.max(1, this.algorithms.size) > LIMITS.hashedBodyBytes)
      return `${inMebibytes(LIMITS.hashedBodyBytes)} of body to hash in all its revisions`;
    if (this.segmentCount > LIMITS.hashedSegments)
      return `${withCommas(LIMITS.hashedSegments)} pieces of body in all its revisions`;
    if (this.headerBytes > LIMITS.hashedHeaderBytes)
      return `${inMebibytes(LIMITS.hashedHeaderBytes)} of header in all its revisions`;
    return this.fieldCount > LIMITS.hashedFields
      ? `${withCommas(LIMITS.hashedFields)} fields in all its revisions`
      : null;
  }

  private isNew(part: object): boolean {
    return !this.counted.has(part) && Boolean(this.counted.add(part));
  }
}

// Most algorithms share one digest of the input. The others each read all of it, in script, which is this much slower.
const WHOLE_INPUT_WEIGHT = 8;
const takesWholeInput = ({ algorithm }: SignatureItem): boolean =>
  Object.entries(ALGORITHMS).some(([name, { prehash }]) => name === algorithm.toLowerCase() && !prehash);

/** Completes "past the limit of ...". Null if the signatures can be checked. */
export function signingLimitExceeded({ instances, signatures }: Chain): string | null {
  let signedBytes = 0;
  for (const { covers, number, items } of signatures) {
    const signed = [
      ...instances.filter((instance) => instance.number <= (covers ?? 0)),
      ...signatures.filter((signature) => signature.number <= number),
    ];
    const weight = 1 + WHOLE_INPUT_WEIGHT * items.flat().filter(takesWholeInput).length;
    for (const { field } of signed) signedBytes += weight * field.raw.length;
  }
  return signedBytes > LIMITS.signedBytes ? `${inMebibytes(LIMITS.signedBytes)} of input to its signatures` : null;
}
