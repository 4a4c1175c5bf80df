// Searches the forms of one hash or signature for the one that its signer used.
import { joinBytes, sameBytes, totalLength } from '../../base/octets.ts';
import { digest } from '../../protocol/crypto/hash.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisRun } from '../diagnosis.ts';
import { type Choices, product, ranked } from '../search/choices.ts';
import { type Proof, prove, proveAny } from '../search/search.ts';
import type { Target } from '../targets/target.ts';
import type { FormSpace, WrongChoice, WrongForm } from './axes.ts';

export const MOST_WRONG_CHOICES = 3;
// More than three times the highest rarity, so that fewer wrong choices always cost less than more.
const COST_OF_A_CHOICE = 7;
// Public-key operations are started together, so that the platform can spread them over its threads.
const BATCH = 16;
/** Above this size, outputs are not compared in order to skip choices that make no difference. */
const LARGEST_COMPARED = 256 * 1024;

/** The forms with one mistake that implementers are known to make. They are also tried on top of changes in transit. */
export const usualForms = ({ axes, formWith }: FormSpace): WrongForm[] =>
  axes.flat().flatMap((wrong) => (wrong.rarity ? [] : formWith([wrong])));

/** A search that can be carried on in stages, so that likelier causes of other kinds get their turn in between. */
export class FormSearch {
  private readonly space: FormSpace;
  /** The choices that make a difference to this message, each unlike the others on its axis. */
  private readonly effective = new Set<WrongChoice>();
  private combinations: Choices<WrongChoice[][]> | undefined;
  private rank = 0;
  /** Every form that was asked for, with up to three wrong choices, was tried. */
  isComplete = false;

  constructor(
    private readonly target: Target,
    private readonly content: Content,
    private readonly run: DiagnosisRun,
  ) {
    this.space = target.forms(content);
  }

  /** Tries each wrong choice on its own, the known ones first. */
  async oneWrongChoice(): Promise<Proof | null> {
    const { target, content, run, space } = this;
    const right = target.input(content);
    if (!right) return null;
    const size = totalLength(right);
    const fingerprint = async (input: Uint8Array[] | null) => `${await digest('sha256', input ?? [])}`;
    const unchanged = size > LARGEST_COMPARED ? null : await fingerprint(right);
    const seen = new Map(space.axes.map((axis) => [axis, new Set([unchanged])]));
    const singles = space.axes.flatMap((axis) => axis.map((wrong) => ({ wrong, outputs: seen.get(axis) })));
    for (const { wrong, outputs } of singles.sort((a, b) => a.wrong.rarity - b.wrong.rarity)) {
      if (!run.budget.hasRoomFor(size)) return null;
      run.tried.add(wrong.code);
      const form = space.formWith([wrong]);
      if (unchanged && !form.operand) {
        run.budget.charge(size);
        const output = await fingerprint(form.input(content));
        if (outputs?.has(output)) continue;
        outputs?.add(output);
      }
      if (unchanged) this.effective.add(wrong);
      const proof = await prove(target, content, run.budget, form);
      if (proof) return proof;
    }
    return null;
  }

  /**
   * Tries two wrong choices at once, then three, the likeliest first. It stops before `most` is passed, or at three
   * choices whose rarities add up to more than `mostRarity`.
   */
  async moreWrongChoices(
    most: number,
    allowance: number,
    mostRarity = Number.POSITIVE_INFINITY,
  ): Promise<Proof | null> {
    const { target, content, space } = this;
    const { budget } = this.run;
    this.combinations ??= product(
      space.axes.map((axis) => {
        const wrong = axis.filter((each) => this.effective.has(each));
        const options = wrong.map((each) => ({ cost: COST_OF_A_CHOICE + each.rarity, value: [each] }));
        return ranked([{ cost: 0, value: [] }, ...options]);
      }),
    );
    const limit = budget.used + allowance;
    while (budget.used < limit && !budget.isSpent) {
      const forms = this.nextBatch(
        this.combinations,
        most * COST_OF_A_CHOICE + Math.min(mostRarity, COST_OF_A_CHOICE - 1),
      );
      if (!forms.length) {
        this.isComplete = most >= MOST_WRONG_CHOICES;
        return null;
      }
      const proof = await proveAny(target, content, budget, forms);
      if (proof) return proof;
    }
    return null;
  }

  private nextBatch(combinations: Choices<WrongChoice[][]>, costLimit: number): WrongForm[] {
    const forms: WrongForm[] = [];
    while (forms.length < BATCH) {
      const combination = combinations(this.rank);
      if (!combination || combination.cost > costLimit) break;
      const choices = combination.build().flat();
      this.rank++;
      if (choices.length > 1) forms.push(this.space.formWith(choices));
    }
    return forms;
  }

  /** Known mistakes of other kinds that give the same octets as the proven one. */
  equivalentsOf({ form, input }: Proof): WrongChoice[] {
    const [proven, second] = form?.choices ?? [];
    if (!proven || second || form?.operand || totalLength(input) > LARGEST_COMPARED) return [];
    const signed = joinBytes(input);
    const found = new Map<string, WrongChoice>();
    for (const { choices, input: inputOf, operand } of usualForms(this.space)) {
      const [other] = choices;
      if (!other || operand || other.code === proven.code || found.has(other.code)) continue;
      if (sameBytes(signed, joinBytes(inputOf(this.content) ?? []))) found.set(other.code, other);
    }
    return [...found.values()];
  }
}
