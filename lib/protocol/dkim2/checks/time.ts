import { duration, secondsToDate } from '../../../base/words.ts';
import type { Signature } from '../chain.ts';
import type { Rules } from '../draft.ts';
import { type Finding, findingsOf } from './finding.ts';

export const DAY = 86_400;
export const LIFETIME = 14 * DAY;

/** §14.3. `now` is the time of delivery, not of checking. */
export function checkTime(signature: Signature, now: number, rules: Rules): Finding {
  const found = findingsOf(signature, 'time', 't');
  if (signature.time === null) return found.unchecked('The signature has no readable time.');
  const age = now - signature.time;
  const signed = `Signed ${duration(Math.abs(age))} ${age < 0 ? 'after' : 'before'} delivery`;
  if (age > LIFETIME) {
    if (!rules.expiry) return found.unchecked(`${signed}. This draft does not require an age check.`);
    return found.fault('expired', `${signed} (${secondsToDate(now)}), and the limit is 14 days.`);
  }
  if (age >= -DAY) return found.pass(`${signed}.`);
  if (!rules.futureRefused) return found.unchecked(`${signed}. This draft has no rule on future times.`);
  return found.fault('future', `${signed} (${secondsToDate(now)}), and the limit is 1 day.`);
}
