// The time as of which a message is checked, and the warning when the result rests on a time that is in doubt.
import { clockSeconds } from '../base/clock.ts';
import { secondsToDate } from '../base/words.ts';
import type { Arrival, LinkSettings } from '../intake/history.ts';
import { info, type Notice, warning } from '../mail/notice.ts';
import { verify } from '../protocol/dkim2/verify.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { TIME_SOURCES } from '../report/checked-with.ts';
import type { Report } from '../report/schema.ts';
import { checkDkim1 } from './dkim1.ts';
import type { Evidence } from './evidence.ts';
import { withLinkOptions } from './link-settings.ts';

export type DeliveryTime = Report['deliveryTime'];

/** Another time at which the message may have been delivered. */
export interface OtherTime {
  seconds: number;
  /** `difference` says what the result would be then. */
  toWarning(difference: string): Notice;
}

/** The delivery time, what to say about it, and what else it may have been. */
export interface ChosenTime {
  deliveryTime: DeliveryTime;
  notices: Notice[];
  otherTimes: OtherTime[];
}

// A clock that shows noon is at most this far from noon in UTC.
const ZONE_RANGE = [-14 * 3600, 12 * 3600];

export function deliveryTimeOf({ now, clock }: AnalyzeOptions, arrival: Arrival | null): DeliveryTime {
  if (now !== undefined) return { seconds: now, source: 'given' };
  if (arrival) return { seconds: arrival.seconds, source: arrival.source };
  return { seconds: clock ?? clockSeconds(), source: 'clock' };
}

function timeOfArrival({ seconds, source, isZoneUnknown }: Arrival): ChosenTime {
  const taken = `The delivery time was taken ${TIME_SOURCES[source]}`;
  const reason = source === 'received' ? '' : ', since no Received field gives it';
  const zone = isZoneUnknown ? ' Its zone is not known, and was taken as UTC.' : '';
  const toWarning = (difference: string) =>
    warning('delivery-time', `${taken}, whose zone is not known. In another zone, ${difference}. Set the time.`);
  return {
    deliveryTime: { seconds, source },
    notices: reason || zone ? [info('delivery-time', `${taken}${reason}.${zone}`)] : [],
    otherTimes: isZoneUnknown ? ZONE_RANGE.map((offset) => ({ seconds: seconds + offset, toWarning })) : [],
  };
}

/** A link's author can choose any time, such as one at which an expired signature passes. */
function withoutLink(own: DeliveryTime): OtherTime {
  const asOf = `As of ${secondsToDate(own.seconds)} (${TIME_SOURCES[own.source]})`;
  const toWarning = (difference: string) =>
    warning('link-settings', `The link’s author chose the delivery time. ${asOf}, ${difference}.`);
  return { seconds: own.seconds, toWarning };
}

/** `arrival` is what the message or its mailbox says. */
export function chooseTime(
  userOptions: AnalyzeOptions,
  link: LinkSettings | null,
  arrival: Arrival | null,
): ChosenTime {
  const deliveryTime = deliveryTimeOf(withLinkOptions(userOptions, link), arrival);
  if (arrival && deliveryTime.source !== 'given') return timeOfArrival(arrival);
  const own = deliveryTimeOf(userOptions, arrival);
  // The built-in examples are links too, but their settings come from this project.
  const isAuthorsChoice = link?.origin === 'link' && own.seconds !== deliveryTime.seconds;
  return { deliveryTime, notices: [], otherTimes: isAuthorsChoice ? [withoutLink(own)] : [] };
}

type Checked = Pick<Evidence, 'delivery' | 'verification' | 'dkim1'>;

/** What would be different if the message had been delivered at `now`. Null if nothing would. */
async function differenceAt(now: number, { delivery, verification, dkim1 }: Checked): Promise<string | null> {
  const then = { ...delivery, now, onProgress: undefined };
  const { result } = await verify(then, verification.rules);
  if (result !== verification.result) return `the result is ${result}`;
  if (dkim1.every(({ signature }) => signature.expiry === null)) return null;
  const changed = (await checkDkim1(then)).find((check, index) => check.result !== dkim1[index]?.result);
  return changed ? `the DKIM1 result for ${changed.signature.domain} is ${changed.result}` : null;
}

export async function timeWarnings(otherTimes: readonly OtherTime[], checked: Checked): Promise<Notice[]> {
  for (const { seconds, toWarning } of otherTimes) {
    const difference = await differenceAt(seconds, checked);
    if (difference) return [toWarning(difference)];
  }
  return [];
}
