// Finds the last range of a body recipe from nothing. For each start, one pass with a running digest tries every end.
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { SearchBudget } from '../search/budget.ts';
import { anyOf, type Choices, map } from '../search/choices.ts';
import { type Proof, prove } from '../search/search.ts';
import { lineCountWork } from '../targets/digest.ts';
import type { PartTarget } from '../targets/target.ts';
import { distances } from './step-edits.ts';
import { BODY, copyStep, isCopy, rebuildPart, type StepLists } from './steps.ts';

const MOST_LINES = 200_000;

/** The steps that are kept, and the line at which the range after them starts. */
interface Opening {
  kept: readonly Step[];
  start: number;
}

function openings(written: readonly Step[], lineCount: number): Choices<Opening> {
  const around = (kept: readonly Step[], line: number) => () =>
    map(distances(lineCount, 1), (by) => ({ kept, start: Math.min(line, lineCount) + by }));
  const last = written.at(-1);
  const lastRange = written.findLast(isCopy);
  return anyOf([
    // The last range is wrong; or the body is the newer one less its top and tail; or the last range is missing.
    ...(last && isCopy(last) ? [{ cost: 0, value: around(written.slice(0, -1), last.from) }] : []),
    { cost: 0, value: around([], 1) },
    ...(last ? [{ cost: 1, value: around(written, (lastRange?.to ?? 0) + 1) }] : []),
  ]);
}

export class RangeScan {
  private readonly openings: Choices<Opening>;
  private readonly lineCount: number;
  private readonly tried = new Set<string>();
  private rank = 0;

  constructor(
    private readonly target: PartTarget,
    private readonly newer: Content,
    written: StepLists,
    private readonly budget: SearchBudget,
  ) {
    this.lineCount = isKnown(newer.body) ? newer.body.lineCount : 0;
    this.openings = openings(written.get(BODY) ?? [], this.lineCount);
  }

  /** `allowance` is the most work to spend, in octets hashed. */
  async next(allowance: number): Promise<{ lists: StepLists; content: Content; proof: Proof } | null> {
    const { budget } = this;
    const limit = budget.used + allowance;
    while (budget.used < limit && !budget.isSpent) {
      const opening = this.openings(this.rank++)?.build();
      if (!opening) break;
      const found = await this.tryEveryEnd(opening);
      if (found) return found;
    }
    return null;
  }

  private async tryEveryEnd({ kept, start }: Opening) {
    const { target, newer, budget, lineCount, tried } = this;
    const name = `${kept.length} ${start}`;
    const upTo = (end: number): StepLists => new Map([[BODY, [...kept, copyStep(start, end)]]]);
    const isUsable = !tried.has(name) && start > (kept.findLast(isCopy)?.to ?? 0);
    tried.add(name);
    budget.charge(256 * (kept.length + 1));
    const longest = isUsable ? rebuildPart(newer, 'body', upTo(lineCount))?.body : undefined;
    if (!longest || !isKnown(longest) || !(await budget.trySpend(lineCountWork(longest, MOST_LINES)))) return null;
    const signedLines = target.body?.signedLines(longest, MOST_LINES);
    if (!signedLines) return null;
    const lists = upTo(lineCount - (longest.lineCount - signedLines));
    const content = rebuildPart(newer, 'body', lists);
    const proof = content && (await prove(target, content, budget));
    return content && proof && { lists, content, proof };
  }
}
