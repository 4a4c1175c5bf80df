// The work on one message. It runs in the main thread and in the others.

import { errorText } from '../../../base/words.ts';
import type { Host } from '../../../pipeline/evidence.ts';
import { analyzePicked } from '../../../pipeline/run.ts';
import { type Summary, summarize } from '../../../report/summary.ts';
import type { CheckSettings } from '../checking.ts';
import { statusOf } from '../exit-status.ts';
import { messagesIn } from '../input.ts';
import { toJson } from '../terminal.ts';
import type { Task, Unreadable } from './tasks.ts';

export interface Row {
  name: string;
  status: number;
  /** The table's row, or the whole report as JSON text. */
  content: Summary | string;
}

/** There are no rows for a file that was skipped because it is not mail. */
export type TaskOutcome = { rows: Row[] } | Unreadable;

export interface TaskSettings extends CheckSettings {
  asJson: boolean;
}

export const notChecked = ({ part }: Task, error: unknown): TaskOutcome => ({
  error: `${part.name} was not checked: ${errorText(error)}`,
});

/** Never throws. */
export async function checkTask(task: Task, settings: TaskSettings, onSearch?: Host['onSearch']): Promise<TaskOutcome> {
  const { options, keys, dns, asJson } = settings;
  const rows: Row[] = [];
  try {
    for (const message of await messagesIn(task, options)) {
      if (task.mayBeOtherFile && message.unwrapped.kind === 'refused') continue;
      const picked = { ...message, messageCount: 1, notices: [], ...task.picked };
      const { report } = await analyzePicked(picked, options, keys, { dns, onSearch, summaryOnly: !asJson });
      const { name } = message.part;
      const content = asJson ? toJson({ file: name, ...report }) : summarize(report);
      rows.push({ name, status: statusOf(report), content });
    }
    return { rows };
  } catch (error) {
    return notChecked(task, error);
  }
}
