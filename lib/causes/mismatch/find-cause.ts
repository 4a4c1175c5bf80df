// Finds the signed octets of one failed hash or DKIM1 signature. The signer may have used a wrong form, the recipe
// above may be wrong, or the message may have been changed in transit. The three searches take turns.
import { LIMITS } from '../../base/limits.ts';
import { joinBytes, sameBytes } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { CATALOGUE, type CatalogueEntry, DIAGNOSIS_CODES } from '../catalogue/catalogue.ts';
import { type DiagnosisRun, MOST_ALTERNATIVES, type RecipeFix } from '../diagnosis.ts';
import type { WrongChoice } from '../forms/axes.ts';
import { FormSearch, MOST_WRONG_CHOICES, usualForms } from '../forms/find-form.ts';
import type { StepSearch, WorkingSteps } from '../recipes/find-steps.ts';
import { assumesMistake, type Proof, prove, rarityOf } from '../search/search.ts';
import { type PartTarget, withPart } from '../targets/target.ts';
import { bodyDifferences } from './differences.ts';
import { type ChangeSearch, changeSearch, type HeaderContext, type Undone } from './find-changes.ts';

export interface CauseRequest {
  target: PartTarget;
  /** What fails the check. Its part is not known if the recipe above is invalid. */
  content: Content;
  context: HeaderContext;
  /** The search of the recipe that rebuilt the content, if one did. */
  steps: StepSearch | null;
  /** The content as the sender's copy gives it, if that matches the hash. */
  fromCopy: Undone | null;
  /** The same signer's header passes, so its Content fields are those that were signed. */
  isHeaderIntact: boolean;
}

/** The ways in which the signed octets can have come about. Each explains the failure alone, except as noted. */
export interface Cause {
  /** The signer's wrong form. `isOnTop`: it matches only together with `undone` or `recipe`. */
  mistake: { proof: Proof; equivalents: WrongChoice[]; isOnTop: boolean } | null;
  undone: Undone | null;
  recipe: (RecipeFix & { content: Content }) | null;
}

/** What was found of the body, which tells the header's search what else may have changed. */
export type BodyOutcome = 'unchanged' | 'unexplained' | Undone;

const MIB = 1024 * 1024;
/** The work of a search's first turn. Once a failure is explained, as much is spent on looking for an alternative. */
const FIRST_TURN = 4 * MIB;
/** For a larger body, only the likeliest guesses fit in the budget, and no alternative is looked for. */
const LARGE_BODY = 256 * 1024;
const MOST_STARTING_POINTS = 3;
/** A change that costs this much is as likely as a wrong form of rarity 1. */
const COST_PER_RARITY = 2;

const isChange = (part: string) => (row: CatalogueEntry) => row.by === 'transit' && row.check === part;

class CauseSearch {
  private readonly forms: FormSearch;
  private readonly changes: ChangeSearch;
  private readonly size: number;

  constructor(
    private readonly request: CauseRequest,
    private readonly run: DiagnosisRun,
  ) {
    const { target, content, context, steps, fromCopy } = request;
    const { body } = isKnown(content.body) || !steps ? content : steps.newer;
    this.size = target.part === 'body' && isKnown(body) ? body.byteCount : 0;
    this.forms = new FormSearch(target, content, run);
    const usual = fromCopy || this.size > LIMITS.rewrittenBodyBytes ? [] : usualForms(target.forms(content));
    this.changes = changeSearch(target, content, context, usual, run.budget);
  }

  async find(): Promise<Cause | null> {
    const { target, content, fromCopy, steps } = this.request;
    const { budget } = this.run;
    const asItIs = await prove(target, content, budget);
    if (asItIs) return this.ofMistake(asItIs);
    for (const turn of fromCopy ? this.turnsWithCopy(fromCopy) : this.turns()) {
      const cause = budget.isSpent && !fromCopy ? null : await turn();
      if (cause) return (await this.byWrongChoicesAlone(cause)) ?? cause;
    }
    const isCutShort = this.changes.hasMore() || steps?.hasMore;
    if (isCutShort && !budget.cancelled) budget.exhausted = true;
    return null;
  }

  /** One signer with several wrong choices is likelier than one wrong choice and another party's fault on top. */
  private async byWrongChoicesAlone({ mistake }: Cause): Promise<Cause | null> {
    if (!mistake?.isOnTop || !mistake.proof.form || this.request.fromCopy) return null;
    return this.ofMistake(await this.forms.moreWrongChoices(MOST_WRONG_CHOICES, this.run.budget.share / 4));
  }

  private turns(): (() => Promise<Cause | null>)[] {
    const { budget } = this.run;
    const { forms, size } = this;
    const withForm = async (search: Promise<Proof | null>) => this.ofMistake(await search);
    // Changes in transit are the likeliest cause in a large body. Enough is kept back for the known wrong forms.
    if (size > LARGE_BODY) {
      return [
        () => this.editSteps(budget.share / 2),
        () => this.undoChanges(Math.max(budget.share - 7 * size, budget.share / 3)),
        async () => (size > LIMITS.rewrittenBodyBytes ? null : withForm(forms.oneWrongChoice())),
      ];
    }
    return [
      () => withForm(forms.oneWrongChoice()),
      () => this.editSteps(FIRST_TURN),
      () => this.undoChanges(FIRST_TURN),
      () => this.undoChangesFromOtherStarts(FIRST_TURN / 2),
      () => withForm(forms.moreWrongChoices(2, budget.share / 4)),
      () => this.editSteps(budget.share / 2.5),
      () => this.undoChanges(budget.share),
      () => withForm(forms.moreWrongChoices(MOST_WRONG_CHOICES, budget.share)),
    ];
  }

