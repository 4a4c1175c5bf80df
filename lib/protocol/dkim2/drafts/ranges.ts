import { listed } from '../../../base/words.ts';
import { shortName } from './ids.ts';
import { ALL_DRAFTS, type KnownDraft } from './index.ts';

/** "-03 to -06 and -08", from drafts in any order. Only neighbours in one wire format make a range. */
export function draftRanges(drafts: readonly KnownDraft[]): string {
  const runs: string[][] = [];
  let previous: KnownDraft | undefined;
  for (const draft of ALL_DRAFTS.toReversed()) {
    if (drafts.includes(draft)) {
      const continuesRun = previous?.family === draft.family && drafts.includes(previous);
      if (!continuesRun) runs.push([]);
      runs.at(-1)?.push(shortName(draft.id));
    }
    previous = draft;
  }
  return listed(runs.flatMap((run) => (run.length > 1 ? `${run[0]} to ${run.at(-1)}` : run)));
}
