// A message written with backslash escapes, as a debugger or a log prints a string or a bytes value.

import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { doubtIfCut, endsInsideLine } from '../cut-copy.ts';
import { omittedCode } from '../left-out/code.ts';
import type { Omission } from '../left-out/omission.ts';
import { containerNotice, type ReaderResult, splitAfter, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { type HexMeaning, unescapeLiteral } from './escapes.ts';
import { findLiterals, holdsMail } from './find-literals.ts';
import { withOneOctetEach } from './one-octet-each.ts';

// A field's name or an mbox's first line, but not a label before a literal, such as "raw: b'...".
const UNQUOTED = /^(?:[A-Za-z][\w-]* ?:|From )(?! *b?['"])/;
// As Node.js, strace and gdb mark a string or a list that they did not print in full.
const SHORTENED = /^(?:\.{3}|,\s{0,80}\.{3} \d+ more item)/;

/** `after` is the text after a literal. */
export function refuseShortened(after: Octets): void {
  if (!SHORTENED.test(after)) return;
  throw new Refused('damaged-container', 'This string was cut short when it was printed. Write it to a file instead.');
}

export function unwrapLiteral(escaped: Octets, omissions: Omission[]): Unwrapped {
  const notices = [containerNotice('a string with escapes')];
  const reading = (hexAs: HexMeaning) => ({
    bytes: octetsToBytes(unescapeLiteral(escaped, hexAs)),
    notices,
    omissions,
  });
  const otherReadings = [() => reading('character'), () => withOneOctetEach(reading('character'))];
  const likeliest = reading('octet');
  return { ...likeliest, otherReadings, doubt: doubtIfCut(endsInsideLine(likeliest.bytes)) };
}

/** The whole input is one line, with no quotes around it. */
function readUnquoted({ text }: Wrapped): Unwrapped | null {
  const line = text.trim();
  return UNQUOTED.test(line) && !line.includes('\n') && holdsMail(line) ? unwrapLiteral(line, []) : null;
}

function readQuoted({ text }: Wrapped): ReaderResult {
  const literals = findLiterals(text);
  const [literal] = literals;
  // Quoting comes off first, since the string may be part of a document, such as a case file.
  if (!literal || text[text.lastIndexOf('\n', literal.start) + 1] === '>') return null;
  if (literals.length > 1) return splitAfter(text, literals);
  const after = text.slice(literal.end);
  refuseShortened(after);
  return unwrapLiteral(literal.escaped, omittedCode(`${text.slice(0, literal.start)}\n${after}`));
}

export function readStringLiteral(wrapped: Wrapped): ReaderResult {
  if (!/['"`\\]/.test(wrapped.head)) return null;
  return readUnquoted(wrapped) ?? readQuoted(wrapped);
}
