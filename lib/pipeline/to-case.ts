import { headerToBytes } from '../mail/message.ts';
import { describeKeys } from '../report/describe-verification.ts';
import type { Case, CaseView } from '../share/case.ts';
import type { Analysis } from './evidence.ts';

/** Records all that a report depended on, so that a link or case file gives the same report anywhere and at any time. */
export function analysisToCase(
  { report, evidence, source }: Analysis,
  { view = {}, headersOnly = false }: { view?: CaseView | undefined; headersOnly?: boolean | undefined } = {},
): Case {
  const time = report.deliveryTime;
  // Unlike the report's list, this has the names at which a missing key was sought in vain.
  const lookUps = evidence ? describeKeys(evidence.delivery.keys) : [];
  const keys = Object.fromEntries(
    lookUps.map(({ name, records, error }) => [
      name,
      records ? { records } : { error: error ?? 'it had not answered yet' },
    ]),
  );
  // The draft is pinned even if it was not chosen: the default moves on with each release.
  const options = { ...source.options, clock: time.source === 'clock' ? time.seconds : undefined, draft: report.draft };
  if (!headersOnly || !evidence) return { input: source.bytes, options, keys, view, mayBeDamaged: source.mayBeDamaged };

  const { mailFrom, rcptTo } = report.envelope;
  const now = time.source === 'bounce' ? time.seconds : options.now;
  return {
    input: headerToBytes(evidence.delivery.message.fields),
    options: { ...options, now, mailFrom: mailFrom ?? undefined, rcptTo, returned: undefined, strict: undefined },
    keys,
    view,
  };
}
