// Lays out the changes to a MIME tree: each part that changed, then both trees.
import { textToOctets } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { hunksOf, type LineDiff } from '../line-diff.ts';
import { detailsOf, headingOf, titleOf } from '../mime/content.ts';
import type { MimeNode } from '../mime/tree.ts';
import type { Row, View } from '../rows.ts';
import { type PartChange, partNote } from './parts.ts';

/** One titled piece of a comparison. */
export interface Section {
  title: string;
  /** The title names a MIME part, and so holds text from the mail. */
  isPart?: boolean;
  /** Starts the ids of its folds. Without it, they are made from the section's position. */
  foldId?: string;
  note?: string | undefined;
  /** Rows that are not a diff, such as a MIME tree. */
  rows?: View;
  diffs: LineDiff[];
}

// Decoding and hashing more than this would hold up the whole diff, for a part that did not change.
const LARGEST_UNCHANGED_HASHED = 4 * 1024 * 1024;

function describe(node: MimeNode, isUnchanged = false): string {
  const isSkipped = isUnchanged && !node.children.length && node.content.length > LARGEST_UNCHANGED_HASHED;
  const details = isSkipped ? `${count(node.content.length, 'octet')} as sent` : detailsOf(node);
  return [titleOf(node), details].filter(Boolean).join(', ');
}

function treeView(nodes: readonly MimeNode[], changes: readonly PartChange[], side: 'before' | 'after'): View {
  const changeOf = new Map(changes.map((change) => [change[side], change]));
  return {
    length: nodes.length,
    // Made on demand, since a row may need an attachment's digest.
    row(index): Row {
      const node = nodes[index];
      const change = node && changeOf.get(node);
      if (!node || !change) return { kind: 'plain', pieces: [] };
      const { content } = change;
      const isAlone = content === 'added' || content === 'removed';
      return {
        kind: isAlone ? content : 'plain',
        label: node.number,
        pieces: [{ text: '  '.repeat(node.depth) + describe(node, content === 'same') }],
        note: side === 'after' || isAlone ? partNote(change) : undefined,
      };
    },
  };
}

/** An attachment that changed is shown by its name, size and digest on both sides. */
function attachmentDiff({ before, after }: PartChange): LineDiff {
  const side = (node: MimeNode | null) => ({
    length: node ? 1 : 0,
    line: () => (node ? textToOctets(describe(node)) : ''),
  });
  return { before: side(before), after: side(after), runs: [], noun: 'line' };
}

function partSections(change: PartChange, hasTree: boolean): Section[] {
  const { node, content, fields, text } = change;
  const isChanged = !node.children.length && content !== 'same' && content !== 're-encoded';
  const body = isChanged ? (text ?? attachmentDiff(change)) : null;
  const diffs = [fields, body].filter((diff) => diff !== null).filter((diff) => hunksOf(diff).length);
  if (!diffs.length && hasTree) return [];
  return [{ title: headingOf(node), isPart: true, note: partNote(change) || 'unchanged', diffs }];
}

export function mimeSections(before: readonly MimeNode[], after: readonly MimeNode[], changes: readonly PartChange[]) {
  const hasTree = before.length > 1 || after.length > 1;
  const isReshaped = changes.some(({ before, after, moved }) => moved || !before || !after);
  const trees: Section[] = [];
  if (hasTree && isReshaped)
    trees.push({ title: 'Parts before', rows: treeView(before, changes, 'before'), diffs: [] });
  if (hasTree)
    trees.push({ title: isReshaped ? 'Parts after' : 'Parts', rows: treeView(after, changes, 'after'), diffs: [] });
  return [...changes.flatMap((change) => partSections(change, hasTree)), ...trees];
}
