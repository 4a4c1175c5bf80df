import { stateWord } from './check-names.ts';
import type { Report } from './schema.ts';
import { reportSections } from './sections.ts';
import { hasOnlyDkim1 } from './summary.ts';
import { verdictLine } from './verdict-line.ts';

export function codeSpan(text: string): string {
  const longestRun = Math.max(0, ...[...text.matchAll(/`+/g)].map(([run]) => run.length));
  const ticks = '`'.repeat(longestRun + 1);
  return longestRun ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

/** Words that could be markup, a link or a mention become code. Backslashes would not stop the last two. */
export function inert(text: string): string {
  const isPlain = (word: string) =>
    /^[\p{L}\p{N}(“”‘’…=.,;)%/+'"-]*:?$/u.test(word) && !/www\.|^(?:[=+-]+|\d+[.)])$/i.test(word);
  return text
    .split(/ +/)
    .map((word) => (isPlain(word) ? word : codeSpan(word)))
    .join(' ');
}

/** For an issue tracker. */
export function reportToMarkdown(report: Report): string {
  const lines = [`**${hasOnlyDkim1(report) ? 'DKIM' : 'DKIM2'}:** ${codeSpan(verdictLine(report))}`];
  for (const { title, entries } of reportSections(report)) {
    lines.push('', `### ${title}`, '');
    for (const { state, text, details = [] } of entries) {
      lines.push(
        `- ${state ? `**${stateWord(state)}** ` : ''}${inert(text)}`,
        ...details.map((detail) => `  - ${inert(detail)}`),
      );
    }
  }
  return `${lines.join('\n')}\n`;
}
