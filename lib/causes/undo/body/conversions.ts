// Changes that run through the whole of a part's text, and that leave marks in it.
import { bytesToOctets, bytesToText, isAscii, type Octets, octetsToBytes } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import { mediaType, typeParameter } from '../../../mail/mime.ts';
import type { Choices } from '../../search/choices.ts';
import { type Change, type Earlier, type Guess, orAsItIs, undoInTurn } from '../change.ts';
import { encodeText } from '../charset.ts';
import { joinedLines } from '../long-lines.ts';
import type { Place } from './context.ts';
import { withoutRedirects } from './links.ts';

const LEGACY_CHARSETS = ['iso-8859-1', 'iso-8859-15', 'iso-8859-2', 'windows-1251', 'koi8-r'];
const LONGEST_CONVERTED = 262_144;

function joined(text: Octets, { name }: Place): Guess[] {
  const change: Change = { code: 'body-line-wrapped', sentence: `A line of ${name} was broken near 998 octets` };
  return joinedLines(text).map((guess) => ({ ...guess, change }));
}

function unescapedFrom(text: Octets): Guess[] {
  if (!text.includes('>From ')) return [];
  const change: Change = { code: 'body-mbox-escaped', sentence: '“>” was put before lines that start with “From ”' };
  return [/(?<=^|\n)>(?=From )/g, /(?<=^|\n)>(?=>*From )/g].map((mark, index) => ({
    cost: index - 1,
    text: text.replace(mark, ''),
    change,
  }));
}

function unstuffed(text: Octets): Guess[] {
  if (!text.startsWith('..') && !text.includes('\n..')) return [];
  const change: Change = { code: 'body-dot-stuffed', sentence: 'Leading dots were doubled' };
  return [{ cost: 3, text: text.replace(/(?<=^|\n)\.(?=\.)/g, ''), change }];
}

/** UTF-8 under another charset's label comes of copying the text. Under its own label, a relay may have converted it. */
function inEarlierCharset(text: Octets, fields: readonly Field[], place: Place): Guess[] {
  const declared = typeParameter(fields, 'charset')?.toLowerCase();
  const unicode = !declared || isAscii(text) ? null : bytesToText(octetsToBytes(text));
  if (!declared || unicode === null) return [];
  const guess = (charset: string, cost: number, change: Change): Guess[] => {
    const bytes = encodeText(unicode, charset);
    return bytes ? [{ cost, text: bytesToOctets(bytes), change }] : [];
  };
  if (!/^utf-?8$/.test(declared))
    return guess(declared, -1, {
      code: 'body-charset-changed',
      sentence: `The text was converted from ${declared} to UTF-8`,
    });
  const isListsWork = place.isWholeBody && place.hasListFields;
  return (text.length > LONGEST_CONVERTED ? [] : LEGACY_CHARSETS).flatMap((charset, index) => {
    const sentence = `The text of ${place.name} was converted from ${charset} to UTF-8`;
    return guess(charset, (isListsWork ? 3 : 8) + Math.min(index, 2), { code: 'body-reencoded', sentence, charset });
  });
}

/** A part's text with any mix of these undone. */
export function unconverted(text: Octets, fields: readonly Field[], place: Place): Choices<Earlier> {
  const isHtml = mediaType(fields) === 'text/html';
  const guessers = [
    (current: Octets) => joined(current, place),
    unstuffed,
    unescapedFrom,
    (current: Octets) => withoutRedirects(current, isHtml, place.name),
    (current: Octets) => inEarlierCharset(current, fields, place),
  ];
  const steps = guessers.map((guess) => (current: Octets) => {
    const guesses = guess(current).map((found) => ({ ...found, cost: Math.max(found.cost, place.leastCost) }));
    place.charge(current.length * (0.25 + guesses.length));
    return orAsItIs(current, guesses);
  });
  return undoInTurn(text, steps);
}
