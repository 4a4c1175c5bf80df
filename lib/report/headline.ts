// What stands beside and directly under the verdict.
import { subjectOf } from './names.ts';
import type { Report } from './schema.ts';

const MOST_REASONS = 3;
export const MISMATCH = /^(?:header-mismatch|body-mismatch|signature-incorrect|no-.*-group)$/;

export interface Reason {
  /** A hint is no proof, and is never worded as one. */
  lead: 'Why' | 'Hint';
  text: string;
  /** The check whose diagnosis it opens. */
  check?: string | undefined;
}

function provenReasons({ diagnoses }: Report): Reason[] {
  return diagnoses
    .filter(({ sameAs }) => !sameAs)
    .slice(0, MOST_REASONS)
    .map(({ code, title, explanation, blame, checks }) => {
      const twin = diagnoses.find(
        (other) => other.sameAs === code && other.blame !== blame && other.checks.includes(checks[0] ?? ''),
      );
      const told = explanation.includes(blame) ? explanation : `${title} at ${blame}. ${explanation}`;
      return {
        lead: 'Why',
        text: twin ? `${told} The same octets result if it happened ${twin.blame}.` : told,
        check: checks[0],
      };
    });
}

/** The deciding problem's cause first, then the other diagnoses. `searching` says that those are still to come. */
export function reasons(report: Report, searching: boolean): Reason[] {
  const { diagnoses, unexplained, problems, result } = report;
  const proven = provenReasons(report);
  const [deciding] = problems;
  if (!deciding || result === 'none') return proven;
  const { code, location, detail } = deciding;
  const isMismatch = MISMATCH.test(code);
  if (isMismatch && unexplained && (!proven.length || unexplained.checks.includes(location))) {
    const hint =
      unexplained.hints.find((text) => text.startsWith(`The ${location.split('.')[1]}`)) ?? unexplained.hints[0];
    return [{ lead: 'Hint', text: `No known mistake matches. ${hint}`, check: location }, ...proven];
  }
  const isDiagnosed = code.startsWith('recipe')
    ? diagnoses.some((diagnosis) => diagnosis.code.startsWith('recipe'))
    : (isMismatch || code.startsWith('key')) &&
      diagnoses.some(({ checks }) => checks.some((check) => subjectOf(check) === subjectOf(location)));
  if (isDiagnosed) return proven;
  return [{ lead: 'Why', text: isMismatch && searching ? 'Trying the known mistakes…' : detail }, ...proven];
}
