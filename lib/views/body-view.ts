import { bytesToOctets } from '../base/octets.ts';
import { type Body, bodyLine } from '../mail/body.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { isKnown, type Revision } from '../protocol/dkim2/revisions.ts';
import { authorFinder, changesBehind } from './authors.ts';
import { fieldLine } from './changes/header.ts';
import { sideView } from './diff.ts';
import { followRawLine, type PartPlace, partFollower } from './follow.ts';
import { detailsOf, hasTextType, headingOf, isText, LARGEST_TEXT } from './mime/content.ts';
import { needsDecoding, nodesOf } from './mime/plain.ts';
import { rowsOf } from './mime/text-rows.ts';
import type { MimeNode } from './mime/tree.ts';
import { copyingStep } from './recipe-refs.ts';
import { type Author, joinViews, LONGEST_ROW, linePieces, noteView, textRow, type View, withAuthors } from './rows.ts';

export interface MessageStyle {
  decoded?: boolean | undefined;
  /** Mark each field and line with the hop that wrote it. */
  authors?: boolean | undefined;
}

function rawView(body: Body, refOf: (line: number) => string | undefined): View {
  return {
    length: body.lineCount,
    row(index) {
      const line = bodyLine(body, index);
      const pieces = linePieces(bytesToOctets(line.subarray(0, LONGEST_ROW)), [], {
        omitted: Math.max(0, line.length - LONGEST_ROW),
      });
      return { kind: 'plain', label: `${index + 1}`, pieces, ref: refOf(index) };
    },
  };
}

/** The header of an attached message. An ordinary part's fields are summed up in its heading instead. */
function attachedHeaderView({ parent, fields }: MimeNode): View {
  const line = (index: number) => (fields[index] ? fieldLine(fields[index], { decoded: true, exact: true }) : '');
  const length = parent?.type.startsWith('message/') ? fields.length : 0;
  return sideView({ length, line }, { kind: 'muted', start: 0, length });
}

function partView(node: MimeNode, authorOf: (row: number | null) => Author | undefined): View {
  const heading: View = {
    length: 1,
    row: () => ({ ...textRow('subheading', headingOf(node)), note: detailsOf(node) }),
  };
  const header = attachedHeaderView(node);
  if (node.children.length) return joinViews([heading, header]);
  if (isText(node)) {
    const rows = rowsOf(node);
    const text = sideView(rows, { kind: 'plain', start: 0, length: rows.length });
    return joinViews([heading, header, withAuthors(text, authorOf)]);
  }
  const why = hasTextType(node.type) ? 'This text is too long to decode' : 'This is not text';
  const standIn: View = { length: 1, row: () => textRow('muted', `(${why}. Raw shows it as it was sent.)`) };
  return joinViews([heading, header, withAuthors(standIn, () => authorOf(null))]);
}

export function bodyView(revision: Revision, evidence: Evidence, { decoded, authors }: MessageStyle): View {
  const { body, instance } = revision;
  if (!isKnown(body)) return noteView(`The body is not known: ${body.why}.`);
  // Text that was encoded earlier on the way has to be followed back as text too, or it would seem new.
  const wasEncoded =
    authors &&
    body.byteCount <= LARGEST_TEXT &&
    changesBehind(evidence, revision).some(({ before }) => needsDecoding(before));
  const nodes = decoded && (needsDecoding(revision) || wasEncoded) && nodesOf(revision);
  if (!nodes) {
    const view = rawView(body, copyingStep(instance));
    return authors ? withAuthors(view, authorFinder(evidence, revision, 'body', followRawLine)) : view;
  }
  const authorAt = authors ? authorFinder<PartPlace>(evidence, revision, 'body', partFollower()) : null;
  return joinViews(nodes.map((node, part) => partView(node, (row) => authorAt?.({ part, row }))));
}
