// Copies in which every line ending is written out: by cat -A, sed -n l, an editor, a log or a web page.

import { type Octets, octetsToBytes, textToOctets } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { quoted } from '../../base/words.ts';
import { info } from '../../mail/notice.ts';
import { unescapeLiteral } from '../containers/escapes.ts';
import { unescapeHtml } from '../containers/html-entities.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { replaceEach } from '../replace-each.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { FROM_CAT, withCrRestored } from './cat-escapes.ts';

const FEWEST_LINES = 4;
const SAMPLE = 4000;
const NAMING_FIELD = /^(?:from|subject)[ \t]*:/i;

type Decoder = (text: Octets) => Octets;

const asShown: Decoder = (text) => text;
const fromBackslashes: Decoder = (text) => unescapeLiteral(text);

/** rsyslog writes a control character as `#` and three octal digits. */
const fromSyslog: Decoder = (text) =>
  replaceEach(text, /#(0[0-3][0-7])/g, ([, octal = '']) => String.fromCharCode(Number.parseInt(octal, 8)));

const withoutColours: Decoder = (text) => replaceEach(text, /\x1b\[[\d;]{0,20}m/g, () => '');

/** Each mark, and how the program that writes it may write other octets, the likeliest way first. */
const MARKS: [Octets, ...Decoder[]][] = [
  ['\\r$', fromBackslashes],
  ['^M$', ...FROM_CAT, withCrRestored],
  ['$', ...FROM_CAT, asShown, fromBackslashes],
  ['^M', ...FROM_CAT, asShown],
  ['\x1b[0m', withoutColours],
  ...['\\r\\n', '\\n', '\\r'].map((mark): [Octets, ...Decoder[]] => [mark, fromBackslashes, asShown]),
  ...['#015#012', '#015', '#012'].map((mark): [Octets, ...Decoder[]] => [mark, fromSyslog, asShown]),
  ...['<br>', '<br/>', '<br />'].map((mark): [Octets, ...Decoder[]] => [mark, unescapeHtml, asShown]),
  ...['<CR><LF>', '<CRLF>', '␍␊', '␍', '↵', '¶'].map((mark): [Octets, Decoder] => [textToOctets(mark), asShown]),
];

/** `sed -n l` breaks a long line with a backslash. A line that really ends there has "$" after it. */
const joinBrokenLines = (text: Octets): Octets => replaceEach(text, /\\\r?\n/g, () => '');

/** A From or Subject that a backslash joins to the line above. It could hide in a field that is not hashed. */
function joinedFields(lines: readonly Octets[], mark: Octets): Octets {
  const isJoined = (above = '') => above.endsWith('\\') || above.endsWith(`\\${mark}`);
  return lines.filter((line, at) => isJoined(lines[at - 1]) && NAMING_FIELD.test(line)).join('\n');
}

export function readShownEndings(wrapped: Wrapped): Unwrapped | null {
  const firstLine = /^((?:.*\\\r?\n)*.*)\r?\n/.exec(wrapped.head.slice(0, SAMPLE))?.[1] ?? '';
  const [firstMark, ...decoders] = MARKS.find(([each]) => firstLine.endsWith(each)) ?? [];
  if (!firstMark) return null;
  // "$" stands for the LF alone, so a copy of mixed endings keeps them.
  const [mark, ending] = firstMark.endsWith('$') ? ['$', '\n'] : [firstMark, '\r\n'];
  const written = linesWithoutEndings(wrapped.text.replace(/(?<![\r\n])[\r\n]{1,99}$/, '\n'));
  const isFromSed = mark === '$' && written.some((line) => line.endsWith('\\'));
  // A margin has to come off before broken lines are joined.
  if (isFromSed && /^[> \t]/.test(firstLine)) return null;
  const lines = isFromSed ? linesWithoutEndings(joinBrokenLines(written.join('\n'))) : written;
  const unmarked = lines.slice(0, -1).findIndex((line) => !line.endsWith(mark));
  // Lines without the mark may follow the header, as a reply does. They are kept.
  const endGuessed = unmarked >= 0;
  if (written.length < FEWEST_LINES || (endGuessed && !lines.slice(0, unmarked).includes(firstMark))) return null;

  const text = lines.map((line) => (line.endsWith(mark) ? line.slice(0, -mark.length) : line)).join(ending);
  const shown = quoted(visibleOctets(firstMark));
  const notices = [info('line-endings', `The ${shown} at the end of each line was read as its line ending.`)];
  const leftOut = joinedFields(written, mark);
  const reading = (decode = asShown) => ({ bytes: octetsToBytes(decode(text)), notices, leftOut, endGuessed });
  const hasSedEscapes = firstMark === '$' && /^\\t|\\r\n/m.test(text);
  const [likeliest, ...others] = new Set(isFromSed || hasSedEscapes ? [fromBackslashes, ...decoders] : decoders);
  return { ...reading(likeliest), otherReadings: others.map((decode) => () => reading(decode)) };
}
