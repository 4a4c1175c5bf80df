// The reasons that are shown directly under the verdict.
import { blameFor, hasDiagnosis } from './blame.ts';
import { fieldIdOf } from './check-names.ts';
import type { Report } from './schema.ts';
import { alternativesOf, changesOf } from './why.ts';

const MOST_REASONS = 3;
const SEARCHING = 'Looking for the cause…';
export const MISMATCH = /^(?:header-mismatch|body-mismatch|signature-incorrect|no-.*-group)$/;

export interface Reason {
  /** A hint is no proof, and is never worded as one. */
  lead: 'Why' | 'Hint';
  text: string;
  /** The check whose diagnosis it opens. */
  check?: string | undefined;
}

function diagnosisReason(diagnosis: Report['diagnoses'][number], report: Report): Reason {
  const { title, explanation, blame, checks, changes } = diagnosis;
  const [, second] = blameFor(report, checks[0])?.suspects ?? [];
  // The explanation of a change already says when it was made.
  const sentence = changes.length
    ? explanation
    : `${blame}: ${title.replace(/^[A-Z](?=[a-z ])(?!d25519)/, (letter) => letter.toLowerCase())}. ${explanation}`;
  const hasAlternative = second && alternativesOf(diagnosis, report).some((other) => other.blame !== blame);
  return {
    lead: 'Why',
    text: hasAlternative ? `${sentence} Less likely, it was ${second.name}.` : sentence,
    check: checks[0],
  };
}

/** One headline for each hop that changed the message, then the other diagnoses. */
function provenReasons(report: Report): Reason[] {
  const headlines = report.unsignedChanges.map((hop, index): Reason => {
    // If there is only one change, the headline has room to describe it.
    const sentences = changesOf(index, report).flatMap((diagnosis) => diagnosis.changes);
    return {
      lead: 'Why',
      text: sentences.length === 1 ? `${hop.headline} ${sentences[0]}` : hop.headline,
      check: hop.checks[0],
    };
  });
  const others = report.diagnoses.filter(({ sameAs, unsignedChange }) => !sameAs && unsignedChange === null);
  const all = [...headlines, ...others.map((diagnosis) => diagnosisReason(diagnosis, report))];
  const rank = ({ check = '' }: Reason) => report.blame.findIndex(({ checks }) => checks.includes(check));
  return all.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_REASONS);
}

function hintReason({ hints, hintChecks, cancelled }: NonNullable<Report['unexplained']>, check: string): Reason {
  const hint = hints.find((_, index) => hintChecks[index]?.includes(check)) ?? hints[0] ?? '';
  return {
    lead: 'Hint',
    text: `${cancelled ? 'The search was cancelled.' : 'No known mistake matches.'} ${hint}`,
    check,
  };
}

/** For mail that has only DKIM1 signatures. A failed one is explained even if another passes. */
function dkim1Reasons(report: Report, proven: Reason[], searching: boolean): Reason[] {
  const { unexplained, dkim1, unusableKeys } = report;
  const [check] = unexplained?.checks ?? [];
  if (unexplained && check) return [...proven, hintReason(unexplained, check)];
  const failed = dkim1.find(({ result }) => result !== 'pass' && result !== 'incomplete');
  if (proven.length || !failed) return proven;
  if (searching && (failed.header === 'fail' || failed.body.state === 'fail'))
    return [{ lead: 'Why', text: SEARCHING }];
  const hint = unusableKeys.find(({ name }) => name === failed.keyName)?.hint;
  const why: Reason = {
    lead: 'Why',
    text: `The DKIM1 signature of ${failed.domain} does not pass: ${failed.message}.`,
  };
  return hint ? [why, { lead: 'Hint', text: hint }] : [why];
}

function isDiagnosed({ code, location }: Report['problems'][number], report: Report): boolean {
  const { diagnoses, fromNote } = report;
  const entry = blameFor(report, location);
  if (/^m\d+\.r\b/.test(location)) return entry !== undefined && hasDiagnosis(entry, report);
  if (code === 'from-not-authentic') return fromNote?.isProven ?? false;
  const ofSameField = diagnoses.filter(({ checks }) =>
    checks.some((check) => fieldIdOf(check) === fieldIdOf(location)),
  );
  if (MISMATCH.test(code) || code.startsWith('key')) return ofSameField.length > 0;
  // A DKIM2 field that was turned into encoded words cannot even be read.
  return code.includes('syntax') && ofSameField.some((diagnosis) => diagnosis.code === 'header-reencoded');
}

/** The deciding problem's cause first, then the other diagnoses. `searching` says that those are still to come. */
export function reasons(report: Report, searching: boolean): Reason[] {
  const { unexplained, problems, result, fromNote, unusableKeys } = report;
  const proven = provenReasons(report);
  if (result === 'none') return dkim1Reasons(report, proven, searching);
  const [deciding] = problems;
  if (!deciding) return proven;
  if (fromNote) proven.push({ lead: fromNote.isProven ? 'Why' : 'Hint', text: fromNote.sentence });

  const { code, location, keyName, detail } = deciding;
  const isMismatch = MISMATCH.test(code);
  if (isMismatch && unexplained && (!proven.length || unexplained.checks.includes(location)))
    return [hintReason(unexplained, location), ...proven];
  if (isDiagnosed(deciding, report)) return proven;
  const keyHint = unusableKeys.find(({ name }) => name === keyName)?.hint;
  const hints: Reason[] = keyHint ? [{ lead: 'Hint', text: keyHint }] : [];
  return [{ lead: 'Why', text: isMismatch && searching ? SEARCHING : detail }, ...hints, ...proven];
}
