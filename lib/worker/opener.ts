import { runAnalysis } from '../analysis/analysis.ts';
import { readFragment } from '../analysis/fragment.ts';
import { blobOf, bytesOf } from '../base/blob.ts';
import { fileToText } from '../base/decode-text.ts';
import { largestFile, TOO_LARGE } from '../base/limits.ts';
import { errorText } from '../base/words.ts';
import { parseKeyFile } from '../keys/key-file.ts';
import { isKeyName, withOrigin } from '../keys/source.ts';
import { intake, splitMessages } from '../mail/intake/intake.ts';
import { type Refusal, refuseKnownFile } from '../mail/intake/refusal.ts';
import { type Summary, summarize } from '../report/summary.ts';
import { openCase } from '../share/open.ts';
import { type Job, sourceFor } from './job.ts';

// Larger input is taken for mail unless it starts as another kind of file: reading it twice would be slow.
const LARGEST_EXAMINED = 4_000_000;

function refusalOf(bytes: Uint8Array): Refusal | null {
  if (bytes.length > LARGEST_EXAMINED) return refuseKnownFile(bytes);
  const read = readFragment(bytes) ?? intake(bytes);
  return 'code' in read ? read : null;
}

/** People paste and drop keys wherever they are, and mean them for the message that is open. */
function keysIn(bytes: Uint8Array) {
  try {
    const { named, unnamed } = parseKeyFile(fileToText(bytes.subarray(0, LARGEST_EXAMINED)));
    const answers = [...named].filter(([name]) => isKeyName(name)).map(([name, records]) => [name, { records }]);
    if (answers.length) return { kind: 'keys', keys: withOrigin(Object.fromEntries(answers), 'given') } as const;
    if (!named.size && !unnamed.some((record) => /\bp=/.test(record))) return null;
    return {
      kind: 'refused',
      message:
        'This is a key without its full DNS name. Under Keys, use “Paste a record” beside the name that it is for.',
    } as const;
  } catch {
    return null;
  }
}

/** The requests about input that keep nothing in the worker. */
export class Opener {
  /** Says what some input is: a case, keys, one or more messages, or something that cannot be opened. */
  async open(blob: Blob) {
    const bytes = await bytesOf(blob);
    try {
      const found = openCase(bytes);
      if (found) return { kind: 'case', ...found, input: blobOf(found.input) } as const;
    } catch (error) {
      return { kind: 'refused', message: errorText(error) } as const;
    }
    const refusal = refusalOf(bytes);
    if (refusal) return keysIn(bytes) ?? ({ kind: 'refused', message: refusal.message } as const);
    const messages = splitMessages(bytes);
    return { kind: 'messages', messages: messages.length > 1 ? messages.map(blobOf) : [blob] } as const;
  }

  async copy(file: Blob): Promise<Blob> {
    return blobOf(await bytesOf(file));
  }

  /** One file of several, as the messages or the keys in it. */
  async split(file: Blob, name: string): Promise<{ messages: { name: string; input: Blob }[]; keys?: Job['keys'] }> {
    const opened = file.size > largestFile(name) ? null : await this.open(file);
    if (opened?.kind === 'keys') return { messages: [], keys: opened.keys };
    if (opened?.kind !== 'messages' || opened.messages.length === 1) return { messages: [{ name, input: file }] };
    return { messages: opened.messages.map((input, index) => ({ name: `${name} #${index + 1}`, input })) };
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
