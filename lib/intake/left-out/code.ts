// Reads the source code, or the printed object, around a string that holds a message.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { closingQuote, unescapeLiteral } from '../containers/escapes.ts';
import { omittedLines } from './lines.ts';
import { LONGEST_TEXT, type Omission, omittedValue, toName, upToLimit } from './omission.ts';
import { CODE } from './syntax.ts';

// A quote that is no apostrophe, and any name before it: `from: '`, `'from' => b'` or `from="`.
const OPENING = /(?:(?<![\w-])['"]?(?<name>[\w-]{1,76})['"]? {0,9}(?:=>|[:=]) {0,9})?(?<![A-Za-z])[bru]?['"`]/g;

function* readCode(code: Octets): Generator<Omission> {
  let rest = '';
  let at = 0;
  const opening = new RegExp(OPENING);
  for (let match = opening.exec(code); match; match = opening.exec(code)) {
    const start = opening.lastIndex;
    const end = closingQuote(code, start - 1);
    opening.lastIndex = end < 0 ? code.indexOf('\n', start) + 1 || code.length : end + 1;
    if (end < 0) continue;
    yield* omittedValue(toName(match.groups?.name ?? ''), octetsToText(unescapeLiteral(code.slice(start, end))));
    rest += `${code.slice(at, match.index)}\t`;
    at = end + 1;
  }
  yield* omittedLines(rest + code.slice(at), CODE);
}

export const omittedCode = (code: Octets): Omission[] =>
  code.length > LONGEST_TEXT ? omittedLines(code) : upToLimit(readCode(code));
