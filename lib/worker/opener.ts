import { runAnalysis } from '../analysis/analysis.ts';
import { largestFile, TOO_LARGE } from '../base/limits.ts';
import { errorText } from '../base/words.ts';
import { splitMessages } from '../mail/intake/intake.ts';
import { refuseKnownFile, refuseUnreadable } from '../mail/intake/refusal.ts';
import { type Summary, summarize } from '../report/summary.ts';
import { openCase } from '../share/open.ts';
import { blobOf, bytesOf, type Job, sourceFor } from './job.ts';

/** The requests about input that keep nothing in the worker. */
export class Opener {
  /** Says what some input is: a case, one or more messages, or something that cannot be opened. */
  async open(blob: Blob) {
    const bytes = await bytesOf(blob);
    try {
      const found = openCase(bytes);
      if (found) return { kind: 'case', ...found, input: blobOf(found.input) } as const;
    } catch (error) {
      return { kind: 'refused', message: errorText(error) } as const;
    }
    const refusal = bytes.length ? refuseKnownFile(bytes) : refuseUnreadable(bytes);
    if (refusal) return { kind: 'refused', message: refusal.message } as const;
    const messages = splitMessages(bytes);
    return { kind: 'messages', messages: messages.length > 1 ? messages.map(blobOf) : [blob] } as const;
  }

  async copy(file: Blob): Promise<Blob> {
    return blobOf(await bytesOf(file));
  }

  /** One file of several, as the messages in it. */
  async split(file: Blob, name: string): Promise<{ name: string; input: Blob }[]> {
    const opened = file.size > largestFile(name) ? null : await this.open(file);
    if (opened?.kind !== 'messages' || opened.messages.length === 1) return [{ name, input: file }];
    return opened.messages.map((input, index) => ({ name: `${name} #${index + 1}`, input }));
  }

  /** A case among several files is checked as its sender saw it. */
  async summarize(job: Job): Promise<Summary> {
    if (job.input.size > largestFile('.json')) throw new Error(TOO_LARGE);
    const bytes = await bytesOf(job.input);
    const found = openCase(bytes);
    const source = sourceFor(found ? { keys: found.keys, sealed: true } : job);
    return summarize((await runAnalysis(found?.input ?? bytes, found?.options ?? job.options, source)).report);
  }
}
