// The time, envelope and keys under which a verdict holds.
import { listed, secondsToDate } from '../base/words.ts';
import type { Report } from './schema.ts';
import type { Entry } from './section-types.ts';

export const TIME_SOURCES: Record<Report['deliveryTime']['source'], string> = {
  given: 'as given',
  received: 'from the top Received field',
  mbox: 'from the mbox’s “From ” line',
  jmap: 'from JMAP’s receivedAt',
  clock: 'from the clock',
  bounce: 'when the bounce was signed',
};

/** The keys that came from the user, a link or an example, and not from DNS. */
export const claimedKeys = ({ keys }: Report): Report['keys'] =>
  keys.filter(({ origin, records }) => origin !== 'dns' && (records !== null || origin === 'link'));

/** The receiver's header field that names this same envelope path, if there is one. */
export const hintFor = ({ envelopeHints }: Report, command: 'MAIL FROM' | 'RCPT TO', path: string | null | undefined) =>
  envelopeHints.find((hint) => hint.command === command && hint.path === path);

function envelopeLine(report: Report, command: 'MAIL FROM' | 'RCPT TO', paths: string[]): string[] {
  if (paths.length) {
    const hint = hintFor(report, command, paths[0]);
    const source = hint ? `, as in the receiver’s unsigned ${hint.field} field` : '';
    return [`${command}: ${listed(paths)}${source}`];
  }
  const hint = report.envelopeHints.find((each) => each.command === command);
  return hint ? [`${command}: not checked. The receiver’s unsigned ${hint.field} field says ${hint.path}`] : [];
}

export function checkedWithEntries(report: Report): Entry[] {
  const { draft, deliveryTime, envelope } = report;
  const claimed = claimedKeys(report).map(({ name }) => name);
  return [
    `Draft: ${draft}`,
    `Delivery time: ${secondsToDate(deliveryTime.seconds)} (${TIME_SOURCES[deliveryTime.source]})`,
    ...envelopeLine(report, 'MAIL FROM', envelope.mailFrom === null ? [] : [envelope.mailFrom]),
    ...envelopeLine(report, 'RCPT TO', envelope.rcptTo),
    ...(claimed.length ? [`Keys that were given, not fetched from DNS: ${listed(claimed)}`] : []),
  ].map((text) => ({ text }));
}
