// Words what the search found for the party that is blamed. Of the explanations of one failure, that of the first
// suspect is the main one, and the others are told as alternatives.
import { type Chain, hopName, signerOf } from '../../protocol/dkim2/chain.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { CheckedMessage } from '../checked.ts';
import type { DiagnosisResult } from '../diagnose.ts';
import { addCheck, type Diagnosis, type Failure, type Finding, type MessageEnd } from '../diagnosis.ts';
import { type RecipeRepair, repairRecipe } from '../recipes/repair.ts';
import { type PartName, withPart } from '../targets/target.ts';
import { sentencesOf } from '../undo/change.ts';
import { changesByCopy } from './copy.ts';
import { type Blame, type Suspect, THIS_COPY } from './suspects.ts';

/** The changes that one party made to the message without a recipe. */
export interface UndeclaredChange {
  /** The revision that it received. Null when only DKIM1 shows the change. */
  m: number | null;
  /** "after author.example signed". */
  period: string;
  by: Suspect;
  before: Content;
  after: Content;
  diagnoses: Diagnosis[];
}

export interface Attribution {
  diagnoses: Diagnosis[];
  /** Oldest first. Changes that a wrong recipe failed to undo are not among them: those have a repair. */
  changes: UndeclaredChange[];
  repairs: RecipeRepair[];
}

/** When revision `m` can have been changed, as a phrase: "after author.example (i=1) signed". */
function periodAfter(chain: Chain, m: number): string {
  const [signer, next] = [signerOf(chain, m), signerOf(chain, m + 1)];
  if (!signer) return `after m=${m} was made`;
  if (!next) return `after ${hopName(signer)} signed`;
  return next === signer
    ? `within ${hopName(signer)}`
    : `after ${hopName(signer)} signed, and at or before ${hopName(next)}`;
}

function periodOf({ place, partOf }: Failure, first: Suspect, checked: CheckedMessage): string {
  const { verification, dkim1 } = checked;
  const { chain } = verification;
  if (partOf) return periodOf(partOf, first, checked);
  if (place.kind === 'dkim1') return `after ${dkim1[place.index]?.signature.domain ?? 'the signer'} signed`;
  if (place.kind !== 'hash')
    return `after ${(chain.signatures[0] ?? dkim1.at(-1)?.signature)?.domain ?? 'it was'} signed`;
  const before = first.party === 'relay' ? chain.signatures.find(({ number }) => number === first.i) : undefined;
  return before && before !== signerOf(chain, place.m)
    ? `after ${hopName(before)} signed`
    : periodAfter(chain, place.m);
}

class Attributor {
  readonly diagnoses: Diagnosis[] = [];
  /** The diagnoses of each failure's changes, unless those are the copy's doing. */
  readonly changesOf = new Map<Failure, Diagnosis[]>();

  constructor(
    private readonly checked: CheckedMessage,
    private readonly end: MessageEnd,
  ) {}

  /** If the same cause is already listed, only its checks are added to that one. */
  add(found: Diagnosis): Diagnosis {
    // A miswritten digest or a mangled key spoils several checks in the same way.
    const textOf = ({ changes, octets, record, explanation }: Diagnosis) =>
      changes
        ? sentencesOf(changes).join()
        : (record?.name ?? (octets ? explanation : explanation.replace(/header|body/g, '')));
    const known = this.diagnoses.find(
      (other) =>
        other.code === found.code &&
        other.sameAs === found.sameAs &&
        (found.record || other.blame === found.blame) &&
        textOf(other) === textOf(found),
    );
    if (!known) {
      this.diagnoses.push({ ...found, checks: [...found.checks] });
      return this.diagnoses.at(-1) ?? found;
    }
    for (const check of found.checks) addCheck(known, check);
    return known;
  }

  private addChange(finding: Finding, period: string, sameAs: Finding['sameAs'], isByCopy = false): Diagnosis {
    const when = isByCopy ? 'when this copy was made' : period;
    const sentences = sentencesOf(finding.changes ?? []).join('. ');
    const isWholeFile = finding.code === 'copy-transcoded';
    const explanation = `${sentences}${isWholeFile ? '' : ` ${when}`}. ${finding.explanation}`;
    const copy = isWholeFile ? THIS_COPY : `${THIS_COPY}, made ${period}`;
    return this.add({ ...finding, explanation, blame: isByCopy ? copy : period, sameAs });
  }

  private addChanges(failure: Failure, first: Suspect, sameAs: Finding['sameAs']): void {
    const period = periodOf(failure, first, this.checked);
    const byCopy = sameAs ? [] : changesByCopy(failure, this.end);
    const byHop: Diagnosis[] = [];
    for (const finding of failure.changes.filter(({ code }) => code !== sameAs)) {
      if (!byCopy.includes(finding)) byHop.push(this.addChange(finding, period, sameAs));
      else if (finding.code !== 'body-appended') this.addChange(finding, period, null, true);
      else {
        this.addChange({ ...finding, code: 'copy-extra-lines' }, period, null, true);
        this.addChange(finding, period, 'copy-extra-lines');
      }
    }
    this.changesOf.set(failure, byHop);
  }