  /** The copy shows that the signer's form was right. The searches can only improve the description. */
  private turnsWithCopy(fromCopy: Undone): (() => Promise<Cause | null>)[] {
    return [
      () => this.editSteps(FIRST_TURN),
      () => this.undoChanges(this.run.budget.share / 4),
      async () => this.ofChanges(fromCopy),
    ];
  }

  private noteTried(isKind: (row: CatalogueEntry) => boolean): void {
    for (const code of DIAGNOSIS_CODES)
      if (isKind(CATALOGUE[code]) && code !== 'body-changed') this.run.tried.add(code);
  }

  private async editSteps(allowance: number): Promise<Cause | null> {
    const working = await this.request.steps?.next(allowance);
    if (this.request.steps) this.noteTried(({ check }) => check === 'recipe');
    return working ? this.ofSteps(working) : null;
  }

  private async undoChanges(allowance: number): Promise<Cause | null> {
    this.noteTried(isChange(this.request.target.part));
    const undone = await this.changes.next(allowance);
    return undone && this.ofChanges(undone);
  }

  /** A recipe may be wrong and also leave out a change, or be of no use at all. */
  private async undoChangesFromOtherStarts(allowance: number): Promise<Cause | null> {
    const { target, content, context, steps } = this.request;
    const searched = [joinBytes(target.input(content) ?? [])];
    for (const start of steps ? [steps.newer, ...steps.likeliestContents(24)] : []) {
      const input = joinBytes(target.input(start) ?? []);
      if (searched.length > MOST_STARTING_POINTS + 1 || searched.some((other) => sameBytes(other, input))) continue;
      searched.push(input);
      const from = withPart(content, target.part, start);
      const undone = await changeSearch(target, from, context, [], this.run.budget).next(allowance);
      if (undone) return { ...this.ofChanges(undone), undone: null };
    }
    return null;
  }

  private onTop(proof: Proof): Cause['mistake'] {
    return assumesMistake(proof) ? { proof, equivalents: [], isOnTop: true } : null;
  }

  /** Changes in transit that would give the same octets without any mistake. */
  private async changesInstead(): Promise<Undone | null> {
    const { target, content, context } = this.request;
    if (this.size > LARGE_BODY) return null;
    const undone = await changeSearch(target, content, context, [], this.run.budget).next(FIRST_TURN);
    return undone?.changes.length && !assumesMistake(undone.proof) ? undone : null;
  }

  private isEveryday({ cost, content }: Undone, rarity: number): boolean {
    const { target, isHeaderIntact } = this.request;
    const relabelsBody = target.part === 'body' && content.fields !== this.request.content.fields;
    return rarity > 0 && (relabelsBody ? !isHeaderIntact : cost !== undefined && cost <= COST_PER_RARITY * rarity);
  }

  private async ofMistake(proof: Proof | null): Promise<Cause | null> {
    if (!proof) return null;
    const equivalents = this.forms.equivalentsOf(proof).slice(0, MOST_ALTERNATIVES - 1);
    const mistake = { proof, equivalents, isOnTop: false };
    if (!proof.form || proof.form.operand || proof.miswritten) return { mistake, undone: null, recipe: null };
    const undone = equivalents.length < MOST_ALTERNATIVES - 1 ? await this.changesInstead() : null;
    // Some wrong forms merely undo what relays do every day. The relay's change is then the only cause worth telling.
    if (undone && this.isEveryday(undone, rarityOf(proof))) return this.ofChanges(undone);
    const working = this.size > LARGE_BODY ? null : await this.request.steps?.next(FIRST_TURN / 4);
    const isEdit = working && !assumesMistake(working.proof);
    return { mistake, undone, recipe: isEdit ? working : undone && this.ofChanges(undone).recipe };
  }

  private ofChanges(undone: Undone): Cause {
    const recipe = this.request.steps && { lists: null, content: undone.content };
    return { mistake: this.onTop(undone.proof), undone, recipe };
  }

  private async ofSteps(working: WorkingSteps): Promise<Cause> {
    const { target, content } = this.request;
    const { proof } = working;
    const cause = { mistake: this.onTop(proof), recipe: working };
    if (cause.mistake || !target.input(content)) return { ...cause, undone: null };
    // Lines that the recipe copies needlessly may instead have been added before its hop got the message.
    const signed = withPart(content, target.part, working.content);
    const added = target.part === 'body' && this.size <= LARGE_BODY ? bodyDifferences(signed, content) : null;
    const asAdded = added?.isOnlyAdded ? { content: signed, changes: added.changes, proof } : null;
    return { ...cause, undone: (await this.changesInstead()) ?? asAdded };
  }
}

export const findCause = (request: CauseRequest, run: DiagnosisRun): Promise<Cause | null> =>
  new CauseSearch(request, run).find();

/** What the search of the header needs to know about the result for the body. */
export function headerContext(body: BodyOutcome, sentFields: HeaderContext['sentFields']): HeaderContext {
  if (body === 'unchanged') return { sentFields, content: 'same', isBodyChanged: false };
  if (body === 'unexplained') return { sentFields, content: 'unknown', isBodyChanged: false };
  const isReencoded = body.changes.some(({ code }) => code === 'body-reencoded');
  return { sentFields, content: isReencoded ? 'reencoded' : 'same', isBodyChanged: true };
}
