import { runAnalysis } from '../analysis/analysis.ts';
import type { Analysis, Host } from '../analysis/evidence.ts';
import type { AnalyzeOptions } from '../analysis/options.ts';
import { bytesOf } from '../base/blob.ts';
import { type History, NO_HISTORY } from '../intake/history.ts';
import { type KeyAnswer, notInLink, offline, pinnedKeys } from '../keys/source.ts';
import { httpKeys } from './http-keys.ts';

export interface Job {
  /** A Blob passes to the worker without being copied on the page's thread. */
  input: Blob;
  /** What the input was taken out of, such as a link or an archive. */
  history?: History;
  options: AnalyzeOptions;
  /** Answers that are used in place of DNS. */
  keys: Readonly<Record<string, KeyAnswer>>;
  /** No other name is looked up either. */
  sealed?: boolean;
  /** The sender's copy. */
  sent?: Blob | null;
}

/** `bytes` are those of `job.input`. */
export async function runJob(job: Job, bytes: Uint8Array, host: Host = {}): Promise<Analysis> {
  const options = { ...job.options, sent: job.sent ? await bytesOf(job.sent) : undefined };
  const dns = job.sealed ? notInLink : (name: string) => httpKeys(name);
  return runAnalysis({ name: '', bytes, history: job.history ?? NO_HISTORY }, options, pinnedKeys(job.keys, offline), {
    ...host,
    dns,
  });
}
