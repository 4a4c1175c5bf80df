// A comparison as a unified diff, line by line. No control character of the mail's is left in it but the tab.
import { visibleOctets } from '../base/visible.ts';
import type { Section } from './changes/sections.ts';
import { type DiffSide, type Hunk, hunksOf, type LineDiff } from './line-diff.ts';
import { CONTINUED } from './mime/text-rows.ts';

export interface UnifiedLine {
  kind: 'comment' | 'file' | 'range' | 'context' | 'removed' | 'added';
  text: string;
}

const CONTEXT = 3;
const SIGNS = { context: ' ', removed: '-', added: '+' } as const;

export const comment = (text: string): UnifiedLine => ({ kind: 'comment', text: `# ${text}` });

/** Hunks whose context would touch are printed as one. */
function groupHunks(hunks: readonly Hunk[]): Hunk[][] {
  const groups: Hunk[][] = [];
  for (const hunk of hunks) {
    const last = groups.at(-1)?.at(-1);
    if (last && hunk.after - (last.after + last.added) <= 2 * CONTEXT) groups.at(-1)?.push(hunk);
    else groups.push([hunk]);
  }
  return groups;
}

function* sideLines(side: DiffSide, kind: keyof typeof SIGNS, from: number, to: number): Generator<UnifiedLine> {
  for (let index = from; index < to; index++) {
    const text = side.line(index).split('\t').map(visibleOctets).join('\t');
    yield { kind, text: SIGNS[kind] + (side.label?.(index) === CONTINUED ? `${CONTINUED} ` : '') + text };
  }
}

/** Lines count from 1, and an empty range names the line before it. */
const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;

function* groupLines({ before, after }: LineDiff, group: readonly Hunk[]): Generator<UnifiedLine> {
  const [first, last] = [group[0], group.at(-1)];
  if (!first || !last) return;
  const above = Math.min(CONTEXT, first.after);
  const below = Math.min(CONTEXT, after.length - last.after - last.added);
  const end = last.after + last.added + below;
  const was = range(first.before - above, last.before + last.removed + below);
  yield { kind: 'range', text: `@@ -${was} +${range(first.after - above, end)} @@` };
  let at = first.after - above;
  for (const hunk of group) {
    yield* sideLines(after, 'context', at, hunk.after);
    yield* sideLines(before, 'removed', hunk.before, hunk.before + hunk.removed);
    at = hunk.after + hunk.added;
    yield* sideLines(after, 'added', hunk.after, at);
  }
  yield* sideLines(after, 'context', at, end);
}

function* fieldNotes({ after }: LineDiff, hunks: readonly Hunk[]): Generator<UnifiedLine> {
  for (const hunk of after.note ? hunks : []) {
    for (let index = hunk.after; index < hunk.after + hunk.added; index++) {
      const note = after.note?.(index);
      if (note) yield comment(`${visibleOctets(after.line(index).split(':', 1)[0] ?? '')}: ${note}`);
    }
  }
}

/** `names` are those of the two sides, such as "m=1" and "m=2". All that is not a diff is a comment. */
export function* sectionLines(section: Section, names: readonly [string, string]): Generator<UnifiedLine> {
  const { title, note, rows, diffs, isPart } = section;
  if (note || rows) yield comment(note ? `${title}: ${note}` : `${title}:`);
  for (let index = 0; rows && index < rows.length; index++) {
    const { label = '', pieces, note } = rows.row(index);
    yield comment(`  ${label.padEnd(5)} ${pieces.map(({ text }) => text).join('')}${note ? `  (${note})` : ''}`);
  }
  for (const diff of diffs) {
    const hunks = hunksOf(diff);
    if (!hunks.length) continue;
    const what = isPart && diff.noun === 'field' ? `${title} (fields)` : title;
    yield* fieldNotes(diff, hunks);
    yield { kind: 'file', text: `--- ${names[0]} ${what}` };
    yield { kind: 'file', text: `+++ ${names[1]} ${what}` };
    for (const group of groupHunks(hunks)) yield* groupLines(diff, group);
  }
}
