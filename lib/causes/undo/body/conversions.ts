// Undoes changes that apply to the whole of a part's text, such as escaping or a change of charset.
import type { Octets } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import type { Choices } from '../../search/choices.ts';
import { type Change, type EarlierText, type Guess, orUnchanged, type Undo, undoInTurn } from '../change.ts';
import { joinedLines } from '../long-lines.ts';
import { inOtherCharsets } from './charsets.ts';
import type { PartContext } from './context.ts';
import { withoutRedirects } from './links.ts';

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
  const redirects: Guesser = (current) => withoutRedirects(current, isHtml, context.name);
  const guessers: Guesser[] = [
    (current) => joined(current, context),
    unstuffed,
    unescapedFrom,
    // Twice, because a second gateway redirects the links of the first.
    redirects,
    redirects,
    (current) => inOtherCharsets(current, fields, context),
  ];
  const steps = guessers.map((guesser) => guesserToUndo(guesser, context));
  return undoInTurn(text, steps);
}
