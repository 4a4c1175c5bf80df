import { expect, test } from 'vitest';
import { findingsIn, handSigned, NOW } from '../../../testing/hand-signer.ts';

const DAY = 86_400;
const DELIVERY = '(2026-12-18 09:00:00 UTC)';

test.each([
  [NOW, 'ietf-11', 'pass: Signed 0 seconds before delivery.'],
  [NOW - 14 * DAY, 'ietf-11', 'pass: Signed 14 days before delivery.'],
  [NOW - 14 * DAY - 1, 'ietf-11', `expired: Signed 14 days before delivery ${DELIVERY}, and the limit is 14 days.`],
  [NOW - 15 * DAY, 'ietf-00', 'unchecked: Signed 15 days before delivery. This draft does not require an age check.'],
  [NOW + DAY, 'ietf-11', 'pass: Signed 24 hours after delivery.'],
  [NOW + DAY + 1, 'ietf-11', `future: Signed 24 hours after delivery ${DELIVERY}, and the limit is 1 day.`],
  [NOW + 2 * DAY, 'ietf-06', 'unchecked: Signed 2 days after delivery. This draft has no rule on future times.'],
  ['soon', 'ietf-11', 'unchecked: The signature has no readable time.'],
])('t=%s under %s', async (t, draft, finding) => {
  expect(await findingsIn(handSigned({ signature: { t } }), /Time/, { draft })).toEqual([`Time i1.t ${finding}`]);
});
