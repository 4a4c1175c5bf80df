import { LIMITS } from './base/limits.ts';
import { runAnalysis } from './pipeline/run.ts';
import { DRAFT_IDS, isDraftId } from './protocol/dkim2/drafts/ids.ts';
import { type KeySource, offline } from './protocol/keys/source.ts';
import type { AnalyzeOptions } from './protocol/options.ts';
import type { Report } from './report/schema.ts';

/**
 * Checks a raw message, its header alone, or a fragment of one. Bad mail never throws: what is wrong
 * with it is in the report. Invalid arguments throw a `TypeError`.
 *
 * @param bytes The octets of the message, or of a container, paste, link or case file that holds it. For mail that
 * arrived over SMTP, set `options.strict`.
 * @param keys Answers look-ups of key records. Any answer that it gives, even an error, wins over a key in a link or
 * case file. The one exception is the "not given" error of `givenKeys`: for that name, the link's key is used. Without
 * `keys`, no key counts as given, and a look-up that no link answers is a temporary failure.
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
  if (options.attached !== undefined && !(Number.isInteger(options.attached) && options.attached > 0))
    throw new TypeError('options.attached must be a whole number from 1.');
  if (options.effort !== undefined && !(options.effort > 0 && options.effort <= LIMITS.effort))
    throw new TypeError(`options.effort must be a number above 0, and at most ${LIMITS.effort}.`);
  if (options.sent !== undefined && !ArrayBuffer.isView(options.sent))
    throw new TypeError('options.sent must be a Uint8Array.');
  return (await runAnalysis(bytes, options, keys)).report;
}
