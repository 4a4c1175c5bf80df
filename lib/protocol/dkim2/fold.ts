// Folding for the fields that we write. Base64 may be folded inside, but from -09 not at its start or end (§2.14).
import { CRLF, type Octets } from '../../base/octets.ts';

/** RFC 5322's advised length. Some mail libraries rewrite a field that has a longer line. */
export const LONGEST_LINE = 78;

export const FOLD = `${CRLF}\t`;

/** Marks a place where `wrap` may fold. It is not an octet, so no field can hold it. */
export const FOLD_POINT = '\uffff';

/** Marks the places between groups of four characters, so that no fold comes before the padding. */
export const foldable = (base64: string): string => base64.replace(/.{4}(?=.)/g, `$&${FOLD_POINT}`);

/** Folds at the marked places where a line would grow too long, and removes the marks. */
export function wrap(text: string): Octets {
  return text.split(FOLD).map(wrapLine).join(FOLD);
}

function wrapLine(text: string): Octets {
  const [first = '', ...pieces] = text.split(FOLD_POINT);
  const lines: Octets[] = [];
  let line = first;
  for (const piece of pieces) {
    // The tab that starts a folded line counts too.
    if (line.length + piece.length + 1 > LONGEST_LINE) {
      lines.push(line);
      line = '';
    }
    line += piece;
  }
  return [...lines, line].join(FOLD);
}