  private addMistakes({ mistakes }: Failure, signer: Suspect | undefined, sameAs: Finding['sameAs']): void {
    for (const finding of mistakes)
      this.add({ ...finding, blame: signer?.name ?? '', sameAs: sameAs ?? finding.sameAs });
  }

  /** The main diagnosis for changes that a signing hop made, and that no instance of its own describes. */
  private addUndeclared(failure: Failure, first: Suspect): Finding['code'] {
    const code = first.fault === 'no-instance' ? 'instance-not-added' : 'hash-before-change';
    const checks = failure.changes.flatMap((finding) => finding.checks);
    const explanation =
      first.fault === 'no-instance'
        ? 'The message was changed before this hop signed, and the hop added no Message-Instance. With the changes undone, the hash matches.'
        : 'The hash matches the message as it was before the last of this hop’s changes.';
    this.add({
      code,
      explanation,
      blame: first.name,
      checks,
      sameAs: null,
      octets: failure.changes[0]?.octets ?? null,
    });
    return code;
  }

  addRepair({ flaws, failures }: RecipeRepair, reviser: Suspect): void {
    const checks = failures.flatMap((failure) => failure.checks);
    const octets = failures.map((failure) => failure.recipe?.octets).find(Boolean) ?? null;
    for (const code of new Set(flaws.map((flaw) => flaw.code))) {
      const explanation = flaws.flatMap((flaw) => (flaw.code === code ? `${flaw.sentence}.` : [])).join(' ');
      this.add({ code, explanation, blame: reviser.name, checks, sameAs: null, octets });
    }
  }

  addFailure(failure: Failure, { suspects }: Blame, repair: RecipeRepair | undefined): void {
    const [first] = suspects;
    const [mistake] = failure.mistakes;
    if (!first) return;
    if (mistake && (first.party === 'key' || first.fault === 'signing')) {
      this.addMistakes(failure, first, null);
      this.addChanges(failure, first, mistake.code);
      return;
    }
    const isUndeclared = first.party === 'hop' && !repair && failure.changes.length > 0;
    const main = repair?.flaws[0]?.code ?? (isUndeclared ? this.addUndeclared(failure, first) : null);
    this.addChanges(failure, first, main);
    if (first.party === 'copy') return;
    this.addMistakes(
      failure,
      suspects.find(({ fault }) => fault === 'signing'),
      main ?? failure.changes[0]?.code ?? null,
    );
  }
}

export async function attribute(
  { checked, run }: DiagnosisResult,
  blame: readonly Blame[],
  end: MessageEnd,
): Promise<Attribution> {
  const attributor = new Attributor(checked, end);
  // Where the copy and a hop each made some of a failure's changes, the hop's entry is the one that counts.
  const entryOf = (failure: Failure) => {
    const entries = blame.filter(({ failures }) => failures.includes(failure));
    return entries.find(({ suspects }) => suspects[0]?.party !== 'copy') ?? entries[0];
  };
  const repairs: RecipeRepair[] = [];
  for (const recipe of run.recipes.toReversed()) {
    const own = recipe.failures.filter((failure) => failure.recipe && entryOf(failure)?.recipe === recipe.m);
    if (own.length) repairs.push(await repairRecipe(recipe, own, checked.verification));
  }
  const isOfSignature = ({ place }: Failure) => Number(place.kind === 'signature' || place.kind === 'file');
  for (const failure of run.failures.toSorted((a, b) => isOfSignature(b) - isOfSignature(a))) {
    const entry = entryOf(failure);
    const repair = repairs.find(({ failures }) => failures.includes(failure.partOf ?? failure));
    if (repair && entry?.suspects[0]) attributor.addRepair(repair, entry.suspects[0]);
    if (entry) attributor.addFailure(failure, entry, repair);
  }

  const changes = run.changeSets.flatMap(({ m, before, after, failures }): UndeclaredChange[] => {
    const changerOf = (failure: Failure) => {
      const first = entryOf(failure)?.suspects[0];
      return first?.party === 'relay' || first?.fault === 'no-instance' || first?.fault === 'change-after-hash'
        ? first
        : undefined;
    };
    const changed = failures.filter(changerOf);
    const [first] = changed;
    const by = first && changerOf(first);
    const diagnoses = changed.flatMap((failure) => attributor.changesOf.get(failure) ?? []);
    if (!first || !by || !diagnoses.length) return [];
    // A part that is another party's fault is shown as unchanged.
    const partsOf = (some: Failure[]) => some.flatMap(({ place }): PartName[] => ('part' in place ? [place.part] : []));
    const others = partsOf(failures).filter((part) => !partsOf(changed).includes(part));
    const signed = others.reduce((content, part) => withPart(content, part, after), before);
    return [{ m, period: periodOf(first, by, checked), by, before: signed, after, diagnoses }];
  });
  return {
    diagnoses: attributor.diagnoses,
    changes: changes.reverse().sort((a, b) => (a.m ?? 0) - (b.m ?? 0)),
    repairs,
  };
}
