import { collapse } from '../base/whitespace.ts';
import type { Field } from './message.ts';
import { zoneOffset } from './time-zone.ts';
import { withoutComments } from './tokens.ts';

/** A date that a mail program wrote. */
export interface WrittenTime {
  /** Unix seconds. */
  seconds: number;
  /** It names no zone, or one that is not known, and was read as UTC (RFC 5322 §4.3). */
  isZoneUnknown: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(?<month>${MONTHS.join('|')})`;
const CLOCK = String.raw`(?<clock>\d{1,2}:\d\d(?::\d\d)?)(?:\.\d+)?`;
// In each form, `zone` is all that could be meant as one, so that no zone is passed over unread.
// "20 Dec 2026 09:00:00 +0100"
const MAIL_DATE = new RegExp(String.raw`(?<!\d)(?<day>\d{1,2}) ${MONTH} (?<year>\d{4}) ${CLOCK}(?<zone>.*)`, 'i');
// "Sun Dec 20 09:00:00 CET 2026", as `date` prints it and an mbox has it. The zone may also follow the year.
const ASCTIME = new RegExp(
  String.raw`\b${MONTH} (?<day>\d{1,2}) ${CLOCK}(?<zone>(?: \S+){0,2}?) (?<year>\d{4})\b(?<lateZone>.*)`,
  'i',
);
// "2026-12-20T09:00Z"
const ISO_DATE = new RegExp(String.raw`^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ]${CLOCK}(?<zone>.*))?$`, 'i');

/** The date and time as if they were in UTC, and the text that stands for their zone. */
function readDate(text: string): { seconds: number; zone: string } | null {
  const parts = (ISO_DATE.exec(text) ?? MAIL_DATE.exec(text) ?? ASCTIME.exec(text))?.groups;
  if (!parts) return null;
  const { year, month = '', day, clock = '0:00', zone = '', lateZone = '' } = parts;
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.toLowerCase());
  const midnight = new Date(Date.UTC(Number(year), monthIndex, Number(day)));
  const [hours = 0, minutes = 0, seconds = 0] = clock.split(':').map(Number);
  // Date.UTC rolls 30 February over into March.
  if (midnight.getUTCMonth() !== monthIndex || hours > 24 || minutes > 59 || seconds > 60) return null;
  return { seconds: midnight.getTime() / 1000 + hours * 3600 + minutes * 60 + seconds, zone: (zone + lateZone).trim() };
}

/**
 * A time that the user gives: Unix seconds, an ISO date or a mail date. Without a zone it is UTC, so that it means the
 * same everywhere. Null if it is not a time, or if its zone is not known.
 */
export function parseTime(input: string): number | null {
  const text = collapse(input).trim();
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const date = readDate(text);
  if (!date) return null;
  // A comment may follow the zone, as in "+0100 (CET)", or be the only one.
  const zone = date.zone.replace(/(?<=\S) ?\([^()]*\)$/, '').replace(/^\((.*)\)$/, '$1');
  const offset = zone ? zoneOffset(zone) : 0;
  return offset === null ? null : date.seconds - offset;
}

/** Why `parseTime` gave null. */
export function timeFault(input: string): string {
  const zone = readDate(collapse(input).trim())?.zone;
  if (zone) return `“${zone}” is not known as one time zone. Use 24 hours and an offset, as in 2026-12-20 17:00 +0100.`;
  return 'This is not a date or a number of seconds. Give Unix seconds, or a date such as 2026-12-20T09:00Z.';
}

/** The date in a line that a program wrote. Other words may stand around it. */
export function writtenTime(line: string): WrittenTime | null {
  const date = readDate(collapse(line).trim());
  if (!date) return null;
  // Two words may be one zone, as "MET DST" and "GMT +0100" are.
  const [first = '', second = ''] = date.zone.split(' ', 2);
  const offset = zoneOffset(`${first} ${second}`) ?? zoneOffset(first);
  return { seconds: date.seconds - (offset ?? 0), isZoneUnknown: offset === null };
}

/** The date of the top Received field. It follows the last ";" outside a comment. */
export function receivedTime(fields: readonly Field[]): WrittenTime | null {
  const value = fields.find(({ key }) => key === 'received')?.value ?? '';
  const clauses = collapse(withoutComments(value)).split(';');
  // Some servers put more clauses after the date, or no ";" before it.
  return writtenTime(clauses.findLast(writtenTime) ?? '');
}
