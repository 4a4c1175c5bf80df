import { collapse } from '../base/whitespace.ts';
import type { Field } from './message.ts';
import { withoutComments } from './tokens.ts';

// "20 Dec 2026 09:00:00 +0100". It captures the date with its time, and the zone.
const MAIL_DATE = /(\d{1,2} [a-z]{3} \d{4} \d{1,2}:\d\d(?::\d\d)?)(?:\.\d+)? ?([+-]\d{4}|UTC?|GMT|[ECMP][SD]T)?/i;
// "2026-12-20T09:00Z". It captures the day, the time and the zone.
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

const toSeconds = (milliseconds: number): number | null =>
  Number.isNaN(milliseconds) ? null : Math.floor(milliseconds / 1000);

function parseMailDate(text: string): number | null {
  const [, moment, zone = '+0000'] = MAIL_DATE.exec(text) ?? [];
  return moment ? toSeconds(Date.parse(`${moment} ${zone}`)) : null;
}

/** Unix seconds, an ISO date or a mail date. A time without a zone is UTC, so that it means the same everywhere. */
export function parseTime(input: string): number | null {
  const text = input.trim();
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  if (!day) return parseMailDate(text);
  // Date.parse would roll 30 February over into March.
  if (new Date(day).getUTCDate() !== Number(day.slice(-2))) return null;
  return toSeconds(Date.parse(`${day}T${time}${/^[+-]/.test(zone) ? zone : 'Z'}`));
}

/** The date of the top Received field, in Unix seconds. It follows the last ";" outside a comment. */
export function receivedTime(fields: readonly Field[]): number | null {
  const value = fields.find(({ key }) => key === 'received')?.value ?? '';
  const clauses = collapse(withoutComments(value)).split(';');
  // Some servers put more clauses after the date, or no ";" before it.
  return parseMailDate(clauses.findLast((clause) => MAIL_DATE.test(clause)) ?? '');
}
