// The lexical tokens of structured header fields (RFC 5322 §3.2).
import type { Octets } from '../base/octets.ts';

/** `atext`, with the octets above ASCII that RFC 6532 adds. */
export const ATOM_CHARACTER = "[\\w!#$%&'*+/=?^`{|}~\\x80-\\xff-]";

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '"': '"' };

/** The index after the comment, quoted string or literal that opens at `start`; -1 if it never closes. */
export function skipEnclosed(text: Octets, start: number): number {
  const open = text.charAt(start);
  let depth = 1;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === CLOSERS[open] && --depth === 0) return at + 1;
    else if (open === '(' && text[at] === '(') depth++;
  }
  return -1;
}

/** Atoms, quoted strings, literals and single characters, without comments and white space. Null when one is left open. */
export function tokenize(text: Octets): Octets[] | null {
  const tokens: Octets[] = [];
  const atomOrCharacter = new RegExp(`${ATOM_CHARACTER}+|.`, 'sy');
  for (let at = 0; at < text.length; ) {
    const first = text.charAt(at);
    atomOrCharacter.lastIndex = at;
    atomOrCharacter.test(text);
    const end = first in CLOSERS ? skipEnclosed(text, at) : atomOrCharacter.lastIndex;
    if (end < 0) return null;
    if (!' \t('.includes(first)) tokens.push(text.slice(at, end));
    at = end;
  }
  return tokens;
}

/** Puts a space in place of each comment. From a comment or quoted string that never closes, the text is kept. */
export function withoutComments(text: Octets): Octets {
  const opening = /["(]/g;
  let kept = '';
  let at = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const end = skipEnclosed(text, found.index);
    if (end < 0) break;
    kept += found[0] === '(' ? `${text.slice(at, found.index)} ` : text.slice(at, end);
    at = end;
    opening.lastIndex = end;
  }
  return kept + text.slice(at);
}
