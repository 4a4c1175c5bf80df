// Verifies a message under each draft of its wire format, and finds the rules that change its result.
import { memo } from '../../base/memo.ts';
import { applyRuleChange, type Rules } from './draft.ts';
import type { DraftId } from './drafts/ids.ts';
import { ALL_DRAFTS, type KnownDraft } from './drafts/index.ts';
import { type DecidingChange, type DraftRow, describeBoundary, describeFormats, describeHops } from './matrix-notes.ts';
import type { Result } from './problems.ts';
import { type Delivery, type Verification, verify } from './verify.ts';

export interface Matrix {
  results: Partial<Record<DraftId, Result>>;
  /** Sentences on hops that disagree, then one for each draft at which the result changes, newest first. */
  notes: string[];
  /** The hops are on different drafts or wire formats, so that no one draft fits them all. */
  conflict: boolean;
}

/** Applies a draft's changes to its predecessor one by one, and keeps those that change the result. */
async function decidingChanges(delivery: Delivery, predecessor: Verification, draft: KnownDraft) {
  const deciding: DecidingChange[] = [];
  let before = predecessor;
  for (const change of draft.changes) {
    const after = await verify(delivery, applyRuleChange(before.rules, change));
    if (after.result !== before.result) deciding.push({ change, before, after });
    before = after;
  }
  return deciding;
}

/** Groups neighbouring drafts that have the same result. Both the rows and the groups go from oldest to newest. */
function runsOfSameResult(rows: readonly DraftRow[]): DraftRow[][] {
  const runs: DraftRow[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.[0]?.verification.result === row.verification.result) run.push(row);
    else runs.push([row]);
  }
  return runs;
}

async function boundaryNotes(delivery: Delivery, rows: readonly DraftRow[]): Promise<string[]> {
  const runs = runsOfSameResult(rows.toReversed());
  const notes: string[] = [];
  for (const [index, newer] of runs.entries()) {
    const older = runs[index - 1] ?? [];
    const [last, first] = [older.at(-1), newer[0]];
    if (!last || !first) continue;
    notes.unshift(describeBoundary(older, newer, await decidingChanges(delivery, last.verification, first.draft)));
  }
  return notes;
}

async function verifyUnderEach(delivery: Delivery, headline: Verification): Promise<Matrix> {
  const rows: DraftRow[] = [];
  for (const draft of ALL_DRAFTS.filter(({ family }) => family === headline.rules.family)) {
    rows.push({ draft, verification: draft === headline.rules ? headline : await verify(delivery, draft) });
  }
  const conflicts = [...describeFormats(delivery.message, headline.chain), ...describeHops(rows, headline.chain)];
  return {
    results: Object.fromEntries(rows.map(({ draft, verification }) => [draft.id, verification.result])),
    notes: [...conflicts, ...(await boundaryNotes(delivery, rows))],
    conflict: conflicts.length > 0,
  };
}

const cacheForPlainMail = memo((_family: Rules['family']): { matrix?: Promise<Matrix> } => ({}));

/** `headline` is the verification under the draft of the verdict. Its digests and signature checks are cached. */
export function compareDrafts(delivery: Delivery, headline: Verification): Promise<Matrix> {
  // Most mail has no DKIM2 field, and all such mail has the same matrix.
  const cache = headline.problems[0]?.code === 'no-fields' ? cacheForPlainMail(headline.rules.family) : {};
  cache.matrix ??= verifyUnderEach({ ...delivery, onProgress: undefined }, headline);
  return cache.matrix;
}
