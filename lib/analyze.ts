import { runAnalysis } from './analysis/analysis.ts';
import type { AnalyzeOptions } from './analysis/options.ts';
import { DRAFT_IDS, isDraftId } from './dkim2/drafts/ids.ts';
import { type KeySource, offline } from './keys/source.ts';
import type { Report } from './report/schema.ts';

/**
 * Checks a raw message, its header alone, or a fragment of one. Bad mail never throws: what is wrong
 * with it is in the report. Only a wrong call does.
 *
 * @param bytes The octets of the message.
 * @param keys Answers look-ups of key records. Without one, each is a temporary failure.
 */
export async function analyze(
  bytes: Uint8Array,
  options: AnalyzeOptions = {},
  keys: KeySource = offline,
): Promise<Report> {
  if (!ArrayBuffer.isView(bytes))
    throw new TypeError('analyze takes the message as a Uint8Array: read the file without an encoding.');
  if (options.draft !== undefined && !isDraftId(options.draft))
    throw new TypeError(`options.draft must be one of ${DRAFT_IDS.join(', ')}.`);
  if (options.now !== undefined && !Number.isFinite(options.now))
    throw new TypeError('options.now must be a number of Unix seconds.');
  return (await runAnalysis(bytes, options, keys)).report;
}
