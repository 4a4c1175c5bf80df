import { memo } from '../../base/memo.ts';
import { octetsToBytes, sameBytes } from '../../base/octets.ts';
import { ALGORITHMS, type AlgorithmName, prepare } from '../../crypto/algorithms.ts';
import type { PublicKey } from '../../crypto/scheme.ts';
import { pickFields } from '../../mail/canonical-field.ts';
import type { Field } from '../../mail/message.ts';
import type { Chain, Signature } from '../chain.ts';
import { type Content, isKnown } from '../revisions.ts';
import { type SigningForm, signingInput } from '../signing-input.ts';

// Every signature's input repeats the recipes below it. Large ones are made one at a time, and none is kept.
const LARGE_CHAIN_OCTETS = 256 * 1024;

type Turn = <Result>(work: () => Promise<Result>) => Promise<Result>;

const turnsFor = memo(({ instances, signatures }: Chain): Turn => {
  const octets = [...instances, ...signatures].reduce((sum, { field }) => sum + field.raw.length, 0);
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    if (octets < LARGE_CHAIN_OCTETS) return work();
    const mine = last.then(work, work);
    last = mine;
    return mine;
  };
});

/** A signing input that remembers its digest, and the signatures checked against it. */
class SignedInput {
  private readonly checked: { key: PublicKey; value: Uint8Array; result: Promise<boolean> }[] = [];
  private readonly digests = new Map<string, Promise<Uint8Array>>();

  constructor(
    private readonly build: () => Uint8Array,
    private readonly inTurn: Turn,
  ) {}

  /** What an algorithm that hashes first is given. */
  digest(algorithm: AlgorithmName): Promise<Uint8Array> {
    const hash = `${ALGORITHMS[algorithm].prehash}`;
    const digest = this.digests.get(hash) ?? this.inTurn(() => prepare(algorithm, this.build()));
    this.digests.set(hash, digest);
    return digest;
  }

  verifies(key: PublicKey, algorithm: AlgorithmName, value: Uint8Array): Promise<boolean> {
    const known = this.checked.find((entry) => entry.key === key && sameBytes(entry.value, value));
    if (known) return known.result;
    const result = ALGORITHMS[algorithm].prehash
      ? this.digest(algorithm).then((operand) => key.verify(value, operand))
      : this.inTurn(() => key.verify(value, this.build()));
    this.checked.push({ key, value, result });
    return result;
  }
}

/** Gives a signature's input under any form. A string says why it cannot be built. */
export type InputSource = { build(form: SigningForm): Uint8Array; shared(form: SigningForm): SignedInput } | string;

function firstGap(entries: readonly { number: number }[], upTo: number): number | null {
  let expected = 1;
  for (const { number } of entries) if (number === expected) expected++;
  return expected <= upTo ? expected : null;
}

/** All that a signing input takes from a chain's reading. Drafts that agree on it share their inputs. */
const layoutOf = memo(({ instances, signatures }: Chain): string =>
  JSON.stringify([
    instances.map(({ number, field }) => [number, field.offset]),
    signatures.map(({ number, field, covers, valueSpans, tagSpan }) => [
      number,
      field.offset,
      covers,
      valueSpans,
      tagSpan,
    ]),
  ]),
);

const inputsOf = memo((_field: Field, _layout: string) => new Map<SigningForm, SignedInput>());

/** `covered` is the revision that it signs, from which come any ordinary fields that it lists. */
export function inputSource(signature: Signature, chain: Chain, covered: Content): InputSource {
  const { covers, number, signedNames, unknownFormat } = signature;
  if (unknownFormat) return unknownFormat;
  if (covers === null || !signature.items.length) return 'a tag that it needs cannot be read';
  const instanceGap = firstGap(chain.instances, covers);
  const signatureGap = firstGap(chain.signatures, number - 1);
  if (instanceGap) return `it signs m=${instanceGap}, which is missing`;
  if (signatureGap) return `it signs i=${signatureGap}, which is missing`;

  const fields = signedNames ? covered.fields : [];
  if (!isKnown(fields)) return fields.why;
  const inputs = signedNames ? new Map<SigningForm, SignedInput>() : inputsOf(signature.field, layoutOf(chain));
  const leading = signedNames ? pickFields(fields, signedNames) : [];
  const build = (form: SigningForm) => octetsToBytes(signingInput(signature, chain, form, leading));
  const shared = (form: SigningForm) => {
    const input = inputs.get(form) ?? new SignedInput(() => build(form), turnsFor(chain));
    inputs.set(form, input);
    return input;
  };
  return { build, shared };
}
