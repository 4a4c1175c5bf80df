// Orders the suspects for a DKIM2 hash that fails.
import { areRelated } from '../../mail/domain.ts';
import { type Signature, signerOf } from '../../protocol/dkim2/chain.ts';
import type { CheckedMessage } from '../checked.ts';
import { checksOfFailure, type Failure, isExplained, type Place } from '../diagnosis.ts';
import { isLiteral } from '../recipes/steps.ts';
import { dkim2Signer, inOrder, passesAt, type Suspect, theCopy } from './suspects.ts';
import { listTrace, namesInAddedText, placeOfRepeat, type Trace, traceAfter } from './traces.ts';

type HashPlace = Extract<Place, { kind: 'hash' }>;

/** Everyone who had revision `m` between its hashing and the next instance, with what the message shows of each. */
class Handlers {
  readonly hasher: Signature | undefined;
  /** The hop that wrote the next instance, and those that signed this one again. The latest first. */
  readonly laterHops: { signature: Signature | undefined; suspect: Suspect }[];
  /** One for the way from each signing hop to the next. The latest first. */
  readonly relays: { suspect: Suspect; trace: Trace | null }[];

  constructor(
    { m, part }: HashPlace,
    /** The failures of both parts of this revision: a trace in one says who changed the other. */
    readonly failures: readonly Failure[],
    readonly checked: CheckedMessage,
  ) {
    const { chain } = checked.verification;
    const covering = chain.signatures.filter(({ covers }) => covers === m).reverse();
    this.hasher = signerOf(chain, m);
    const hasRecipeAbove = chain.instances.some(({ number }) => number === m + 1);
    const later = (signature: Signature | undefined, reason: string, fault: 'recipe' | 'no-instance') => ({
      signature,
      suspect: dkim2Signer(checked, signature).hop(reason, fault),
    });
    this.laterHops = [
      ...(hasRecipeAbove
        ? [later(signerOf(chain, m + 1), `its recipe does not rebuild the ${part} of m=${m}`, 'recipe')]
        : []),
      ...covering
        .slice(0, -1)
        .map((each) => later(each, `it changed the ${part}, and signed with no new instance`, 'no-instance')),
    ];
    const traces = covering.map((signature) => traceAfter(signature, checked));
    const ofList = listTrace(failures, chain);
    if (ofList && !traces.some((trace) => trace && !trace.isRecipients)) {
      const isSentThere = ({ rcptTo }: Signature) =>
        rcptTo?.some(({ address }) => areRelated(ofList.domain, address?.domain ?? null));
      traces[Math.max(0, covering.findIndex(isSentThere))] = ofList;
    }
    this.relays = (covering.length || hasRecipeAbove ? covering : [undefined]).map((signature, index) => {
      const trace = traces[index] ?? null;
      const reason = `it changed the ${part} without signing${trace && !trace.isRecipients ? `; ${trace.sign}` : ''}`;
      return { suspect: dkim2Signer(checked, signature).relayAfter(reason), trace };
    });
  }

  get reviser(): Suspect | undefined {
    return this.laterHops.find(({ suspect }) => suspect.fault === 'recipe')?.suspect;
  }

  get hasForeignTrace(): boolean {
    return this.relays.some(({ trace }) => trace && !trace.isRecipients);
  }

  /** Who changed the message, likeliest first. `hasher` is what the hop that hashed it would be suspected of. */
  changers(hasher: Suspect): Suspect[] {
    const isNamed = namesInAddedText(this.failures);
    const traced = this.relays
      .filter(({ trace }) => trace)
      .sort((a, b) => Number(a.trace?.isRecipients) - Number(b.trace?.isRecipients));
    const isRelayNamed = ({ trace }: { trace: Trace | null }) => {
      // A server's name, such as mx.relay.example, is mostly one label longer than what its footer says.
      const domain = trace?.domain ?? '';
      return isNamed(domain) || (domain.split('.').length > 2 && isNamed(domain.replace(/^[^.]*\./, '')));
    };
    const namedHops = this.laterHops.filter(({ signature }) => isNamed(signature?.domain ?? null));
    const isHasherNamed = !this.hasForeignTrace && isNamed(this.hasher?.domain ?? null);
    const isRecipeWrong = this.failures.some(
      ({ recipe, changes, mistakes }) => recipe && !changes.length && !mistakes.length,
    );
    const suspectsOf = (some: { suspect: Suspect }[]) => some.map(({ suspect }) => suspect);
    return inOrder(
      suspectsOf(traced.filter(isRelayNamed)),
      suspectsOf(namedHops),
      isRecipeWrong && this.reviser,
      isHasherNamed && hasher,
      suspectsOf(traced),
      suspectsOf(this.laterHops),
      suspectsOf(this.relays),
    );
  }
}

