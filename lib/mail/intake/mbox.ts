import type { Octets } from '../../base/octets.ts';
import { startsField } from '../message.ts';
import { isMboxSeparator } from './landmarks.ts';

/** The messages of an mbox, each with its `From ` line and still escaped. Empty unless the lines are an mbox. */
export function splitMbox(lines: readonly Octets[]): Octets[][] {
  if (!isMboxSeparator(lines[0])) return [];
  const starts = [0];
  for (let index = 1; index < lines.length; index++) {
    if (lines[index - 1] === '' && isMboxSeparator(lines[index]) && startsField(lines[index + 1] ?? ''))
      starts.push(index);
  }
  return starts.map((start, index) => lines.slice(start, starts[index + 1]));
}

/** Without the `From ` line before it and the empty line after it. */
export const mboxContent = (lines: readonly Octets[]): Octets[] => lines.slice(1, lines.at(-1) === '' ? -1 : undefined);

/** The two ways of undoing the escaping of "From ": mboxrd's, then mboxo's. */
export const MBOX_ESCAPES = [/^>(?=>*From )/, /^>(?=From )/] as const;

export const unescapeMbox = (lines: readonly Octets[], pattern: RegExp): Octets[] =>
  lines.map((line) => line.replace(pattern, ''));
