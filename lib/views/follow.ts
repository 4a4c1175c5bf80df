// How a field, a raw line and a decoded line are each followed back through one change.
import { memo } from '../base/memo.ts';
import type { Field } from '../mail/message.ts';
import { type Content, isKnown } from '../protocol/dkim2/revisions.ts';
import type { StepBack } from './authors.ts';
import { headerDiff } from './changes/header.ts';
import { partChanges } from './changes/parts.ts';
import { rawBodyDiff } from './changes/raw-body.ts';
import type { Transition } from './history.ts';
import { earlierLines } from './line-diff.ts';
import { nodesOf } from './mime/plain.ts';

const unknown = () => 'unknown' as const;

/** A field that was only moved or respaced keeps its author. So does one that was re-encoded, when it is decoded. */
export function followField({ before, after }: Transition, decoded: boolean): StepBack<number> {
  if (!isKnown(before.fields) || !isKnown(after.fields)) return unknown;
  const [was, now] = [before.fields, after.fields];
  const diff = headerDiff(was, now, { decoded, exact: false });
  const places = new Map<Field | undefined, number>(was.map((field, index) => [field, index]));
  const kept = diff.changes.filter(({ kind }) => kind === 'moved' || (decoded && kind === 're-encoded'));
  const keptFrom = new Map(kept.map((change) => [change.after, places.get(change.before)]));
  const earlier = earlierLines(diff);
  return (index) => earlier(index) ?? keptFrom.get(now[index]) ?? null;
}

export function followRawLine({ before, after, instance }: Transition): StepBack<number> {
  if (!isKnown(before.body) || !isKnown(after.body)) return unknown;
  return earlierLines(rawBodyDiff(before.body, after.body, instance));
}

/** A row of a part's text, or with a null row the part as a whole. `part` counts in the order of `nodesOf`. */
export interface PartPlace {
  part: number;
  row: number | null;
}

// Each change is decoded anew, so a long chain of large bodies is followed only so far.
const MOST_OCTETS_FOLLOWED = 64 * 1024 * 1024;

export function partFollower(): (change: Transition) => StepBack<PartPlace> {
  const treeOf = memo((content: Content) => nodesOf(content));
  let room = MOST_OCTETS_FOLLOWED;
  return ({ before, after }) => {
    room -= isKnown(before.body) ? before.body.byteCount : 0;
    const earlier = room >= 0 && treeOf(before);
    const later = earlier && treeOf(after);
    if (!earlier || !later) return unknown;
    const changes = partChanges(earlier, later);
    const rowFinders = changes.map(({ text }) => text && earlierLines(text));
    return ({ part, row }) => {
      const change = changes[part];
      if (!change?.before) return null;
      const earlierPart = earlier.indexOf(change.before);
      if (change.content !== 'changed') return { part: earlierPart, row };
      const earlierRow = row === null ? null : (rowFinders[part]?.(row) ?? null);
      return earlierRow === null ? null : { part: earlierPart, row: earlierRow };
    };
  };
}
