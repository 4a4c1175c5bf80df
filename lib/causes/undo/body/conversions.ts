// Undoes changes that apply to the whole of a part's text, such as escaping or a change of charset.
import { bytesToOctets, bytesToText, isAscii, type Octets, octetsToBytes } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import { mediaType, typeParameter } from '../../../mail/mime.ts';
import type { Choices } from '../../search/choices.ts';
import { type Change, type EarlierText, type Guess, orUnchanged, type Undo, undoInTurn } from '../change.ts';
import { encodeText } from '../charset.ts';
import { joinedLines } from '../long-lines.ts';
import type { PartContext } from './context.ts';
import { withoutRedirects } from './links.ts';

const LEGACY_CHARSETS = ['iso-8859-1', 'iso-8859-15', 'iso-8859-2', 'windows-1251', 'koi8-r'];
const LONGEST_CONVERTED = 262_144;

function joined(text: Octets, { name }: PartContext): Guess[] {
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

/**
 * UTF-8 text with another charset's label was converted by copying. If it is labelled UTF-8, a relay may have converted
 * it.
 */
function inEarlierCharset(text: Octets, fields: readonly Field[], context: PartContext): Guess[] {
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
  const isLikelyByList = context.isWholeBody && context.hasListFields;
  return (text.length > LONGEST_CONVERTED ? [] : LEGACY_CHARSETS).flatMap((charset, index) => {
    const sentence = `The text of ${context.name} was converted from ${charset} to UTF-8`;
    return guess(charset, (isLikelyByList ? 3 : 8) + Math.min(index, 2), { code: 'body-reencoded', sentence, charset });
  });
}

type Guesser = (text: Octets) => Guess[];

function guesserToUndo(guesser: Guesser, context: PartContext): Undo {
  return (text) => {
    const guesses = guesser(text).map((guess) => ({ ...guess, cost: Math.max(guess.cost, context.leastCost) }));
    context.charge(text.length * (0.25 + guesses.length));
    return orUnchanged(text, guesses);
  };
}

/** A part's text with any mix of these changes undone. */
export function undoConversions(text: Octets, fields: readonly Field[], context: PartContext): Choices<EarlierText> {
  const isHtml = mediaType(fields) === 'text/html';
  const guessers: Guesser[] = [
    (current) => joined(current, context),
    unstuffed,
    unescapedFrom,
    (current) => withoutRedirects(current, isHtml, context.name),
    (current) => inEarlierCharset(current, fields, context),
  ];
  const steps = guessers.map((guesser) => guesserToUndo(guesser, context));
  return undoInTurn(text, steps);
}
