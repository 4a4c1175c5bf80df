// Copies in which every line ending is written out: by cat -A, sed -n l, an editor, a log or a web page.

import { type Octets, octetsToBytes, textToOctets } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { quoted } from '../../base/words.ts';
import { info, type Notice, warning } from '../../mail/notice.ts';
import { unescapeLiteral } from '../containers/escapes.ts';
import { unescapeHtml } from '../containers/html-entities.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { replaceEach } from '../replace-each.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { FROM_CAT, withCrRestored } from './cat-escapes.ts';

const FEWEST_LINES = 4;
const SAMPLE = 4000;
// One backslash, as opposed to two, which stand for a backslash in the text.
const JOINING_BACKSLASH = /(?<!\\)(?:\\\\){0,99}\\$/;
// Without a space after the colon, only these names count: a signature is full of other colons.
const FIELD = /^[a-z][\w-]*: |^(?:from|subject|reply-to|content-type)[ \t]*:/i;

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

const withoutMark = (line: Octets, mark: Octets): Octets => (line.endsWith(mark) ? line.slice(0, -mark.length) : line);

/** The first field or empty line that a backslash joins to a line of the header. */
function joinedLine(written: readonly Octets[], mark: Octets): Octets | null {
  let above = '';
  for (const line of written) {
    const text = withoutMark(line, mark);
    const isJoined = JOINING_BACKSLASH.test(withoutMark(above, mark).slice(-256));
    if (!isJoined && /^(?:\\r)?$/.test(text)) return null;
    // A line that `sed` broke may go on with nothing but its mark.
    const isEmpty = line === '' || (text === '' && above.endsWith(mark));
    if (isJoined && (isEmpty || FIELD.test(text))) return text;
    above = line;
  }
  return null;
}

/** Such a line could hide in a field that is not hashed. */
function joinWarnings(written: readonly Octets[], mark: Octets): Notice[] {
  const hidden = joinedLine(written, mark);
  if (hidden === null) return [];
  const what = hidden ? quoted(visibleOctets(hidden)) : 'an empty line';
  return [
    warning('leading-text', `A backslash joined ${what} to the line above it. A mail program would not do that.`),
  ];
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

  const text = lines.map((line) => withoutMark(line, mark)).join(ending);
  const shown = quoted(visibleOctets(firstMark));
  const notices = [info('line-endings', `The ${shown} at the end of each line was read as its line ending.`)];
  const reading = (decode = asShown): Unwrapped => {
    const joinsLines = isFromSed || decode === fromBackslashes;
    const warnings = joinsLines ? joinWarnings(written, mark) : [];
    return { bytes: octetsToBytes(decode(text)), notices: [...notices, ...warnings], endGuessed };
  };
  const hasSedEscapes = firstMark === '$' && /^\\t|\\r\n/m.test(text);
  const [likeliest, ...others] = new Set(isFromSed || hasSedEscapes ? [fromBackslashes, ...decoders] : decoders);
  return { ...reading(likeliest), otherReadings: others.map((decode) => () => reading(decode)) };
}
