// The types and helpers for undoing a change. Leaving the text unchanged costs 0, so a guess with a negative cost is
// tried before that.
import type { Octets } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { listed, quoted } from '../../base/words.ts';
import type { Field } from '../../mail/message.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { type Choices, flatMap, map, only, ranked } from '../search/choices.ts';

export interface AddedPart {
  part: { fields: readonly Field[]; content: Octets };
  /** Above or below the author's parts, or as an alternative that a mail program may show in their place. */
  place: 'top' | 'end' | 'alternative';
}

/** One thing that was done to a message after it was signed. */
export interface Change {
  code: DiagnosisCode;
  /** Without a full stop: "List-Id was added". */
  sentence: string;
  /** The name of the header field that it is about. */
  field?: string;
  /** For text that was added to the body or to a part: where. */
  place?: 'top' | 'end';
  addedParts?: AddedPart[];
  /** For text that was added inside a part: that text. */
  addedText?: Octets;
  /** For a part that was encoded: it had no transfer encoding before. */
  wasUnencoded?: boolean;
  /** For converted text: the charset that it was in. */
  charset?: string;
  /** Only the number of line ends at the end of a part was changed. */
  isOnlyFinalLineEnds?: boolean;
}

/** Text as it may have been, and the changes that would have turned it into the received text. */
export interface EarlierText {
  text: Octets;
  changes: Change[];
}

export interface Guess {
  cost: number;
  text: Octets;
  change: Change | null;
}

/** Undoes one kind of change. Its choices include the text as it is. */
export type Undo = (text: Octets) => Choices<EarlierText>;

/** The guesses and the unchanged text, cheapest first. Of guesses with the same text, only the cheapest is kept. */
export function orUnchanged(text: Octets, guesses: readonly Guess[]): Choices<EarlierText> {
  const options = new Map([[text, { cost: 0, value: { text, changes: [] as Change[] } }]]);
  for (const guess of guesses.toSorted((a, b) => a.cost - b.cost)) {
    const value = { text: guess.text, changes: guess.change ? [guess.change] : [] };
    if (!options.has(guess.text)) options.set(guess.text, { cost: guess.cost, value });
  }
  return ranked([...options.values()]);
}

/** Applies a further step to each earlier text, and keeps the changes of both steps. */
export const thenUndo = (choices: Choices<EarlierText>, undo: Undo): Choices<EarlierText> =>
  flatMap(choices, (first) =>
    map(undo(first.text), ({ text, changes }) => ({ text, changes: [...first.changes, ...changes] })),
  );

export const undoInTurn = (text: Octets, steps: readonly Undo[]): Choices<EarlierText> =>
  steps.reduce(thenUndo, only<EarlierText>({ text, changes: [] }));

/** Text from the message, escaped, shortened and quoted for use in a sentence. */
export const excerpt = (text: Octets, most = 40): string => quoted(visibleOctets(text.slice(0, 4 * most)), most);

export const isOnlyWhitespace = (text: Octets): boolean => !/[^ \t\r\n]/.test(text);

export const fieldsOf = (changes: readonly Change[]): string[] => [
  ...new Set(changes.flatMap(({ field }) => field ?? [])),
];

/** The sentences for changes of one kind. Added fields share one. */
export function sentencesOf(changes: readonly Change[]): string[] {
  if (!changes.length) return [];
  if (changes.some(({ code }) => code !== 'header-field-added'))
    return [...new Set(changes.map(({ sentence }) => sentence))];
  const names = fieldsOf(changes);
  return [`${listed(names, 16)} ${names.length > 1 ? 'were' : 'was'} added`];
}
