#!/usr/bin/env node
import { errorText } from '../../base/words.ts';
import { installNodeNatives } from '../../node-natives.ts';
import { HELP } from './help.ts';
import { warn } from './terminal.ts';

/** Takes the arguments after the command's name, and returns the exit status. */
type Command = (args: string[]) => Promise<number>;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['serve', async () => (await import('./serve.ts')).serve],
  ['verify', async () => (await import('./verify.ts')).verify],
  ['revision', async () => (await import('./revision-and-bytes.ts')).revision],
  ['bytes', async () => (await import('./revision-and-bytes.ts')).bytes],
  ['recover', async () => (await import('./recover.ts')).recover],
  ['diff', async () => (await import('./diff.ts')).diff],
  ['link', async () => (await import('./link.ts')).link],
  ['keygen', async () => (await import('./keygen.ts')).keygen],
  ['sign', async () => (await import('./sign.ts')).sign],
  ['conform', async () => (await import('./conform.ts')).conform],
  ['test-pack', async () => (await import('./test-pack.ts')).testPack],
]);

async function main(args: string[]): Promise<number> {
  const [first = 'serve', ...rest] = args;
  // What follows "--" is the user's own command.
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (first === 'help' || own.includes('--help') || own.includes('-h')) {
    process.stdout.write(HELP);
    return 0;
  }
  if (first === '--version') {
    process.stdout.write(`${(await import('../../../package.json')).version}\n`);
    return 0;
  }
  // Options without a command are for `serve`.
  const startsWithOption = first.startsWith('-');
  const load = COMMANDS.get(startsWithOption ? 'serve' : first);
  if (!load) throw new Error(`“${first}” is not a command. To check a file, run: dkim2-debugger verify FILE`);
  const command = await load();
  return command(startsWithOption ? args : rest);
}

installNodeNatives();
// A reader such as `head` may close the pipe early. If work was left undone, exit with 141, as for SIGPIPE.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? (process.exitCode ?? 141) : 2),
);
main(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error: unknown) => {
    warn(errorText(error));
    process.exitCode = 2;
  },
);
