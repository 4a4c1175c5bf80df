import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startZoneServer } from '../server/zone-server.ts';
import { oneOf, readArguments } from './arguments.ts';
import { readCases, type TestCase } from './conform/cases.ts';
import { FORMATS } from './conform/formats.ts';
import { type Outcome, type RunSettings, runCases } from './conform/run-cases.ts';
import { readPort } from './port.ts';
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

function readCall(args: string[]) {
  const split = args.indexOf('--');
  const command = args.slice(split + 1);
  if (split < 0 || !command[0]) throw new Error(USAGE);
  const { values, positionals } = readArguments(args.slice(0, split), OPTIONS);
  if (positionals.length) throw new Error(USAGE);
  const seconds = Number(values.timeout);
  if (!(seconds > 0 && seconds <= 86_400))
    throw new Error(`--timeout must be a number of seconds, up to a day, not “${values.timeout}”.`);
  if (!/^https?:/.test(values.base) || !URL.canParse(values.base))
    throw new Error(`--base must be an address such as https://dkim2.example/, not “${values.base}”.`);
  return {
    command,
    seconds,
    base: new URL(values.base),
    format: FORMATS[oneOf('--format', values.format, ['text', 'tap', 'junit'])],
    dnsPort: readPort('--dns-port', values['dns-port']),
    only: values.only ?? [''],
    skip: values.skip ?? [],
  };
}

type Call = ReturnType<typeof readCall>;

function choose(cases: readonly TestCase[], { only, skip }: Call): TestCase[] {
  const matches = ({ folder }: TestCase, texts: readonly string[]) => texts.some((text) => folder.includes(text));
  const chosen = cases.filter((testCase) => matches(testCase, only) && !matches(testCase, skip));
  if (!chosen.length) throw new Error('--only and --skip leave no case to run. Names are such as valid/rsa.');
  return chosen;
}

async function runAndPrint(cases: readonly TestCase[], settings: RunSettings & Call): Promise<number> {
  const { format } = settings;
  const outcomes: Outcome[] = [];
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
  const call = readCall(args);
  const dns = await startZoneServer(call.dnsPort);
  // The command has a process group of its own, so Ctrl+C does not reach it unless it is passed on.
  const interrupt = new AbortController();
  const onSignal = () => interrupt.abort(new Error('The run was interrupted.'));
  process.once('SIGINT', onSignal).once('SIGTERM', onSignal);
  try {
    const folder = mkdtempSync(join(tmpdir(), 'dkim2-conform-'));
    // On exit, since a closed pipe ends the process without unwinding.
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    await unpackTestPack(folder);
    return await runAndPrint(choose(readCases(folder), call), { ...call, dns, interrupt: interrupt.signal });
  } finally {
    dns.close();
  }
}
