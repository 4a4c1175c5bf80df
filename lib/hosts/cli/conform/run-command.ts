import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { errorText } from '../../../base/words.ts';

const MOST_OUTPUT = 1_000_000;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';
const REASONS: Record<string, string> = { ENOENT: 'there is no such command', EACCES: 'it is not executable' };

export interface CommandRun {
  stdout: string;
  stderr: string;
  timedOut: boolean;
  status: number | null;
  signal: string | null;
}

interface CommandSettings {
  environment: Record<string, string>;
  input: Uint8Array;
  seconds: number;
  /** Ends the command early. */
  interrupt: AbortSignal;
}

/** A wrapper script may have started the real verifier, so its whole process group is ended. */
function killGroup(child: ChildProcess): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch {
    // It has ended already.
  }
}

function collect(stream: Readable): { text: string } {
  const output = { text: '' };
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    if (output.text.length < MOST_OUTPUT) output.text += chunk;
  });
  return output;
}

/** Runs a command without a shell. Throws only if it cannot be started. */
export async function runCommand(
  [program = '', ...args]: readonly string[],
  settings: CommandSettings,
): Promise<CommandRun> {
  const child = spawn(program, args, {
    env: { ...process.env, ...settings.environment },
    detached: HAS_PROCESS_GROUPS,
  });
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  // A command that reads the file may close its input unread.
  child.stdin.on('error', () => {}).end(settings.input);
  // What it leaves running in the background would hold its output open.
  child.on('exit', () => killGroup(child));

  let timedOut = false;
  function stop(): void {
    timedOut = child.exitCode === null;
    killGroup(child);
    child.stdout.destroy();
    child.stderr.destroy();
  }
  const timer = setTimeout(stop, settings.seconds * 1000);
  settings.interrupt.addEventListener('abort', stop);
  try {
    await once(child, 'close');
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? errorText(error);
    const hint = /\s/.test(program) ? ' No shell is used, so give each argument as a word of its own.' : '';
    throw new Error(`Cannot run “${program}”: ${reason}.${hint}`);
  } finally {
    clearTimeout(timer);
    settings.interrupt.removeEventListener('abort', stop);
  }
  return { stdout: stdout.text, stderr: stderr.text, timedOut, status: child.exitCode, signal: child.signalCode };
}
