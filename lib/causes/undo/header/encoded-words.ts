// Undoes the encoding, decoding or re-encoding of RFC 2047 encoded words.
import { isAscii, type Octets, textToOctets } from '../../../base/octets.ts';
import { collapse, trim, unfold } from '../../../base/whitespace.ts';
import { fieldValueToText } from '../../../mail/encoded-words.ts';
import type { Field } from '../../../mail/message.ts';
import { anyOf, type Choices, map, only } from '../../search/choices.ts';
import { type Change, type EarlierText, orUnchanged, thenUndo, type Undo } from '../change.ts';
import { asEncodedWords, type WordStyle } from './word-encoders.ts';

const ENCODED_WORD = /=\?([^?\s]{1,40})\?([qb])\?[^?\s]*\?=/i;
const LONGEST_REMADE = 600;

export const hasEncodedWord = (text: Octets): boolean => ENCODED_WORD.test(text);

/** A value with its encoded words turned into raw UTF-8. */
export const decodeWords = (value: Octets): Octets => textToOctets(fieldValueToText(unfold(value)));

/** How these fields open their encoded words. An author's program writes them all alike. */
export function wordStyles(fields: readonly Field[]): WordStyle[] {
  const found = fields.flatMap(({ value }) => {
    const [, charset, letter] = ENCODED_WORD.exec(value) ?? [];
    return charset && letter ? { charset, letter } : [];
  });
  return found.slice(0, 4);
}

const change = (name: string, what: string): Change => ({
  code: 'header-reencoded',
  sentence: `${name} ${what}`,
  field: name,
});

/**
 * Guesses that a relay encoded a plain value. That is likely if it is all ASCII, which authors have no need to encode.
 */
export function undoWordEncoding(name: string): Undo {
  return (text) => {
    if (!hasEncodedWord(text)) return orUnchanged(text, []);
    const plain = decodeWords(text);
    const guess = { cost: isAscii(plain) ? -1 : 3, text: plain, change: change(name, 'was turned into encoded words') };
    return orUnchanged(text, [guess]);
  };
}

const spaced = (text: Octets): Octets => ` ${trim(collapse(text))} `;

/** If the earlier value still stands beside its tags as it was written, nothing was re-encoded. */
function withoutNeedlessReencoding(earlier: EarlierText, received: Octets): EarlierText {
  if (earlier.text === received) return { text: received, changes: [] };
  const others = earlier.changes.filter(({ code }) => code !== 'header-reencoded');
  return others.length && spaced(received).includes(spaced(earlier.text)) ? { ...earlier, changes: others } : earlier;
}

/**
 * For a Subject or a display name: its encoded words were decoded, or made again.
 * `within` undoes what was done to the text while it was decoded.
 */
export function restoreEncodedWords(name: string, seen: readonly WordStyle[], within?: Undo): Undo {
  return (text) => {
    const wasEncoded = hasEncodedWord(text);
    const unchanged = only<EarlierText>({ text, changes: [] });
    if (text.length > LONGEST_REMADE) return unchanged;
    const lead = /^[ \t]*/.exec(text)?.[0] ?? '';
    const plain = trim(wasEncoded ? decodeWords(text) : unfold(text));
    const remade = change(name, wasEncoded ? 'had its encoded words made again' : 'had its encoded words decoded');
    const encode = (octets: Octets): Choices<EarlierText> =>
      map(asEncodedWords(fieldValueToText(octets), name.length + 2, seen), (words) => ({
        text: lead + words,
        changes: [remade],
      }));
    const leavePlain = (octets: Octets) =>
      only({ text: lead + octets, changes: [change(name, 'was turned into encoded words')] });
    const write: Undo = (octets) =>
      anyOf([
        { cost: isAscii(octets) ? 5 : 0, value: () => encode(octets) },
        ...(wasEncoded ? [{ cost: isAscii(octets) ? 0 : 2, value: () => leavePlain(octets) }] : []),
      ]);
    // Tags outside the encoded words have been tried already. Look inside only if a word starts or ends the text.
    const hidesAnEnd = /^\s*(?:[a-z]{1,4}:\s*)*=\?|\?=\s*$/i.test(text);
    const hidesATag = hidesAnEnd && /^\s*=\?/.test(text) && /^(?:[a-z]{1,4}: *)*\[/i.test(plain);
    const start = hidesAnEnd && within ? within(plain) : only<EarlierText>({ text: plain, changes: [] });
    return anyOf([
      { cost: hidesATag ? 3 : 0, value: () => unchanged },
      {
        cost: wasEncoded || !isAscii(text) ? 1.5 : 9,
        value: () => map(thenUndo(start, write), (earlier) => withoutNeedlessReencoding(earlier, text)),
      },
    ]);
  };
}
