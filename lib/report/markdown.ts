import { stateWord } from './check-names.ts';
import { otherFailuresNote } from './other-failures.ts';
import type { Report } from './schema.ts';
import { reportSections } from './sections.ts';
import { hasOnlyDkim1 } from './summary.ts';
import { verdictLine } from './verdict-line.ts';

export function codeSpan(text: string): string {
  const longestRun = Math.max(0, ...[...text.matchAll(/`+/g)].map(([run]) => run.length));
  const ticks = '`'.repeat(longestRun + 1);
  return longestRun ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

const HARMLESS_CHARACTERS = /^[\p{L}\p{N}(“”‘’…=.,;)%/+'"-]*:?$/u;
const LINK_OR_LIST_MARKER = /www\.|^(?:[=+-]+|\d+[.)])$/i;

const isPlain = (word: string): boolean => HARMLESS_CHARACTERS.test(word) && !LINK_OR_LIST_MARKER.test(word);

/** Words that could be markup, a link or a mention become code spans. Backslashes would stop only markup. */
export function escapeMarkdown(text: string): string {
  return text
    .split(/ +/)
    .map((word) => (isPlain(word) ? word : codeSpan(word)))
    .join(' ');
}

/** For an issue tracker. */
export function reportToMarkdown(report: Report): string {
  const lines = [`**${hasOnlyDkim1(report) ? 'DKIM' : 'DKIM2'}:** ${codeSpan(verdictLine(report))}`];
  const otherFailures = otherFailuresNote(report);
  if (otherFailures) lines.push('', escapeMarkdown(otherFailures));
  for (const { title, entries } of reportSections(report)) {
    lines.push('', `### ${title}`, '');
    for (const { state, text, details = [] } of entries) {
      lines.push(
        `- ${state ? `**${stateWord(state)}** ` : ''}${escapeMarkdown(text)}`,
        ...details.map((detail) => `  - ${escapeMarkdown(detail)}`),
      );
    }
  }
  return `${lines.join('\n')}\n`;
}
