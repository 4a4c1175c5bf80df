// Header changes in the order in which a reader wants them. Lists move the fields that they rewrite, so in the
// message's own order a field and its earlier form can be a screen apart.
import { count, listed, shorten } from '../../base/words.ts';
import type { Field } from '../../mail/message.ts';
import { type DiffStyle, foldView, sideView } from '../diff.ts';
import { joinViews, type View } from '../rows.ts';
import { marksAgainst } from '../word-diff.ts';
import type { FieldChange, HeaderDiff } from './header.ts';

const MOST_ADDED_SHOWN = 5;
const SEEN_BY_READERS = new Set(['from', 'subject', 'to', 'cc', 'reply-to', 'date']);
const ORDER: FieldChange['kind'][] = ['changed', 're-encoded', 'respaced', 'moved', 'removed', 'added'];

export function fieldChangesView(diff: HeaderDiff, style: DiffStyle): View {
  const placesIn = (fields: readonly Field[]) => new Map(fields.map((field, index) => [field, index]));
  const places = { before: placesIn(diff.fields.before), after: placesIn(diff.fields.after) };
  const line = (side: 'before' | 'after', field: Field | undefined): View[] => {
    const start = field && places[side].get(field);
    if (start === undefined) return [];
    const marks = () => marksAgainst(diff[side].line(start), diff[side].counterpart?.(start));
    return [sideView(diff[side], { kind: side === 'before' ? 'removed' : 'added', start, length: 1, marks })];
  };
  const lines = (changes: readonly FieldChange[]) =>
    joinViews(changes.flatMap(({ before, after }) => [...line('before', before), ...line('after', after)]));

  const changes = diff.changes.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
  const routine = changes.filter(({ kind, after }) => kind === 'added' && !SEEN_BY_READERS.has(after?.key ?? ''));
  const folded = new Set(routine.length > MOST_ADDED_SHOWN ? routine : []);
  const names = new Set([...folded].map(({ after }) => shorten(after?.name || 'a stray line', 40)));
  const same = diff.runs.flatMap(({ after, length }) => Array.from({ length }, (_, offset) => after + offset));
  const sameFields = (isCovered: boolean) =>
    joinViews(
      same
        .filter((index) => diff.after.isCovered?.(index) === isCovered)
        .map((start) => sideView(diff.after, { kind: 'plain', start, length: 1 })),
    );
  const [unchanged, uncovered] = [sameFields(true), sameFields(false)];
  const addedTitle = `${count(folded.size, 'added field')}: ${listed([...names], 4)}`;
  return joinViews([
    lines(changes.filter((change) => !folded.has(change))),
    foldView(lines([...folded]), { fold: `${style.id}+`, title: addedTitle }, style),
    foldView(unchanged, { fold: `${style.id}=`, title: count(unchanged.length, 'unchanged field') }, style),
    foldView(uncovered, { fold: `${style.id}?`, title: `${count(uncovered.length, 'field')} not covered` }, style),
  ]);
}
