// A string with real line breaks in it: triple quotes, a template string, Perl's Data::Dumper, CSV, SQL or a shell word.

import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { isMailAsItStands, startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { omittedCode } from '../left-out/code.ts';
import { omittedCsv } from '../left-out/csv.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { replaceEach } from '../replace-each.ts';
import { aboveEmptyLine } from '../text-lines.ts';
import { unwrapLiteral } from './string-literal.ts';

// A quote right before a header field. It starts a line or a value, or follows an assignment or a call, as in source code.
// A value that ends on its first line, such as "Re: Hello", holds no message.
const OPENING =
  /(?:(?<inCode>=>?|\()|^|[,)\t]) {0,9}[br]{0,2}(?<quote>"""|'''|['"`])(?:\\?\r?\n)?(?=[A-Za-z][\w-]{0,76}:(?![^'"`\n]{0,999}\k<quote>[,\t]))/m;
const QUOTE_IN_FIRST_NAME = /^[^:\n]{0,80}['"]/;
const ONLY_CLOSING_MARKS = /^[\s,;)\]}]*$/;
const QUOTE_IN_SHELL_WORD = /'\\''/g;

/** CSV and SQL double a quote, and a shell word writes it as '\''. Null if the quotes are not written like that. */
function withPlainQuotes(content: Octets, quote: Octets): Octets | null {
  if (!content.includes(quote)) return null;
  const escaped = [new RegExp(quote + quote, 'g'), QUOTE_IN_SHELL_WORD].find(
    (pattern) => !replaceEach(content, pattern, () => '').includes(quote),
  );
  return escaped ? replaceEach(content, escaped, () => quote) : null;
}

/** Where the string may end, the likelier first: at a quote that starts a line and ends a value, or at the last one. */
function closingQuotes(text: Octets, start: number, quote: Octets): number[] {
  const endOfValue = new RegExp(`\\n${quote}(?=[,;)\\]}\\r\\n])`, 'g');
  endOfValue.lastIndex = start;
  const first = endOfValue.exec(text);
  const last = text.lastIndexOf(quote);
  const isLastAnEnd = last > start && ONLY_CLOSING_MARKS.test(text.slice(last + quote.length));
  return [...new Set([...(first ? [first.index + 1] : []), ...(isLastAnEnd ? [last] : [])])];
}

export function readMultiLineLiteral(wrapped: Wrapped): Unwrapped | null {
  const opening = OPENING.exec(wrapped.head);
  const { quote, inCode } = opening?.groups ?? {};
  if (!opening || !quote || !mayOpenAt(wrapped.head, opening.index)) return null;
  const { text } = wrapped;
  const start = opening.index + opening[0].length;
  const before = text.slice(0, text.lastIndexOf(quote, start - quote.length));
  // With the quote on its first line, the text is also mail as it stands. So nothing but the quotes may be left out.
  const isMail = isMailAsItStands(wrapped);
  const dropsMail = (end: number) => before.includes(':') || !ONLY_CLOSING_MARKS.test(text.slice(end + quote.length));
  const [end, otherEnd] = closingQuotes(text, start, quote).filter((each) => !isMail || !dropsMail(each));
  if (end === undefined || !startsLikeMail(wrapped.bytes.subarray(start, end))) return null;

  const readUpTo = (close: number): Unwrapped => {
    const content = text.slice(start, close);
    const after = text.slice(close + quote.length);
    const leftOut = `${before}\n${after}`;
    const omissions = omittedCsv(before, after) ?? omittedCode(leftOut);
    const plain = (octets: Octets) => ({
      bytes: octetsToBytes(octets),
      notices: [containerNotice('a string', { leftOut })],
      omissions,
    });
    const asWritten = () => plain(content);
    const unquoted = withPlainQuotes(content, quote);
    if (unquoted !== null) return { ...plain(unquoted), otherReadings: [asWritten] };
    // Lines that are joined by a backslash could hide a From of the mail inside a field that is not hashed.
    if (!inCode || (isMail && /\\\r?\n/.test(aboveEmptyLine(content)))) return asWritten();
    const unescaped = unwrapLiteral(content, omissions);
    return { ...unescaped, otherReadings: [asWritten, ...(unescaped.otherReadings ?? [])] };
  };
  const likeliest = readUpTo(end);
  if (otherEnd === undefined) return likeliest;
  const asWrittenToLast = () => ({
    ...likeliest,
    bytes: wrapped.bytes.subarray(start, otherEnd),
    omissions: omittedCode(before),
    otherReadings: [],
  });
  return {
    ...likeliest,
    otherReadings: [...(likeliest.otherReadings ?? []), () => readUpTo(otherEnd), asWrittenToLast],
  };
}

/** For mail as it stands, whose first field's name takes in the opening quote. */
export const readQuoteOnFirstField = (wrapped: Wrapped): Unwrapped | null =>
  QUOTE_IN_FIRST_NAME.test(wrapped.head) ? readMultiLineLiteral(wrapped) : null;
