// The axes of a field's value in a header hash: what counts as white space, and what is done to it.
import { lowerAscii, type Octets, octetsToText, textToOctets } from '../../base/octets.ts';
import { trimSpan, unfold } from '../../base/whitespace.ts';
import { decodeEncodedWords } from '../../mail/encoded-words.ts';
import { type Axis, choice } from './axes.ts';

type Rewrite = (value: Octets) => Octets;

/** The steps from a value as written to the value that is hashed, in order. */
export interface ValueForm {
  unfold: Rewrite;
  /** Turns whatever else counts as white space into spaces. */
  spaces: Rewrite;
  runs: Rewrite;
  /** `written` is the value before any step. */
  trim(value: Octets, written: Octets): Octets;
  content: Rewrite;
}

const same: Rewrite = (value) => value;
const trimmedSpan = (value: Octets) => trimSpan(value, { start: 0, end: value.length });
const trimStart: Rewrite = (value) => value.slice(trimmedSpan(value).start);
const trimEnd: Rewrite = (value) => value.slice(0, trimmedSpan(value).end);
const trimBoth: Rewrite = (value) => trimEnd(trimStart(value));

export const RELAXED_VALUE: ValueForm = {
  unfold,
  spaces: same,
  runs: (value) => value.replace(/[ \t]{2,}|\t/g, ' '),
  trim: trimBoth,
  content: same,
};

/** DKIM1's simple form. */
export const VALUE_AS_WRITTEN: ValueForm = { unfold: same, spaces: same, runs: same, trim: same, content: same };

export const writeValue = (written: Octets, form: ValueForm): Octets =>
  form.content(form.trim(form.runs(form.spaces(form.unfold(written))), written));

const CODE = 'header-wrong-wsp';
const replacing =
  (pattern: RegExp, replacement: string): Rewrite =>
  (value) =>
    value.replace(pattern, replacement);

/** Trims more than SP and HTAB, as the `trim` of most languages does. */
const trimming = (isSpace: RegExp) => (value: Octets) => {
  let [start, end] = [0, value.length];
  while (start < end && isSpace.test(value.charAt(start))) start++;
  while (start < end && isSpace.test(value.charAt(end - 1))) end--;
  return value.slice(start, end);
};

export const VALUE_AXES: Axis<ValueForm>[] = [
  [
    choice(1, CODE, 'folds are kept', { unfold: same }),
    choice(1, CODE, 'unfolding also deletes the white space after each CRLF', {
      unfold: replacing(/\r\n[ \t]+/g, ''),
    }),
    choice(1, CODE, 'only the first line of a folded field is taken', { unfold: replacing(/\r\n.*/s, '') }),
    choice(2, CODE, 'unfolding also deletes one space or tab after each CRLF', { unfold: replacing(/\r\n[ \t]/g, '') }),
    choice(2, CODE, 'each line of a folded field is trimmed, and they are joined with nothing between', {
      unfold: (value: Octets) => value.split('\r\n').map(trimBoth).join(''),
    }),
    choice(2, CODE, 'unfolding deletes the LF and leaves the CR', { unfold: replacing(/\n/g, '') }),
    choice(2, CODE, 'unfolding deletes the CR and leaves the LF', { unfold: replacing(/\r/g, '') }),
    choice(2, CODE, 'only the first fold of a field is undone', { unfold: replacing(/\r\n/, '') }),
  ],
  [
    choice(1, CODE, 'the octet A0 counts as white space', { spaces: replacing(/[\xa0\f\v]/g, ' ') }),
    choice(2, CODE, 'the octets 85 and A0 count as white space', { spaces: replacing(/[\x85\xa0\f\v]/g, ' ') }),
    choice(2, CODE, 'Unicode spaces count as white space', {
      spaces: replacing(/\xc2[\x85\xa0]|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe3\x80\x80/g, ' '),
    }),
    choice(2, CODE, 'form feeds and vertical tabs count as white space', { spaces: replacing(/[\f\v]/g, ' ') }),
  ],
  [
    choice(0, 'header-all-wsp-removed', 'all white space is deleted from the values', {
      runs: replacing(/[ \t]+/g, ''),
    }),
    choice(1, CODE, 'runs of white space are kept', { runs: same }),
    choice(1, CODE, 'only runs of spaces are collapsed, and tabs are kept', { runs: replacing(/ {2,}/g, ' ') }),
    choice(1, CODE, 'each fold becomes one space, and other runs of white space are kept', {
      unfold: replacing(/\r\n[ \t]+/g, ' '),
      runs: same,
    }),
    choice(2, CODE, 'each line of a folded field is trimmed, and other runs of white space are kept', {
      unfold: (value: Octets) => value.split('\r\n').map(trimBoth).join(' '),
      runs: same,
    }),
    choice(2, CODE, 'a lone tab is kept', { runs: replacing(/[ \t]{2,}/g, ' ') }),
    choice(2, CODE, 'a run is cut to its first space or tab', { runs: replacing(/([ \t])[ \t]+/g, '$1') }),
    choice(2, CODE, 'tabs become spaces, and runs are kept', { runs: replacing(/\t/g, ' ') }),
    choice(2, CODE, 'each pair of spaces becomes one, in a single pass', {
      runs: (value: Octets) => value.replaceAll('\t', ' ').replaceAll('  ', ' '),
    }),
    choice(2, CODE, 'only the first run of white space in a value is collapsed', {
      runs: (value: Octets) => trimBoth(value).replace(/[ \t]+/, ' '),
    }),
  ],
  [
    choice(0, 'header-fold-leading-space', 'a value folded straight after the colon keeps a leading space', {
      trim: (value: Octets, written: Octets) => (/^[ \t]*\r\n/.test(written) ? ' ' : '') + trimBoth(value),
    }),
    choice(1, CODE, 'white space at the end of a value is kept', { trim: trimStart }),
    choice(1, CODE, 'white space at the start of a value is kept', { trim: trimEnd }),
    choice(1, CODE, 'values are not trimmed', { trim: same }),
    choice(1, CODE, 'the octets 85 and A0 are trimmed from the ends of a value', {
      trim: trimming(/[ \t\f\v\x85\xa0]/),
    }),
    choice(2, CODE, 'Unicode spaces are trimmed from the ends of a value', {
      trim: (value: Octets) => textToOctets(octetsToText(value).trim()),
    }),
  ],
  [
    choice(1, 'header-wrong-case', 'values are put in lower case too', { content: lowerAscii }),
    choice(2, 'header-wrong-case', 'values are put in lower case too, as Unicode text', {
      content: (value: Octets) => textToOctets(octetsToText(value).toLowerCase()),
    }),
    choice(1, 'header-wrong-encoding', 'encoded words are decoded', { content: decodeEncodedWords }),
    choice(1, 'header-wrong-colon', 'each value is cut at its first colon', { content: replacing(/:.*/s, '') }),
    choice(2, 'header-wrong-colon', 'each value is cut at its first colon and space', {
      content: replacing(/: .*/s, ''),
    }),
    choice(2, 'header-wrong-colon', 'white space is deleted around every colon, not just the first', {
      content: replacing(/ ?: ?/g, ':'),
    }),
    choice(2, 'header-wrong-colon', 'the space after every colon is deleted, not just the first', {
      content: replacing(/: /g, ':'),
    }),
  ],
];