/** The domains that signed the checks which a failure broke. */
function signersOf(failure: Failure, { verification, dkim1 }: CheckedMessage): (string | null)[] {
  return checksOfFailure(failure).map((check) => {
    const [, kind, number] = /^(m|dkim)(\d+)/.exec(check) ?? [];
    const signer = kind === 'm' ? signerOf(verification.chain, Number(number)) : dkim1[Number(number) - 1]?.signature;
    return signer?.domain ?? null;
  });
}

/** Whether two signers that have nothing to do with each other would both have had to make the mistake. */
export function needsTwoSigners(failure: Failure, checked: CheckedMessage): boolean {
  const [first = null, ...others] = signersOf(failure, checked);
  return others.some((domain) => !areRelated(first, domain));
}

/** A mistake that matches with no change at all points to its signer, unless the other explanation has better evidence. */
function isChangeLikelier(failure: Failure, handlers: Handlers): boolean {
  const { checked, hasher, laterHops, hasForeignTrace } = handlers;
  const { rarity = 0, recipe } = failure;
  // If all that a rare mistake would have changed lies in the next hop's literals, that is too much of a coincidence.
  const isRecipeLikelier = recipe?.lists && rarity > (recipe.hasOtherLiterals ? 0 : 1);
  if (isRecipeLikelier || needsTwoSigners(failure, checked)) return true;
  const isOtherPartWrong = handlers.failures.some((other) => other.recipe?.lists && !other.mistakes.length);
  if (rarity > 0 && ((failure.changes.length && hasForeignTrace) || (recipe?.lists && isOtherPartWrong))) return true;
  const place = failure.changes.length ? placeOfRepeat(failure, hasher?.field) : 'beside';
  return place === 'above' || (place === 'apart' && (laterHops.length > 0 || hasForeignTrace));
}

export function hashSuspects(
  failure: Failure,
  place: HashPlace,
  siblings: readonly Failure[],
  checked: CheckedMessage,
): Suspect[] {
  const { mistakes, changes, recipe } = failure;
  const { m, part, isAsReceived } = place;
  const handlers = new Handlers(place, siblings, checked);
  const signer = dkim2Signer(checked, handlers.hasher);
  const hashedWrongly = signer.hop(`it hashed the ${part} wrongly`);
  const changedLater = signer.hop(`it changed the ${part} after it took the hash`, 'change-after-hash');
  const copy = isAsReceived && theCopy();
  // A field that no passing signature covers may have been edited since.
  const editorAfter = (signature: Signature | undefined) =>
    signature &&
    !passesAt(checked, signature) &&
    dkim2Signer(checked, signature).relayAfter('it edited the DKIM2 fields');

  if (mistakes.length) {
    const changers = changes.length || recipe ? handlers.changers(changedLater) : [];
    return changers.length && isChangeLikelier(failure, handlers)
      ? inOrder(changers, hashedWrongly)
      : inOrder(hashedWrongly, changers);
  }
  if (recipe && (!changes.length || recipe.hasOtherLiterals))
    return inOrder(handlers.reviser, editorAfter(signerOf(checked.verification.chain, m + 1)));
  if (isExplained(failure))
    return inOrder(failure.isCountedByRecipe && changedLater, handlers.changers(changedLater), changedLater, copy);

  // If the older revision is intact, all that fails is what this hop wrote.
  const isIntactBelow = checked.verification.instances.some(
    (check) => check.instance.number === m - 1 && check[part] === 'pass',
  );
  // A later hop that only copies lines, or leaves the body alone, would hardly spoil just those that this hop added.
  const stepsAbove = checked.verification.chain.instances.find(({ number }) => number === m + 1)?.recipe?.body;
  const isOnlyCopied = part === 'body' && !(Array.isArray(stepsAbove) && stepsAbove.some(isLiteral));
  const isHasherLikeliest =
    failure.isSameAsCopy ||
    (isIntactBelow && (!handlers.laterHops.length || isOnlyCopied) && !handlers.hasForeignTrace);
  const isRecipeInvalid = checked.verification.problems.some(
    ({ location, part: tag }) => location.id === `m${m + 1}` && tag?.startsWith('r'),
  );
  return inOrder(
    isHasherLikeliest && hashedWrongly,
    isRecipeInvalid && handlers.reviser,
    handlers.changers(changedLater),
    hashedWrongly,
    copy,
  );
}
