// Apart from the rest of the report, so that the page's first load can use them.
import type { Result, State } from '../dkim2/problems.ts';

export const stateWord = (state: State | Result): string => (state === 'unchecked' ? 'not checked' : state);

/** `m2`, for `m2.body`. */
export const subjectOf = (location: string): string => location.split('.', 1)[0] ?? '';
