// `verify` on many messages: checked side by side, and printed in the order of the input as they finish.
import { errorText } from '../../../base/words.ts';
import type { CheckSettings } from '../checking.ts';
import { nameOf } from '../input.ts';
import { Pool } from './pool.ts';
import { Printer, type RowsFormat } from './printer.ts';
import { type Task, type Unreadable, withRoomForNumber } from './tasks.ts';

// How far reading may be ahead of printing. This is what keeps memory flat.
const MOST_TASKS_AHEAD = 256;
const MOST_OCTETS_AHEAD = 64 * 1024 * 1024;

/** What was read before an error is still checked and printed. */
async function* untilError(tasks: AsyncIterable<Task | Unreadable>): AsyncGenerator<Task | Unreadable> {
  try {
    yield* tasks;
  } catch (error) {
    yield { error: errorText(error) };
  }
}

/** Returns the exit status. `paths` are the files that the tasks come from. */
export async function verifyMany(
  tasks: AsyncIterable<Task | Unreadable>,
  paths: readonly string[],
  format: RowsFormat,
  settings: CheckSettings,
): Promise<number> {
  const names = paths.map(nameOf).map((path) => (/\.mbox(?:\.gz)?$/i.test(path) ? withRoomForNumber(path) : path));
  const printer = new Printer(format, names);
  const pool = new Pool({ ...settings, asJson: format === 'json' });

  async function printInTurn(task: Task | Unreadable, earlier: Promise<void> | undefined): Promise<void> {
    const [outcome] = await Promise.all(['error' in task ? task : pool.check(task), earlier]);
    await printer.print(outcome, 'error' in task ? undefined : task);
  }

  const ahead: { printed: Promise<void>; octets: number }[] = [];
  let octetsAhead = 0;
  try {
    for await (const task of untilError(tasks)) {
      const octets = 'error' in task ? 0 : task.part.bytes.length;
      ahead.push({ printed: printInTurn(task, ahead.at(-1)?.printed), octets });
      octetsAhead += octets;
      while (ahead.length >= MOST_TASKS_AHEAD || octetsAhead > MOST_OCTETS_AHEAD) {
        const oldest = ahead.shift();
        await oldest?.printed;
        octetsAhead -= oldest?.octets ?? 0;
      }
    }
    await ahead.at(-1)?.printed;
    return printer.end();
  } finally {
    pool.close();
  }
}
