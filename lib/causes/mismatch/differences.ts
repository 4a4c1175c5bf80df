// Puts the differences between two bodies into words, where no known kind of change accounts for them.
import { sharedRuns } from '../../base/line-diff.ts';
import { CRLF, joinBytes, type Octets } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { bodyToChunks } from '../../mail/body.ts';
import { splitLines } from '../../mail/lines.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { type Change, excerpt } from '../undo/change.ts';

const MOST_DIFFERENCES = 8;

export const linesOf = ({ body }: Content): Octets[] =>
  isKnown(body) ? splitLines(joinBytes(bodyToChunks(body))) : [];

function describe(place: string, lost: readonly Octets[], gained: readonly Octets[]): Change {
  const some = (lines: readonly Octets[]) => {
    const first = excerpt(lines.find(Boolean) ?? '', 60);
    return lines.length > 1 ? `${count(lines.length, 'line')} starting with ${first}` : first;
  };
  const were = (lines: readonly Octets[]) => `${place}, ${some(lines)} ${lines.length > 1 ? 'were' : 'was'}`;
  const code = 'body-changed';
  if (!lost.length) return { code, sentence: `${were(gained)} added`, addedText: gained.join(CRLF) };
  return { code, sentence: gained.length ? `${place}, ${some(lost)} became ${some(gained)}` : `${were(lost)} removed` };
}

/** `name` is what the earlier body is called. `isOnlyAdded`: the later body has all of its lines. */
export function bodyDifferences(earlier: Content, later: Content, name = 'the signed body') {
  const [before, after] = [linesOf(earlier), linesOf(later)];
  const runs = [...sharedRuns(before, after), { before: before.length, after: after.length, length: 0 }];
  const all: Change[] = [];
  let isOnlyAdded = true;
  let done = { before: 0, after: 0 };
  for (const run of runs) {
    const lost = before.slice(done.before, run.before);
    const gained = after.slice(done.after, run.after);
    const isOnlyLastEmptyLines = !run.length && ![...lost, ...gained].some(Boolean);
    if ((lost.length || gained.length) && !isOnlyLastEmptyLines) {
      all.push(describe(`At line ${done.before + 1} of ${name}`, lost, gained));
      isOnlyAdded &&= !lost.length;
    }
    done = { before: run.before + run.length, after: run.after + run.length };
  }
  const changes = all.slice(0, MOST_DIFFERENCES);
  const more = all.length - changes.length;
  if (more) changes.push({ code: 'body-changed', sentence: `The body was changed in ${count(more, 'more place')}` });
  return { changes, isOnlyAdded: isOnlyAdded && all.length > 0 };
}
