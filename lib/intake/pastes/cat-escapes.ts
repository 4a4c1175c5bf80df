// `cat -v` writes "^" before a control character, and "M-" for an octet's top bit. It leaves a real "M-" as it is.
import type { Octets } from '../../base/octets.ts';
import { replaceEach } from '../replace-each.ts';

const HIGH = String.raw`M-(?:\^[?-_]|[ -~])`;
const CONTINUATION = String.raw`M-(?:\^[@-_]|[ -?])`;
const IN_UTF_8 = `M-[B-t](?=${CONTINUATION})|(?<=${HIGH})${CONTINUATION}`;
// After a capital it is more likely the end of a word, as in "DKIM-Signature".
const ALONE = `(?<![A-Z])${HIGH}|(?<=${HIGH})${HIGH}`;

export const withCrRestored = (text: Octets): Octets => replaceEach(text, /\^M\n/g, () => '\r\n');

function restore(text: Octets, highOctets: string): Octets {
  return replaceEach(withCrRestored(text), new RegExp(String.raw`\^I|(?=M-)(?:${highOctets})`, 'g'), ([shown]) => {
    if (shown === '^I') return '\t';
    const last = shown.charCodeAt(shown.length - 1);
    const isControl = shown.length === 4;
    return String.fromCharCode(0x80 | (isControl ? last ^ 0x40 : last));
  });
}

/** The ways to undo it, the likeliest first. */
export const FROM_CAT = [IN_UTF_8, `${IN_UTF_8}|${ALONE}`, HIGH].map(
  (highOctets) => (text: Octets) => restore(text, highOctets),
);
