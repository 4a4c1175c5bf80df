import { styleText } from 'node:util';
import { visibleText } from '../../base/visible.ts';
import type { TextStyle } from '../../report/text.ts';

const COLOURS = {
  pass: 'green',
  localpass: 'green',
  fail: 'red',
  permerror: 'yellow',
  temperror: 'yellow',
  unchecked: 'gray',
  incomplete: 'gray',
  none: 'gray',
  heading: 'bold',
} as const;

// Node leaves text plain when standard output is not a terminal, or NO_COLOR is set. Asking it each time is slow.
let hasColours: boolean | undefined;

export const paint: NonNullable<TextStyle['paint']> = (text, tone) => {
  hasColours ??= styleText('bold', 'x', { stream: process.stdout }) !== 'x';
  return hasColours ? styleText(COLOURS[tone], text, { stream: process.stdout }) : text;
};

/** One line on standard error. File names and mail can hold terminal escapes, so control characters are escaped. */
export function warn(message: string): void {
  process.stderr.write(`dkim2-debugger: ${visibleText(message.replace(/\s*\n\s*/g, ' '))}\n`);
}

/** JSON in which control and bidi characters are escapes, as a terminal needs. */
export function toJson(value: unknown): string {
  const escaped = (text: string) =>
    text
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join('');
  return JSON.stringify(value, null, 2).replace(/[\x7f-\x9f\p{Cf}]/gu, escaped);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${toJson(value)}\n`);
}
