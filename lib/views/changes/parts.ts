// What happened to each MIME part between two revisions.
import { sameBytes } from '../../base/octets.ts';
import { hunksOf, type LineDiff } from '../line-diff.ts';
import { charsetLabel, contentKey, encodingOf, isText } from '../mime/content.ts';
import { isUntouched, matchParts, movedParts } from '../mime/match.ts';
import { textDiff } from '../mime/text-rows.ts';
import type { MimeNode } from '../mime/tree.ts';
import { type HeaderDiff, headerDiff, SAME_TEXT } from './header.ts';

export interface PartChange {
  /** Null for a part that was added. */
  before: MimeNode | null;
  /** Null for a part that was removed. */
  after: MimeNode | null;
  /** `after`, or else `before`. */
  node: MimeNode;
  content: 'same' | 'added' | 'removed' | 'changed' | 're-encoded';
  moved: boolean;
  /** "quoted-printable → base64", when the charset or the transfer encoding has another name. */
  newEncoding: string | null;
  /** Null when the part's own fields did not change. */
  fields: HeaderDiff | null;
  /** Null unless it is text, and changed. */
  text: LineDiff | null;
}

function encodingChange(before: MimeNode, after: MimeNode): string | null {
  const changes = [charsetLabel, encodingOf]
    .filter((nameOf) => nameOf(before) !== nameOf(after))
    .map((nameOf) => `${nameOf(before) || 'no charset'} → ${nameOf(after) || 'no charset'}`);
  return changes.join(', ') || null;
}

/** The top-level fields are compared in the header's diff. If the body became a part, only its Content- fields count. */
function fieldChanges(before: MimeNode, after: MimeNode): HeaderDiff | null {
  if (!before.parent && !after.parent) return null;
  const own = ({ fields }: MimeNode) =>
    before.parent && after.parent ? fields : fields.filter(({ key }) => key.startsWith('content-'));
  const diff = headerDiff(own(before), own(after), { decoded: true, exact: Boolean(before.parent && after.parent) });
  return diff.changes.length ? diff : null;
}

function contentChange(before: MimeNode, after: MimeNode): Pick<PartChange, 'content' | 'text'> {
  if (after.children.length || isUntouched(before, after)) return { content: 'same', text: null };
  const text = contentKey(before) === contentKey(after) ? null : textDiff(before, after);
  const isChanged = text ? hunksOf(text).length > 0 : contentKey(before) !== contentKey(after);
  if (isChanged) return { content: 'changed', text };
  return { content: sameBytes(before.content, after.content) ? 'same' : 're-encoded', text: null };
}

function alone(node: MimeNode, content: 'added' | 'removed'): PartChange {
  const [before, after] = content === 'added' ? [null, node] : [node, null];
  const text = node.children.length ? null : textDiff(before, after);
  return { before, after, node, content, moved: false, newEncoding: null, fields: null, text };
}

/** The later revision's parts in their order, then those that it lost. */
export function partChanges(earlier: readonly MimeNode[], later: readonly MimeNode[]): PartChange[] {
  const matches = matchParts(earlier, later);
  const moved = movedParts(earlier, later, matches);
  const kept = new Set(matches.values());
  const present = later.map((after): PartChange => {
    const before = matches.get(after);
    if (!before) return alone(after, 'added');
    return {
      before,
      after,
      node: after,
      moved: moved.has(after),
      newEncoding: after.children.length ? null : encodingChange(before, after),
      fields: fieldChanges(before, after),
      ...contentChange(before, after),
    };
  });
  return [...present, ...earlier.filter((node) => !kept.has(node)).map((node) => alone(node, 'removed'))];
}

/** What happened to a part, in a few words. Empty when nothing did. */
export function partNote({ before, node, content, moved, newEncoding, fields }: PartChange): string {
  const notes: string[] = [];
  if (moved) notes.push(before?.number ? `moved from part ${before.number}` : 'moved');
  if (content === 're-encoded') {
    const same = isText(node) ? SAME_TEXT : 'same content, new encoding';
    notes.push(`${same}: ${newEncoding ?? 'its lines are broken or escaped differently'}`);
  } else {
    if (content !== 'same') notes.push(content);
    if (newEncoding) notes.push(`${content === 'same' ? 'relabelled' : 're-encoded'}: ${newEncoding}`);
  }
  if (fields && !newEncoding) notes.push('its fields changed');
  return notes.join('; ');
}
