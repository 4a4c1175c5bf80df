import { listed } from '../base/words.ts';
import { checkName } from './check-names.ts';
import type { AddedText } from './explanation-schema.ts';
import type { Report } from './schema.ts';
import type { Entry } from './section-types.ts';

type ReportDiagnosis = Report['diagnoses'][number];

export const ASK_FOR_COPY =
  'If something was lost on the way, such as a Bcc or Cc recipient, no search can guess it. The sender’s copy would show it: a copy from the Sent folder will do.';

/** The diagnoses under the headline of one of the report's `unsignedChanges`. */
export const changesOf = (hop: number, { diagnoses }: Report): ReportDiagnosis[] =>
  diagnoses.filter(({ unsignedChange }) => unsignedChange === hop);

/** The changes whose mend is shown: just one if several share a mend, and otherwise all. */
export function mendsOf(changes: readonly ReportDiagnosis[]): ReportDiagnosis[] {
  const shared = changes.find((one) => changes.some((other) => other !== one && other.mend === one.mend));
  return shared ? [shared] : [...changes];
}

// A mend may end in a record to publish. Nothing follows that, so that it can be copied.
const mendLine = ({ mend, section, record }: ReportDiagnosis): string =>
  `Mend: ${mend}${record ? '' : ` (section ${section})`}`;

const addedLines = ({ name, lines, isCut }: AddedText): string[] => [
  `It added ${name}:`,
  ...lines.map((line) => `> ${line}`),
  ...(isCut ? ['That is only its start. “dkim2-debugger diff” prints all of it.'] : []),
];

function hopEntry(
  { headline, checks, added }: Report['unsignedChanges'][number],
  changes: readonly ReportDiagnosis[],
): Entry {
  const details = [
    ...changes.flatMap(({ code, changes: sentences }) => sentences.map((sentence) => `- ${sentence} (${code})`)),
    ...added.flatMap(addedLines),
    `That broke the ${listed(checks.map(checkName))}. “dkim2-debugger recover” prints the message with that undone.`,
    ...mendsOf(changes).map(mendLine),
  ];
  return { text: headline, details };
}

function diagnosisEntry(diagnosis: ReportDiagnosis): Entry {
  const { code, title, explanation, blame, sameAs } = diagnosis;
  if (sameAs)
    return { text: `Or, since it would give the same octets: ${title} (${code}).`, details: [`Where: ${blame}.`] };
  return { text: `${title} (${code}).`, details: [explanation, `Where: ${blame}.`, mendLine(diagnosis)] };
}

function unexplainedEntry({
  checks,
  hints,
  tried,
  exhausted,
  cancelled,
  sentCopyWouldHelp,
}: NonNullable<Report['unexplained']>): Entry {
  const details = [...hints];
  if (sentCopyWouldHelp) details.push(`${ASK_FOR_COPY} Give it with --sent FILE.`);
  if (exhausted)
    details.push('The search reached its limit of work. A higher --effort, such as 10 or 100, searches harder.');
  if (cancelled) details.push('The search was cancelled.');
  details.push(`Tried without a match: ${listed(tried, 99) || 'nothing'}.`);
  return { text: `No known mistake explains the ${listed(checks.map(checkName))}.`, details };
}

function keyEntry({ problem, published, hint }: Report['unusableKeys'][number]): Entry {
  return {
    text: problem,
    details: [...published.map((record) => `TXT: ${record}`), ...(hint ? [`Hint: ${hint}`] : [])],
  };
}

/** The section of the text and Markdown reports that gives the causes. */
export function whyEntries(report: Report): Entry[] {
  const { diagnoses, unexplained, unsignedChanges, fromNote, sentCopy, unusableKeys } = report;
  return [
    ...unsignedChanges.map((hop, index) => hopEntry(hop, changesOf(index, report))),
    ...(fromNote ? [{ text: fromNote.sentence }] : []),
    ...diagnoses.filter(({ unsignedChange }) => unsignedChange === null).map(diagnosisEntry),
    ...(unexplained ? [unexplainedEntry(unexplained)] : []),
    ...(sentCopy ? [{ text: sentCopy.sentence }] : []),
    ...unusableKeys.map(keyEntry),
  ];
}
