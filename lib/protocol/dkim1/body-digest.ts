// A message may have many signatures, each with another l=. One pass over the body serves them all.
import { LIMITS } from '../../base/limits.ts';
import { memo } from '../../base/memo.ts';
import { totalLength } from '../../base/octets.ts';
import type { Body } from '../../mail/body.ts';
import { type BodyForm, canonicalBody } from '../../mail/canonical-body.ts';
import { type Field, fieldsNamed } from '../../mail/message.ts';
import { digest, prefixDigests } from '../crypto/hash.ts';
import { readDkim1 } from './read.ts';

interface BodyDigest {
  computed: Uint8Array;
  /** The length of the whole canonical body. */
  fullLength: number;
}

const WHOLE = Number.POSITIVE_INFINITY;

/** By the length that is hashed. */
const digestsOf = memo((_body: Body, _form: BodyForm) => new Map<number, Promise<BodyDigest>>());

function lengthsSigned(fields: readonly Field[], form: BodyForm): number[] {
  const signatures = fieldsNamed(fields, 'dkim-signature').slice(0, LIMITS.dkim1Signatures);
  return signatures
    .map((field) => readDkim1(field))
    .flatMap(({ forms, bodyLength }) => (forms?.body === form ? (bodyLength ?? WHOLE) : []));
}

/** `length` is `l=`. The other signatures among `fields` get their digests at the same time. */
export function dkim1BodyDigest(
  body: Body,
  form: BodyForm,
  length: number | null,
  fields: readonly Field[],
): Promise<BodyDigest> {
  const known = digestsOf(body, form);
  const wanted = length ?? WHOLE;
  if (!known.has(wanted)) {
    const chunks = canonicalBody(body, form);
    const fullLength = totalLength(chunks);
    const lengths = [...new Set([wanted, ...lengthsSigned(fields, form)])].sort((a, b) => a - b);
    // `digest` is the quicker in a browser.
    const digests = lengths[0] === WHOLE ? [digest('sha256', chunks)] : prefixDigests('sha256', chunks, lengths);
    for (const [index, hashed] of digests.entries())
      known.set(
        lengths[index] ?? WHOLE,
        Promise.resolve(hashed).then((computed) => ({ computed, fullLength })),
      );
  }
  return known.get(wanted) as Promise<BodyDigest>;
}
