import { visibleText } from '../base/visible.ts';
import { shorten } from '../base/words.ts';
import { partiesAtFault } from './blame.ts';
import type { Dkim1Report, Report } from './schema.ts';
import { MISMATCH } from './verdict-reasons.ts';

/** One row of the table for several messages. It is small and plain, since a worker sends it. */
export interface Summary extends Pick<Report, 'result'> {
  /** Empty when the input could not be read as mail. */
  draft: string;
  from: string;
  subject: string;
  /** The d= of the DKIM2 signatures, oldest first. They are claims: the verdict says whether they hold. */
  signers: string[];
  dkim1: Pick<Dkim1Report, 'domain' | 'result'>[];
  diagnosis: string;
  /** The first suspect of each fault. */
  atFault: string[];
  /** The codes behind `diagnosis`, to count by. */
  causes: string[];
  warnings: { code: string; message: string }[];
  /** A key does not exist, or was not given where DNS is not asked. */
  lacksKeys: boolean;
  /** DNS was asked for a record and gave no answer, so another try may give another result. */
  lookUpFailed: boolean;
}

const DKIM1_MISMATCH = new Set(['body-mismatch', 'body-short', 'signature-mismatch']);
const MOST_CHARACTERS = 200;

const unique = (items: readonly string[]): string[] => [...new Set(items)];

export const hasOnlyDkim1 = ({ result, dkim1 }: Pick<Summary, 'result' | 'dkim1'>): boolean =>
  result === 'none' && dkim1.length > 0;

type CodedProblem = { code: string; message: string };

/** The first problem of each DKIM1 signature, unless it is a mismatch that is fully explained. */
function unexplainedDkim1Problems({ dkim1, diagnoses, unexplained }: Report): CodedProblem[] {
  const diagnosedChecks = diagnoses.flatMap(({ checks }) => checks);
  return dkim1.flatMap(({ id, problems: [problem] }) => {
    if (!problem) return [];
    const isOwnCheck = (check: string) => check.startsWith(`${id}.`);
    const isExplained = diagnosedChecks.some(isOwnCheck) && !unexplained?.checks.some(isOwnCheck);
    return isExplained && DKIM1_MISMATCH.has(problem.code) ? [] : [problem];
  });
}

/** The problems that decided the result. A mismatch is left out when the row shows its diagnosis instead. */
function problemsLeft(report: Report, isDiagnosed: boolean): CodedProblem[] {
  if (report.refusal) return [report.refusal];
  if (hasOnlyDkim1(report)) return unexplainedDkim1Problems(report);
  const code = report.problems[0]?.code ?? report.result;
  if (!report.message || (isDiagnosed && MISMATCH.test(code))) return [];
  return [{ code, message: report.message.replace(/^[A-Z]+: /, '') }];
}

export function summarize(report: Report): Summary {
  const { draft, result, refusal, checkedMessage, signatures, dkim1, diagnoses, notices } = report;
  const diagnosed = unique(diagnoses.filter(({ sameAs }) => !sameAs).map(({ code }) => code));
  // A diagnosis of a DKIM1 signature says nothing about a DKIM2 mismatch.
  const explainsDkim2 = diagnoses.some(({ checks }) => checks.some((check) => !check.startsWith('dkim')));
  const isFirstProblemUnexplained = report.unexplained?.checks.includes(report.problems[0]?.location ?? '');
  const problems = problemsLeft(report, explainsDkim2 && !isFirstProblemUnexplained);
  const sentences = [...unique(problems.map(({ message }) => message)), diagnosed.join(', ')];
  if (report.unexplained && diagnosed.length && !problems.length) sentences.push('not all is explained');
  if (hasOnlyDkim1(report)) sentences.push('no DKIM2 signature');
  const codes = [report, ...dkim1].flatMap(({ problems }) => problems.map(({ code }) => code));
  const lookUpFailed = report.keys.some(({ origin, error }) => origin === 'dns' && error !== null);
  return {
    result,
    draft: refusal ? '' : draft,
    from: shorten(checkedMessage?.from ?? '', MOST_CHARACTERS),
    subject: shorten(checkedMessage?.subject ?? '', MOST_CHARACTERS),
    signers: unique(signatures.flatMap(({ domain }) => (domain ? [domain.toLowerCase()] : []))),
    dkim1: dkim1.map(({ domain, result }) => ({ domain: domain.toLowerCase(), result })),
    diagnosis: sentences.filter(Boolean).join('; '),
    atFault: partiesAtFault(report).map((name) => shorten(name, MOST_CHARACTERS)),
    causes: unique([...problems.map(({ code }) => code), ...diagnosed]),
    warnings: notices.filter(({ level }) => level === 'warning').map(({ code, message }) => ({ code, message })),
    lacksKeys: codes.includes('key-missing') || (codes.includes('key-unavailable') && !lookUpFailed),
    lookUpFailed,
  };
}

/** The row of input that could not be read. */
export const failedSummary = (message: string): Summary => ({
  result: 'incomplete',
  draft: '',
  from: '',
  subject: '',
  signers: [],
  dkim1: [],
  diagnosis: visibleText(message),
  atFault: [],
  causes: ['unreadable'],
  warnings: [],
  lacksKeys: false,
  lookUpFailed: false,
});
