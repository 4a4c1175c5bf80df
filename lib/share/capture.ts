import type { Analysis } from '../analysis/analysis.ts';
import type { AnalyzeOptions } from '../analysis/options.ts';
import { splitMessages } from '../mail/intake/intake.ts';
import { headerToBytes } from '../mail/message.ts';
import type { Case, CaseView } from './case.ts';

/** Freezes all that a report depended on, so that it comes out the same anywhere and at any later time. */
export function captureCase(
  input: Uint8Array,
  options: AnalyzeOptions,
  { report, evidence }: Analysis,
  { view = {}, headersOnly = false }: { view?: CaseView; headersOnly?: boolean } = {},
): Case {
  const { seconds, source } = report.deliveryTime;
  const { messageIndex = 0, ...kept } = options;
  const keys = Object.fromEntries(
    report.keys.map(({ name, records, error }) => [
      name,
      records ? { records } : { error: error ?? 'it had not answered yet' },
    ]),
  );
  // The draft is pinned even if it was not chosen: the default moves on with each release.
  const pinned = { ...kept, clock: source === 'clock' ? seconds : undefined, draft: report.draft };
  if (headersOnly && evidence) {
    const { mailFrom, rcptTo } = report.envelope;
    const now = source === 'bounce' ? seconds : pinned.now;
    const header = headerToBytes(evidence.delivery.message.fields);
    return {
      input: header,
      options: { ...pinned, now, mailFrom: mailFrom ?? undefined, rcptTo, returned: undefined },
      keys,
      view,
    };
  }
  // The other messages of an mbox are none of the receiver's business.
  const own = report.messageCount > 1 ? splitMessages(input)[messageIndex] : input;
  return { input: own ?? input, options: pinned, keys, view };
}
