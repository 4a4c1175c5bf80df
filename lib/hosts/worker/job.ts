import { bytesOf } from '../../base/blob.ts';
import { type History, NO_HISTORY } from '../../intake/history.ts';
import type { Analysis, Host } from '../../pipeline/evidence.ts';
import { runAnalysis } from '../../pipeline/run.ts';
import { type KeyAnswer, notInLink, offline, pinnedKeys } from '../../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../../protocol/options.ts';
import { httpKeys } from './http-keys.ts';

/** A message for the worker to check, with all that it is checked with. */
export interface Job {
  /** A Blob passes to the worker without being copied on the page's thread. */
  input: Blob;
  /** What the input was taken out of, such as a link or an archive. */
  history?: History;
  options: AnalyzeOptions;
  /** Answers that are used in place of DNS. */
  keys: Readonly<Record<string, KeyAnswer>>;
  /** Names that are not in `keys` are not looked up in DNS. */
  withoutDns?: boolean;
  /** The sender's copy of the message, to compare with. */
  sent?: Blob | null;
}

/** `bytes` are those of `job.input`. */
export async function runJob(job: Job, bytes: Uint8Array, host: Host = {}): Promise<Analysis> {
  // A link may ask for a long search. That is granted for an open message, whose search shows and can be cancelled.
  const effort = job.options.effort ?? (host.summaryOnly ? undefined : job.history?.link?.options.effort);
  const options = { ...job.options, effort, sent: job.sent ? await bytesOf(job.sent) : undefined };
  const dns = job.withoutDns ? notInLink : (name: string) => httpKeys(name);
  return runAnalysis({ name: '', bytes, history: job.history ?? NO_HISTORY }, options, pinnedKeys(job.keys, offline), {
    ...host,
    dns,
  });
}
