import { listed, shorten } from '../base/words.ts';
import { blameFor, brokenChecks, suspectSentences } from './blame.ts';
import { checkName } from './check-names.ts';
import type { AddedText } from './explanation-schema.ts';
import type { Report } from './schema.ts';
import type { Entry } from './section-types.ts';

type ReportDiagnosis = Report['diagnoses'][number];

/** Asks for the sender's copy, in words that fit the failed check. */
export const askForCopy = (check: string): string =>
  `If ${check.endsWith('.body') ? 'text' : 'a field or a recipient'} was lost, no search can guess it. The sender’s copy would show it: a copy from the Sent folder will do.`;

/** The repair that goes with a diagnosis of a recipe. */
export const repairFor = ({ code, checks }: ReportDiagnosis, report: Report) =>
  report.repairs.find(({ m }) => code.startsWith('recipe') && m === blameFor(report, checks[0])?.recipe);

/** The diagnoses that would give the same octets as this one. */
export const alternativesOf = ({ code, checks }: ReportDiagnosis, report: Report): ReportDiagnosis[] =>
  report.diagnoses.filter(
    (other) =>
      other.sameAs === code && other.checks.some((check) => blameFor(report, check) === blameFor(report, checks[0])),
  );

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
  const { code, title, explanation, blame, sameAs, changes, added } = diagnosis;
  const where = `Where: ${blame}.`;
  if (!sameAs) return { text: `${title} (${code}).`, details: [explanation, where, mendLine(diagnosis)] };
  const details = [...changes, ...added.flatMap(addedLines), where];
  return { text: `Or, since it would give the same octets: ${title} (${code}).`, details };
}

const LONGEST_RECIPE = 2000;

function repairEntry({ m, written, json }: Report['repairs'][number]): Entry {
  const details = [
    `wrote ${shorten(written ?? 'no recipe that can be read', LONGEST_RECIPE)}`,
    `works ${shorten(json, LONGEST_RECIPE)}`,
  ];
  if (json.length > LONGEST_RECIPE) details.push('All of it is under “repairs” in the output of --json.');
  return { text: `The recipe that m=${m} should have had:`, details };
}

function unexplainedEntry({
  checks,
  hints,
  tried,
  exhausted,
  cancelled,
  nextStep,
}: NonNullable<Report['unexplained']>): Entry {
  const details = [
    ...hints,
    nextStep.action === 'sent-copy'
      ? `Next: ${askForCopy(nextStep.check)} Give it with --sent FILE.`
      : `Next: compare what the signer’s code hashed with the output of “dkim2-debugger bytes ${nextStep.check}”.`,
  ];
  if (exhausted) details.push('The search reached its limit of work. A higher --effort, such as 10, searches harder.');
  if (cancelled) details.push('The search was cancelled.');
  details.push(`Tried without a match: ${listed(tried, 99) || 'nothing'}.`);
  return { text: `No known mistake explains the ${listed(checks.map(checkName))}.`, details };
}

/** The section of the text and Markdown reports that names the parties. */
export const blameEntries = ({ blame }: Report): Entry[] =>
  blame.map((entry) => {
    const sentences = suspectSentences(entry);
    const details = sentences.map((sentence, index) => (sentences.length > 1 ? `${index + 1}. ${sentence}` : sentence));
    return { text: `For the ${brokenChecks(entry)}${sentences.length > 1 ? ', likeliest first' : ''}:`, details };
  });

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
    ...report.repairs.map(repairEntry),
    ...(unexplained ? [unexplainedEntry(unexplained)] : []),
    ...(sentCopy ? [{ text: sentCopy.sentence }] : []),
    ...unusableKeys.map(keyEntry),
  ];
}
