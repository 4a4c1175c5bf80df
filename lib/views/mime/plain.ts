import type { Body } from '../../mail/body.ts';
import { mediaType } from '../../mail/mime.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { LARGEST_TEXT, needsTranscoding } from './content.ts';
import { LONGEST_WHOLE_LINE } from './text-rows.ts';
import { isEncoded, type MimeNode, mimeNodes } from './tree.ts';

function hasLongLine({ segments }: Body): boolean {
  return segments.some(({ lines: { starts }, from, to }) => {
    for (let index = from; index < to; index++)
      if ((starts[index + 1] ?? 0) - (starts[index] ?? 0) > LONGEST_WHOLE_LINE + 2) return true;
    return false;
  });
}

/** Whether decoding would show the body any differently. Without its header, a body cannot be decoded. */
export function needsDecoding({ fields, body }: Content): boolean {
  if (!isKnown(fields) || !isKnown(body)) return false;
  if (isEncoded(fields) || !mediaType(fields).startsWith('text/')) return true;
  return body.byteCount <= LARGEST_TEXT && (needsTranscoding(fields) || hasLongLine(body));
}

/** Null when the header or the body is not known. */
export const nodesOf = ({ fields, body }: Content): MimeNode[] | null =>
  isKnown(fields) && isKnown(body) ? mimeNodes(fields, body) : null;
