// The time, envelope and keys under which a verdict holds.
import { listed, secondsToDate } from '../base/words.ts';
import type { Report } from './schema.ts';
import type { Entry } from './section-types.ts';

export const TIME_SOURCES: Record<Report['deliveryTime']['source'], string> = {
  given: 'as given',
  received: 'from the top Received field',
  clock: 'from the clock',
  bounce: 'when the bounce was signed',
};

/** The names whose answers are somebody's claim, not what DNS said just now. */
export const claimedKeys = ({ keys }: Report): Report['keys'] =>
  keys.filter(({ origin, records }) => origin !== 'dns' && (records !== null || origin === 'link'));

/** The field that gives the same value as the envelope that was checked, if one does. */
export const hintFor = ({ envelopeHints }: Report, command: 'MAIL FROM' | 'RCPT TO', path: string | null | undefined) =>
  envelopeHints.find((hint) => hint.command === command && hint.path === path);

function envelopeLines(report: Report): string[] {
  const { envelope, envelopeHints } = report;
  const given = { 'MAIL FROM': envelope.mailFrom === null ? [] : [envelope.mailFrom], 'RCPT TO': envelope.rcptTo };
  return (['MAIL FROM', 'RCPT TO'] as const).flatMap((command) => {
    const paths = given[command];
    const hint = paths.length
      ? hintFor(report, command, paths[0])
      : envelopeHints.find((each) => each.command === command);
    if (paths.length)
      return `${command}: ${listed(paths)}${hint ? `, as in the receiver’s unsigned ${hint.field} field` : ''}`;
    return hint ? `${command}: not checked. The receiver’s unsigned ${hint.field} field says ${hint.path}` : [];
  });
}

export function checkedWithEntries(report: Report): Entry[] {
  const { draft, deliveryTime } = report;
  const claimed = claimedKeys(report).map(({ name }) => name);
  return [
    `Draft: ${draft}`,
    `Delivery time: ${secondsToDate(deliveryTime.seconds)} (${TIME_SOURCES[deliveryTime.source]})`,
    ...envelopeLines(report),
    ...(claimed.length ? [`Keys that were given, not fetched from DNS: ${listed(claimed)}`] : []),
  ].map((text) => ({ text }));
}
