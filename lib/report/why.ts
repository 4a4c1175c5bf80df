import { listed } from '../base/words.ts';
import { checkName } from './names.ts';
import type { Entry } from './outline-entry.ts';
import type { Report } from './schema.ts';

/** The section of the text and Markdown reports that gives the causes. */
export function whyEntries({ diagnoses, unexplained }: Report): Entry[] {
  const proven = diagnoses.map(({ code, title, explanation, blame, mend, section, sameAs }) =>
    sameAs
      ? { text: `Or, with the same octets: ${title} (${code}).` }
      : {
          text: `${title} (${code}).`,
          details: [explanation, `Where: ${blame}.`, `Mend: ${mend} (section ${section})`],
        },
  );
  if (!unexplained) return proven;
  const tried = `Tried without a match: ${listed(unexplained.tried, 99) || 'nothing'}.${unexplained.exhausted ? ' The search reached its limit of work.' : ''}`;
  return [
    ...proven,
    {
      text: `No known mistake explains the ${listed(unexplained.checks.map(checkName))}.`,
      details: [...unexplained.hints, tried],
    },
  ];
}
