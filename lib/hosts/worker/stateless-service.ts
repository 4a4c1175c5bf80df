import example from '../../../public/examples/mailing-list.dkim2.json';
import { blobOf, bytesOf } from '../../base/blob.ts';
import { fileToText } from '../../base/decode-text.ts';
import { largestFile, TOO_LARGE } from '../../base/limits.ts';
import { sameBytes } from '../../base/octets.ts';
import { readFragment } from '../../intake/fragment.ts';
import { type History, NO_HISTORY } from '../../intake/history.ts';
import { type Identity, identityOf } from '../../intake/identity.ts';
import type { Analysis } from '../../pipeline/evidence.ts';
import { findMessages } from '../../pipeline/read-input.ts';
import { parseKeyFile } from '../../protocol/keys/key-file.ts';
import { isKeyName, withOrigin } from '../../protocol/keys/source.ts';
import { type Summary, summarize } from '../../report/summary.ts';
import { buildView } from '../../views/views.ts';
import { type Job, runJob } from './job.ts';
import { type NamedMessage, partsToMessages } from './named-message.ts';

/** What some input turned out to be. */
export type Opened =
  | { kind: 'message'; input: Blob; history: History; identity: Identity | null }
  | { kind: 'several'; messages: NamedMessage[] }
  | { kind: 'keys'; keys: Job['keys'] }
  | { kind: 'refused'; message: string };

const LARGEST_KEY_FILE = 4_000_000;
const KEY_WITHOUT_NAME =
  'This is a key without its full DNS name. Under Keys, use “Paste a record” beside the name that it is for.';

/** People paste and drop keys wherever they are, and mean them for the message that is open. */
function keysIn(bytes: Uint8Array): Opened | null {
  if (bytes.length > LARGEST_KEY_FILE) return null;
  try {
    const { named, unnamed } = parseKeyFile(fileToText(bytes));
    const answers = [...named].filter(([name]) => isKeyName(name)).map(([name, records]) => [name, { records }]);
    if (answers.length) return { kind: 'keys', keys: withOrigin(Object.fromEntries(answers), 'given') };
    return named.size || unnamed.some((record) => /\bp=/.test(record))
      ? { kind: 'refused', message: KEY_WITHOUT_NAME }
      : null;
  } catch {
    return null;
  }
}

/** The worker's stateless methods. `Service` adds those that use the current analysis. */
export class StatelessService {
  async open(
    { name, input, history = NO_HISTORY }: { name: string; input: Blob; history?: History },
    strict = false,
  ): Promise<Opened> {
    if (input.size > largestFile(name)) return { kind: 'refused', message: TOO_LARGE };
    const bytes = await bytesOf(input);
    const messages = await findMessages({ name, bytes, history }, strict ? { strict } : {});
    const [first, second] = messages;
    if (!first || second) return { kind: 'several', messages: partsToMessages(messages.map(({ part }) => part)) };

    // For a link, the page gets the message inside it, so that it can be edited. Other input stays as it was given.
    // Both are copied, since a File stops being readable once it is saved again on disk.
    const { unwrapped } = first;
    const kept = unwrapped.linked ?? { bytes, history };
    const message = { kind: 'message', input: blobOf(kept.bytes), history: kept.history } as const;
    if (unwrapped.kind === 'message') return { ...message, identity: identityOf(unwrapped.message.fields) };
    // A fragment, such as a lone recipe, is not a message but can still be shown.
    if (!strict && unwrapped.refusal.code === 'not-mail' && readFragment(kept.bytes))
      return { ...message, identity: null };
    return keysIn(bytes) ?? { kind: 'refused', message: unwrapped.refusal.message };
  }

  async isSame(a: Blob, b: Blob): Promise<boolean> {
    return a.size === b.size && sameBytes(await bytesOf(a), await bytesOf(b));
  }

  async summarize(job: Job): Promise<Summary> {
    if (job.input.size > largestFile('.json')) throw new Error(TOO_LARGE);
    return summarize((await runJob(job, await bytesOf(job.input), { summaryOnly: true })).report);
  }

  /**
   * Analyses a link, or else an example, so that the code is compiled by the time real input comes.
   * Nothing is kept, and DNS is not asked.
   */
  async warmUp(link?: string): Promise<Pick<Analysis, 'stage' | 'report'>> {
    const input = blobOf(link ?? JSON.stringify(example));
    await this.open({ name: '', input });
    // A link's real analysis is queued behind this one, so this one skips what the verdict does not wait for.
    const host = { summaryOnly: link !== undefined, onStage: () => {}, onSearch: async () => 'stop' as const };
    const { stage, report, evidence } = await runJob(
      { input, options: {}, keys: {}, withoutDns: true },
      await bytesOf(input),
      host,
    );
    if (evidence && !link) buildView(evidence, { kind: 'changes', m: null }).row(0);
    return { stage, report };
  }
}
