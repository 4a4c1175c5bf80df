import { once } from 'node:events';
import { count } from '../../base/words.ts';
import type { Evidence } from '../../pipeline/evidence.ts';
import { blameWord, brokenChecks, suspectSentences } from '../../report/blame.ts';
import { compare } from '../../views/changes/compare.ts';
import { changeBetween, type HopChange, historyOf, type Transition } from '../../views/history.ts';
import { hunksOf, type LineDiff } from '../../views/line-diff.ts';
import { comment, sectionLines, type UnifiedLine } from '../../views/unified.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne } from './checking.ts';
import { noSuchRevision, ONLY_A_RECIPE } from './revision-and-bytes.ts';
import { paint, warn } from './terminal.ts';

const OPTIONS = { ...CHECK_OPTIONS, raw: { type: 'boolean' } } as const;
const TONES = { added: 'pass', removed: 'fail', file: 'heading', range: 'none', comment: null, context: null } as const;
const LINES_AT_ONCE = 1000;
// Enough to replace the largest body in base64, line for line.
const MOST_CHANGED_LINES = 3_000_000;

interface NamedChange {
  change: Transition;
  names: [string, string];
}

/** Up to two revision numbers, written "2" or "m=2", and then the file. */
function splitPositionals(positionals: readonly string[]): { numbers: number[]; files: string[] } {
  const firstFile = positionals.findIndex((text) => !/^(?:m=)?\d+$/.test(text));
  const numbers = positionals.slice(0, firstFile < 0 ? undefined : firstFile);
  const files = positionals.slice(numbers.length);
  if (numbers.length > 2 || files.length > 1)
    throw new Error('Usage: dkim2-debugger diff [A] [B] [FILE|-], where A and B are revision numbers');
  return { numbers: numbers.map((text) => Number(text.replace('m=', ''))), files };
}

const unsignedName = ({ suspect }: HopChange): string => (suspect ? `i=${suspect}` : 'unsigned');

function hopNames(change: HopChange, previous: HopChange | undefined): [string, string] {
  const { m, isUnsigned } = change;
  if (isUnsigned) return [m === null ? 'signed' : `m=${m}`, unsignedName(change)];
  const older = (m ?? 0) - 1;
  return [previous?.isUnsigned && previous.m === older ? unsignedName(previous) : `m=${older}`, `m=${m}`];
}

function chosenChanges(evidence: Evidence, [from, to]: readonly number[]): NamedChange[] {
  const { changes, signed } = historyOf(evidence);
  if (from === undefined)
    return changes.map((change, index) => ({ change, names: hopNames(change, changes[index - 1]) }));
  const change = changeBetween(evidence, from, to ?? null);
  if (!change) throw noSuchRevision(signed.has(from) ? `${to}` : `${from}`, evidence);
  return [{ change, names: [`m=${from}`, to === undefined ? 'received' : `m=${to}`] }];
}

const changedLines = (diffs: readonly LineDiff[]): number =>
  diffs.flatMap(hunksOf).reduce((sum, { removed, added }) => sum + removed + added, 0);

const tooLong = (title: string): UnifiedLine =>
  comment(
    `${title}: Not shown, because the diff would pass the limit of ${count(MOST_CHANGED_LINES, 'line')}. Compare the output of revision or recover with another program.`,
  );

async function print(lines: Iterable<UnifiedLine>): Promise<void> {
  let batch: string[] = [];
  for (const { kind, text } of lines) {
    const tone = TONES[kind];
    batch.push(`${tone ? paint(text, tone) : text}\n`);
    if (batch.length < LINES_AT_ONCE) continue;
    if (!process.stdout.write(batch.join(''))) await once(process.stdout, 'drain');
    batch = [];
  }
  process.stdout.write(batch.join(''));
}

/** Returns 1 when something that changed cannot be shown. */
export async function diff(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (values.json) throw new Error('diff has no JSON form. The recipes are in: dkim2-debugger verify --json');
  const { numbers, files } = splitPositionals(positionals);
  const { evidence, report } = await checkOne(values, onlyInput(files));
  if (!evidence) throw new Error(ONLY_A_RECIPE);
  const changes = chosenChanges(evidence, numbers);
  for (const { message } of report.notices) warn(message);

  let isComplete = true;
  let room = MOST_CHANGED_LINES;
  for (const [index, { change, names }] of changes.entries()) {
    const comparison = compare(change, !values.raw);
    isComplete &&= comparison.isComplete;
    if (index > 0) process.stdout.write('\n');
    await print([comment(`${names.join(' → ')}: ${comparison.summary}`)]);
    for (const section of comparison.sections) {
      const lines = changedLines(section.diffs);
      const fits = lines <= room;
      if (fits) room -= lines;
      else isComplete = false;
      await print(fits ? sectionLines(section, names) : [tooLong(section.title)]);
    }
  }
  for (const entry of report.blame)
    warn(`For the ${brokenChecks(entry)}, ${blameWord(entry)}: ${suspectSentences(entry)[0]}`);
  if (report.unexplained) warn('A check fails for a reason that was not found, so there may be other changes.');
  else if (!changes.length) warn('No recipe declares a change, and no other change was found.');
  return Number(!isComplete || report.unexplained !== null);
}
