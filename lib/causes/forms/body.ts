// The axes of a body hash, for DKIM2 and DKIM1.
import { memo } from '../../base/memo.ts';
import { bytesToOctets, CRLF, joinBytes, type Octets, octetsToBytes } from '../../base/octets.ts';
import { withCommas } from '../../base/words.ts';
import { type Body, bodyToChunks } from '../../mail/body.ts';
import type { BodyForm } from '../../mail/canonical-body.ts';
import { type Axis, choice, type WithOperand } from './axes.ts';
import { encodingAxis, type WithEncoding } from './encodings.ts';

type Rewrite = (text: Octets) => Octets;

/** Every step from a body to the input of its hash, in order. Lines end in CRLF until `lineEnd` is applied. */
export interface BodySteps extends WithEncoding, WithOperand {
  start: Rewrite;
  dots: Rewrite;
  whitespace: Rewrite;
  /** What is done to the last lines. */
  end: Rewrite;
  lineEnd: string;
  /** Follows the last line end. */
  ending: string;
}

const same: Rewrite = (text) => text;
const replacing =
  (pattern: RegExp, replacement: string): Rewrite =>
  (text) =>
    text.replace(pattern, replacement);

/** Loops, since a pattern for the end of a text takes quadratic time. */
function withoutLast(text: Octets, isDropped: (octet: string) => boolean): Octets {
  let end = text.length;
  while (end && isDropped(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function withoutLineEnds(text: Octets): Octets {
  let end = text.length;
  while (end >= 2 && text.startsWith(CRLF, end - 2)) end -= 2;
  return text.slice(0, end);
}

const withoutWhitespace = (text: Octets) => withoutLast(text, (octet) => ' \t\r\n'.includes(octet));
const withOneCrlf: Rewrite = (text) => withoutLineEnds(text) + CRLF;
const trimLineEnds = replacing(/(?<![ \t])[ \t]+(?=\r\n|$)/g, '');
const trimLineStarts = replacing(/(?<=^|\n)[ \t]+/g, '');
const collapseRuns = replacing(/[ \t]{2,}|\t/g, ' ');

export const bodyText = memo((body: Body): Octets => bytesToOctets(joinBytes(bodyToChunks(body))));
const relaxed: Rewrite = (text) => trimLineEnds(collapseRuns(text));

export const bodySteps = (form: BodyForm): BodySteps => ({
  start: same,
  dots: same,
  whitespace: form === 'simple' ? same : relaxed,
  // The relaxed form of an empty body is empty.
  end: (text) => (form === 'simple' || withoutLineEnds(text) ? withOneCrlf(text) : ''),
  lineEnd: CRLF,
  ending: '',
  encode: same,
});

export function writeBody(body: Body, steps: BodySteps): Uint8Array {
  const text = steps.end(steps.whitespace(steps.dots(steps.start(bodyText(body)))));
  const ended = steps.lineEnd === CRLF ? text : text.replaceAll(CRLF, steps.lineEnd);
  return octetsToBytes(steps.encode(ended + steps.ending));
}

const START = 'body-wrong-start';
const BLOCK_SIZES = [64, 512, 1024, 4096];
const BUFFER_SIZES = [256, 512, 1024, 2048, 4096, 8192, 16_384, 32_768, 65_536];

/** What a signer may have hashed in front of the body, or in its place. */
export interface BeforeBody {
  /** The fields that the signer saw, and the empty line after them. */
  header: Octets;
  /** The input of the header hash. */
  hashedHeader: Octets;
  /** The body without its transfer encoding. Null unless the header is known to have been signed with that encoding. */
  decoded: (() => Octets) | null;
}

function startAxis(before: BeforeBody | null): Axis<BodySteps> {
  const after = (prefix: Octets) => ({ start: (text: Octets) => prefix + text });
  const axis: Axis<BodySteps> = [
    choice(1, START, 'the body starts with the empty line that ends the header', after(CRLF)),
    choice(2, START, 'the body starts with the CRLF of the last field', after(CRLF + CRLF)),
    choice(2, START, 'the body starts one octet early', after('\n')),
    choice(2, START, 'empty lines at the start are dropped', { start: replacing(/^(?:\r\n)+/, '') }),
    choice(2, START, 'white space at the start is dropped', { start: replacing(/^[ \t\r\n]+/, '') }),
  ];
  if (!before) return axis;
  axis.push(
    choice(1, START, 'the whole message is hashed, header and all', after(before.header)),
    choice(1, START, 'the hash is not reset after the header', after(before.hashedHeader)),
  );
  if (before.decoded)
    axis.push(choice(1, 'body-wrong-encoding', 'the transfer encoding is undone', { start: before.decoded }));
  return axis;
}

const WSP = 'body-wrong-wsp';
const whitespaceAxis = (form: BodyForm): Axis<BodySteps> => [
  form === 'simple'
    ? choice(0, 'body-relaxed', 'white space is collapsed, as in DKIM1’s relaxed form', { whitespace: relaxed })
    : choice(0, 'body-simple', 'white space is kept, as in the simple form', { whitespace: same }),
  choice(1, WSP, 'white space is trimmed from the end of each line', { whitespace: trimLineEnds }),
  choice(1, WSP, 'white space is trimmed from both ends of each line', {
    whitespace: (text: Octets) => trimLineStarts(trimLineEnds(text)),
  }),
  choice(form === 'simple' ? 2 : 1, WSP, 'white space is collapsed, and trimmed from both ends of each line', {
    whitespace: (text: Octets) => trimLineStarts(relaxed(text)),
  }),
  choice(2, WSP, 'white space is trimmed from the start of each line', { whitespace: trimLineStarts }),
  choice(2, WSP, 'tabs become spaces', { whitespace: replacing(/\t/g, ' ') }),
  choice(2, WSP, 'all white space is deleted', { whitespace: replacing(/[ \t]+/g, '') }),
  choice(2, WSP, 'runs of white space are collapsed', { whitespace: collapseRuns }),
  choice(2, WSP, 'lines of white space are emptied', { whitespace: replacing(/(?<=^|\n)[ \t]+(?=\r\n)/g, '') }),
  choice(2, WSP, 'every empty line is dropped', { whitespace: replacing(/(?<=^|\n)\r\n/g, '') }),
  choice(2, WSP, 'each run of empty lines becomes one', { whitespace: replacing(/(?<=\n\r\n)(?:\r\n)+/g, '') }),
  choice(2, WSP, 'a form feed, a vertical tab or a bare CR or LF ends a line', {
    whitespace: replacing(/[\f\v\x1c-\x1e]|\r(?!\n)|(?<!\r)\n|\xe2\x80[\xa8\xa9]/g, CRLF),
  }),
  choice(2, WSP, 'the octet 85 ends a line', { whitespace: replacing(/[\f\v\x1c-\x1e\x85]/g, CRLF) }),
];

const END = 'body-wrong-end';
const END_AXIS: Axis<BodySteps> = [
  choice(0, 'body-not-hashed', 'nothing is hashed', { end: () => '' }),
  choice(0, 'body-not-hashed', 'only one CRLF is hashed', { end: () => CRLF }),
  choice(0, 'body-trailing-lines-kept', 'the empty lines at the end are hashed', { end: same }),
  choice(0, 'body-no-final-crlf', 'the last CRLF is left off', { end: withoutLineEnds }),
  choice(1, END, 'a CRLF is added to a body that already ends in one', { end: same, ending: CRLF }),
  choice(1, END, 'one empty line is left at the end', { ending: CRLF }),
  choice(1, END, 'all white space at the end is dropped before the last CRLF', {
    end: (text: Octets) => withoutWhitespace(text) + CRLF,
  }),
  choice(1, END, 'lines of white space at the end count as empty', {
    end: (text: Octets) => withOneCrlf(text.slice(0, (text + CRLF).indexOf(CRLF, withoutWhitespace(text).length))),
  }),
  choice(2, END, 'all white space at the end is dropped, the last CRLF too', { end: withoutWhitespace }),
  choice(2, END, 'only one empty line is dropped from the end', { end: replacing(/(?<=\n)\r\n$/, '') }),
  choice(2, END, 'the last CRLF is left off, and empty lines before it are kept', { end: replacing(/\r\n$/, '') }),
  choice(2, END, 'the body ends in CR CR LF', { end: withoutLineEnds, ending: '\r\r\n' }),
  choice(2, END, 'the dot that ends SMTP data is hashed too', { end: same, ending: `.${CRLF}` }),
  choice(2, END, 'a NUL octet follows the body', { ending: '\0' }),
  choice(2, END, 'the body stops at its first NUL octet', {
    end: (text: Octets) => withOneCrlf(text.replace(/\0.*/s, '')),
  }),
  choice(2, END, 'the body’s length is counted in characters, not octets', {
    end: (text: Octets) => withOneCrlf(text).slice(0, withOneCrlf(text).replace(/[\x80-\xbf]/g, '').length),
  }),
  ...BLOCK_SIZES.map((size) =>
    choice<BodySteps>(2, END, `only whole blocks of ${withCommas(size)} octets are hashed`, {
      end: (text) => withOneCrlf(text).slice(0, withOneCrlf(text).length - (withOneCrlf(text).length % size)),
    }),
  ),
  ...BUFFER_SIZES.map((size) =>
    choice<BodySteps>(2, END, `only the first ${withCommas(size)} octets are hashed`, {
      end: (text) => withOneCrlf(text).slice(0, size),
    }),
  ),
];

const LF = 'body-lf-endings';
const LINE_END_AXIS: Axis<BodySteps> = [
  choice(0, LF, 'lines end in LF', { lineEnd: '\n' }),
  choice(0, LF, 'lines end in LF and one CRLF is added', { lineEnd: '\n', end: same, ending: CRLF }),
  choice(0, LF, 'lines end in LF, and empty ones at the end are kept', { lineEnd: '\n', end: same }),
  choice(0, LF, 'all lines but the last end in LF', { lineEnd: '\n', end: withoutLineEnds, ending: CRLF }),
  choice(1, 'body-wrong-endings', 'lines end in CR CR LF', { lineEnd: '\r\r\n' }),
  choice(2, 'body-wrong-endings', 'all lines but the last end in CR CR LF', {
    lineEnd: '\r\r\n',
    end: withoutLineEnds,
    ending: CRLF,
  }),
  choice(2, 'body-wrong-endings', 'line ends are left out', { lineEnd: '' }),
  choice(2, 'body-wrong-endings', 'only the last line has a line end', { lineEnd: '', ending: CRLF }),
];

const DOTS_AXIS: Axis<BodySteps> = [
  choice(0, 'body-dot-stuffed', 'leading dots are doubled, as on the SMTP wire', {
    dots: replacing(/(?<=^|\n)\./g, '..'),
  }),
  choice(1, 'body-dots-removed', 'a leading dot is taken off each line', { dots: replacing(/(?<=^|\n)\./g, '') }),
  choice(2, 'body-dots-removed', 'two leading dots become one', { dots: replacing(/(?<=^|\n)\.\./g, '.') }),
  choice(2, END, 'the body stops at a line that is only a dot', { dots: replacing(/(?<=^|\n)\.\r\n.*/s, '') }),
];

export const bodyAxes = (form: BodyForm, before: BeforeBody | null = null): Axis<BodySteps>[] => [
  END_AXIS,
  whitespaceAxis(form),
  LINE_END_AXIS,
  DOTS_AXIS,
  startAxis(before),
  encodingAxis('body-wrong-encoding', 'body-wrong-encoding'),
];
