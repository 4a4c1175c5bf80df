// What a signature signs, and the check of one value against it.
import { memo } from '../../../base/memo.ts';
import { bytesToOctets, octetsToBytes } from '../../../base/octets.ts';
import { pickFields } from '../../../mail/canonical-field.ts';
import type { Field } from '../../../mail/message.ts';
import { ALGORITHMS, type AlgorithmName } from '../../crypto/algorithms.ts';
import { digest, type HashName } from '../../crypto/hash.ts';
import type { PublicKey } from '../../crypto/scheme.ts';
import type { Chain, Signature } from '../chain.ts';
import { type Content, isKnown } from '../revisions.ts';
import { type SigningForm, signingInput } from '../signing-input.ts';

/** The outcomes for one signature field under one key, by digest and value. Most drafts ask the same again. */
const outcomesOf = memo((_field: Field, _key: PublicKey) => new Map<string, Promise<boolean>>());

/** The digest that was last asked for in a chain. Each waits for the one before, so their inputs do not pile up. */
const queueOf = memo((_chain: Chain): { last: Promise<unknown> } => ({ last: Promise.resolve() }));

export class SignedInput {
  // The input itself is not kept: it repeats every recipe below the signature, and may be very large.
  private readonly digests: { form: SigningForm; hash: HashName; value: Promise<Uint8Array> }[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly chain: Chain,
    /** The ordinary fields that the signature covers directly, in the one format that has such. */
    private readonly listed: readonly Field[],
  ) {}

  build(form: SigningForm): Uint8Array {
    return octetsToBytes(signingInput(this.signature, this.chain, form, this.listed));
  }

  digest(form: SigningForm, hash: HashName): Promise<Uint8Array> {
    const known = this.digests.find((entry) => entry.form === form && entry.hash === hash);
    if (known) return known.value;
    const queue = queueOf(this.chain);
    const value = queue.last.then(() => digest(hash, [this.build(form)]));
    queue.last = value;
    this.digests.push({ form, hash, value });
    return value;
  }

  async verifies(form: SigningForm, key: PublicKey, algorithm: AlgorithmName, value: Uint8Array): Promise<boolean> {
    const { prehash } = ALGORITHMS[algorithm];
    const hashed = await this.digest(form, prehash ?? 'sha256');
    const outcomes = outcomesOf(this.signature.field, key);
    const question = `${prehash} ${bytesToOctets(hashed)}${bytesToOctets(value)}`;
    const outcome = outcomes.get(question) ?? key.verify(value, prehash ? hashed : this.build(form));
    outcomes.set(question, outcome);
    return outcome;
  }
}

/** Cached, since drafts with the same syntax share a chain. */
const standardInput = memo((signature: Signature, chain: Chain) => new SignedInput(signature, chain, []));

/** A string says why the input cannot be built. */
export type InputSource = SignedInput | string;

/** The lowest number from 1 to `upTo` that no entry has. The entries ascend. */
function firstGap(entries: readonly { number: number }[], upTo: number): number | null {
  let expected = 1;
  for (const { number } of entries) if (number === expected) expected++;
  return expected <= upTo ? expected : null;
}

/** `covered` is the revision that the signature signs, from which come any ordinary fields that it lists. */
export function inputSource(signature: Signature, chain: Chain, { fields }: Content): InputSource {
  const { covers, number, signedNames, unknownFormat } = signature;
  if (unknownFormat) return unknownFormat;
  if (covers === null || !signature.items.length) return 'a tag that it needs cannot be read';
  const instanceGap = firstGap(chain.instances, covers);
  if (instanceGap) return `it signs m=${instanceGap}, which is missing`;
  const signatureGap = firstGap(chain.signatures, number - 1);
  if (signatureGap) return `it signs i=${signatureGap}, which is missing`;
  if (!signedNames) return standardInput(signature, chain);
  return isKnown(fields) ? new SignedInput(signature, chain, pickFields(fields, signedNames)) : fields.why;
}
