// A message written with backslash escapes, as a debugger or a log prints a string or a bytes value.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type ReaderResult, splitAfter, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { type HexMeaning, unescapeLiteral } from './escapes.ts';
import { findLiterals, holdsMail } from './find-literals.ts';
import { withOneOctetEach } from './one-octet-each.ts';

// A field's name or an mbox's first line, but not a label before a literal, such as "raw: b'...".
const UNQUOTED = /^(?:[A-Za-z][\w-]* ?:|From )(?! *b?['"])/;
// As Node.js marks a string that it did not print in full.
const SHORTENED = /^\.{3} \d+ more characters?/;
// An assignment or a call, and a quote, right before a header field.
const MULTI_LINE_OPENING = /(?:=>?|\() {0,9}[br]{0,2}(?<quote>"""|'''|['"`])(?:\\?\r?\n)?(?=[A-Za-z][\w-]{0,76}:)/;
const ONLY_CLOSING_MARKS = /^[\s,;)\]}]*$/;

function unwrapLiteral(escaped: Octets, leftOut: Octets): Unwrapped {
  const notices = [containerNotice('a string with escapes')];
  const reading = (hexAs: HexMeaning) => ({ bytes: octetsToBytes(unescapeLiteral(escaped, hexAs)), notices, leftOut });
  const otherReadings = [() => reading('character'), () => withOneOctetEach(reading('character'))];
  return { ...reading('octet'), otherReadings };
}

/** The whole input is one line, with no quotes around it. */
function readUnquoted({ text }: Wrapped): Unwrapped | null {
  const line = text.trim();
  return UNQUOTED.test(line) && !line.includes('\n') && holdsMail(line) ? unwrapLiteral(line, '') : null;
}

function readQuoted({ text }: Wrapped): ReaderResult {
  const literals = findLiterals(text);
  const [literal] = literals;
  if (!literal) return null;
  if (literals.length > 1) return splitAfter(text, literals);
  const after = text.slice(literal.end);
  if (SHORTENED.test(after))
    throw new Refused(
      'damaged-container',
      'This string was cut short when it was printed. Write it to a file instead.',
    );
  return unwrapLiteral(literal.escaped, `${text.slice(0, literal.start)}\n${after}`);
}

/** A literal with real line breaks in it: triple quotes, a template string, or what Perl's Data::Dumper prints. */
function readMultiLine(wrapped: Wrapped): Unwrapped | null {
  const opening = MULTI_LINE_OPENING.exec(wrapped.head);
  const quote = opening?.groups?.quote;
  if (!opening || !quote || !mayOpenAt(wrapped.head, opening.index)) return null;
  const { text } = wrapped;
  const start = opening.index + opening[0].length;
  const end = text.lastIndexOf(quote);
  const content = text.slice(start, end);
  const leftOut = text.slice(0, start);
  const asWritten = { bytes: octetsToBytes(content), notices: [containerNotice('a string')], leftOut };
  if (!ONLY_CLOSING_MARKS.test(text.slice(end + quote.length)) || !startsLikeMail(asWritten.bytes)) return null;
  const unescaped = unwrapLiteral(content, leftOut);
  return { ...unescaped, otherReadings: [() => asWritten, ...(unescaped.otherReadings ?? [])] };
}

export function readStringLiteral(wrapped: Wrapped): ReaderResult {
  if (!/['"`\\]/.test(wrapped.head)) return null;
  return readUnquoted(wrapped) ?? readQuoted(wrapped) ?? readMultiLine(wrapped);
}
