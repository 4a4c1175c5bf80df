import type { CheckState, Result } from '../protocol/dkim2/problems.ts';
import { stateWord } from './check-names.ts';
import { otherFailuresNote } from './other-failures.ts';
import type { Report } from './schema.ts';
import { reportSections } from './sections.ts';
import { verdictLine, verdictPartsOf } from './verdict-line.ts';

export interface TextStyle {
  columns?: number;
  /** Colours a piece of text; `heading` is for section titles. */
  paint?(text: string, tone: CheckState | Result | 'heading'): string;
}

const LABEL_WIDTH = 12;

/** Breaks at spaces, and inside a word only when it is longer than a line. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = [...text];
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width);
    const line = rest.slice(0, space > 0 ? space : width).join('');
    lines.push(line.trimEnd());
    rest = rest.slice(space > 0 ? space + 1 : width);
  }
  return [...lines, rest.join('')];
}

/** Plain text, by default in the 72 columns of a mailing list. */
export function reportToText(report: Report, { columns = 72, paint = (text) => text }: TextStyle = {}): string {
  const indented = (text: string, indent: number) =>
    wrap(text, columns - indent).map((line) => ' '.repeat(indent) + line);
  const lines = wrap(verdictLine(report), columns).map((line) => paint(line, verdictPartsOf(report).tone));
  const otherFailures = otherFailuresNote(report);
  if (otherFailures) lines.push(...wrap(otherFailures, columns).map((line) => paint(line, 'fail')));
  for (const { title, entries } of reportSections(report)) {
    lines.push('', paint(title, 'heading'));
    for (const { state, text, details = [] } of entries) {
      const indent = state ? 2 + LABEL_WIDTH : 2;
      const [first = '', ...rest] = indented(text, indent);
      lines.push(
        state ? `  ${paint(stateWord(state).padEnd(LABEL_WIDTH), state)}${first.slice(indent)}` : first,
        ...rest,
      );
      // A hash fits the line only with the smaller indent.
      for (const detail of details) lines.push(...indented(detail, state ? 6 : 4));
    }
  }
  return `${lines.join('\n')}\n`;
}
