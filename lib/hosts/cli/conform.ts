import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startZoneServer } from '../server/zone-server.ts';
import { oneOf, readArguments, readBaseUrl, readPort } from './arguments.ts';
import { readCases, type TestCase } from './conform/cases.ts';
import { FORMATS } from './conform/formats.ts';
import { type CaseOutcome, type RunSettings, runCases } from './conform/run-cases.ts';
import { unpackTestPack } from './test-pack.ts';

const OPTIONS = {
  format: { type: 'string', default: 'text' },
  only: { type: 'string', multiple: true },
  skip: { type: 'string', multiple: true },
  timeout: { type: 'string', default: '10' },
  'dns-port': { type: 'string', default: '0' },
  base: { type: 'string', default: 'http://127.0.0.1:3000/' },
} as const;

const USAGE = 'Put your verifier after “--”, as in: dkim2-debugger conform -- ./verify {message} {keys}';

function readConformOptions(args: string[]) {
  const split = args.indexOf('--');
  const command = args.slice(split + 1);
  if (split < 0 || !command[0]) throw new Error(USAGE);
  const { values, positionals } = readArguments(args.slice(0, split), OPTIONS);
  if (positionals.length) throw new Error(USAGE);
  const seconds = Number(values.timeout);
  if (!(seconds > 0 && seconds <= 86_400))
    throw new Error(`--timeout must be a number of seconds, up to a day, not “${values.timeout}”.`);
  return {
    command,
    seconds,
    base: readBaseUrl(values.base),
    format: FORMATS[oneOf('--format', values.format, ['text', 'tap', 'junit'])],
    dnsPort: readPort('--dns-port', values['dns-port']),
    only: values.only ?? [''],
    skip: values.skip ?? [],
  };
}

type ConformOptions = ReturnType<typeof readConformOptions>;

function chooseCases(cases: readonly TestCase[], { only, skip }: ConformOptions): TestCase[] {
  const matches = ({ folder }: TestCase, texts: readonly string[]) => texts.some((text) => folder.includes(text));
  const chosen = cases.filter((testCase) => matches(testCase, only) && !matches(testCase, skip));
  if (!chosen.length) throw new Error('--only and --skip leave no case to run. A case has a name such as valid/rsa.');
  return chosen;
}

async function runAndPrint(cases: readonly TestCase[], settings: RunSettings & ConformOptions): Promise<number> {
  const { format } = settings;
  const outcomes: CaseOutcome[] = [];
  for await (const outcome of runCases(cases, settings)) {
    // The heading waits for the first outcome, so that a command that cannot start prints only its error.
    if (!outcomes.length) process.stdout.write(format.start?.(cases.length) ?? '');
    outcomes.push(outcome);
    process.stdout.write(format.outcome?.(outcome, outcomes.length) ?? '');
  }
  process.stdout.write(format.end?.(outcomes) ?? '');
  return outcomes.some(({ state }) => state === 'disagrees') ? 1 : 0;
}

export async function conform(args: string[]): Promise<number> {
  const options = readConformOptions(args);
  const dns = await startZoneServer(options.dnsPort);
  // The command has a process group of its own, so Ctrl+C does not reach it unless it is passed on.
  const interrupt = new AbortController();
  const onSignal = () => interrupt.abort(new Error('The run was interrupted.'));
  process.once('SIGINT', onSignal).once('SIGTERM', onSignal);
  try {
    const folder = mkdtempSync(join(tmpdir(), 'dkim2-conform-'));
    // On exit, since a closed pipe ends the process without unwinding.
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    await unpackTestPack(folder);
    return await runAndPrint(chooseCases(readCases(folder), options), { ...options, dns, interrupt: interrupt.signal });
  } finally {
    dns.close();
  }
}
