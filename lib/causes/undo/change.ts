// What every kind of undoing shares. Costs are relative to leaving the text as it is, which costs 0.
import type { Octets } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { listed, quoted } from '../../base/words.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { type Choices, flatMap, map, only, ranked } from '../search/choices.ts';

/** One thing that was done to a message after it was signed. */
export interface Change {
  code: DiagnosisCode;
  /** Without a full stop: "List-Id was added". */
  sentence: string;
  /** The name of the header field that it is about. */
  field?: string;
  /** For text that was added: what a person would call it. */
  addition?: 'a footer' | 'a banner';
  /** For converted text: the charset that it was in. */
  charset?: string;
  /** Only the number of line ends at the end of a part was changed. */
  isOfLastLineEnds?: boolean;
}

/** Text as it may have been, and the changes that would have made today's text of it. */
export interface Earlier {
  text: Octets;
  changes: Change[];
}

export interface Guess {
  cost: number;
  text: Octets;
  change: Change | null;
}

/** Undoes one kind of change. Its choices include the text as it is. */
export type Undo = (text: Octets) => Choices<Earlier>;

/** The text as it is, and each guess that differs from it and from the cheaper guesses. */
export function orAsItIs(text: Octets, guesses: readonly Guess[]): Choices<Earlier> {
  const options = new Map([[text, { cost: 0, value: { text, changes: [] as Change[] } }]]);
  for (const guess of guesses.toSorted((a, b) => a.cost - b.cost)) {
    const value = { text: guess.text, changes: guess.change ? [guess.change] : [] };
    if (!options.has(guess.text)) options.set(guess.text, { cost: guess.cost, value });
  }
  return ranked([...options.values()]);
}

/** Goes on from each earlier text, and keeps the changes of both steps. */
export const thenUndo = (choices: Choices<Earlier>, undo: Undo): Choices<Earlier> =>
  flatMap(choices, (first) =>
    map(undo(first.text), ({ text, changes }) => ({ text, changes: [...first.changes, ...changes] })),
  );

export const undoInTurn = (text: Octets, steps: readonly Undo[]): Choices<Earlier> =>
  steps.reduce(thenUndo, only<Earlier>({ text, changes: [] }));

/** Mail's own words, quoted for a sentence. */
export const excerpt = (text: Octets, most = 40): string => quoted(visibleOctets(text.slice(0, 4 * most)), most);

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
