import { count, shorten } from '../../../base/words.ts';
import type { ZoneServer } from '../../server/zone-server.ts';
import { referencesOf, type TestCase } from './cases.ts';
import { environmentOf, fillCommand, placeholdersIn, valuesOf } from './placeholders.ts';
import { resultWord } from './result-word.ts';
import { type CommandRun, runCommand } from './run-command.ts';

const MOST_TIMEOUTS_IN_A_ROW = 3;

export type CaseOutcome = { name: string } & (
  | { state: 'agrees' }
  | { state: 'skipped'; reason: string }
  /** `details` are labelled lines for the reader, in order. */
  | { state: 'disagrees'; summary: string; details: Record<string, string> }
);

export interface RunSettings {
  command: readonly string[];
  seconds: number;
  /** Where permalinks point. */
  base: URL;
  dns: ZoneServer;
  interrupt: AbortSignal;
}

/** The result word, or what happened in its place. A command that hangs or crashes has no result. */
function answerOf({ stdout, timedOut, signal, status }: CommandRun, seconds: number): string {
  if (timedOut) return `no answer: timed out after ${count(seconds, 'second')}`;
  if (signal) return `no answer: ended by ${signal}`;
  return resultWord(stdout) ?? `no result word (exit status ${status})`;
}

const excerpt = (output: string): string => shorten(output.trim().replace(/\s+/g, ' '), 200);

async function judge(testCase: TestCase, run: CommandRun, settings: RunSettings): Promise<CaseOutcome> {
  const { folder: name, result, about, string, caveat, trustNull } = testCase;
  const answer = answerOf(run, settings.seconds);
  if (answer === result) return { name, state: 'agrees' };
  // Whom to trust is local policy. A verifier that was not told is right to refuse a null recipe.
  const wasTold = settings.command.flatMap(placeholdersIn).includes('trust-null');
  if (trustNull.length && !wasTold && answer === 'permerror')
    return { name, state: 'skipped', reason: 'the command has no {trust-null}, so it trusts no null recipe' };

  const { section, link } = await referencesOf(testCase, settings.base);
  const details = {
    case: about,
    rule: string ?? 'PASS: the message is valid, and must be accepted',
    section,
    caveat: caveat ?? '',
    stdout: excerpt(run.stdout),
    stderr: excerpt(run.stderr),
    link,
  };
  return {
    name,
    state: 'disagrees',
    summary: `expected ${result}, got ${answer}`,
    details: Object.fromEntries(Object.entries(details).filter(([, text]) => text)),
  };
}

/** Runs the cases one at a time, because they publish different records under the same DNS names. */
export async function* runCases(cases: readonly TestCase[], settings: RunSettings): AsyncGenerator<CaseOutcome> {
  const { command, dns, seconds, interrupt } = settings;
  let timeouts = 0;
  for (const testCase of cases) {
    interrupt.throwIfAborted();
    if (timeouts === MOST_TIMEOUTS_IN_A_ROW) {
      yield { name: testCase.folder, state: 'skipped', reason: `the command timed out ${timeouts} times in a row` };
      continue;
    }
    dns.publish(testCase.keys);
    const values = valuesOf(testCase, dns.port);
    const environment = environmentOf(values);
    const run = await runCommand(fillCommand(command, values), {
      environment,
      input: testCase.message,
      seconds,
      interrupt,
    });
    interrupt.throwIfAborted();
    timeouts = run.timedOut ? timeouts + 1 : 0;
    yield await judge(testCase, run, settings);
  }
}
