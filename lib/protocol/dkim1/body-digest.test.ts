import { createHash } from 'node:crypto';
import { afterEach, expect, test } from 'vitest';
import { bytesToBody, segmentsToBody, sliceBody } from '../../mail/body.ts';
import { parseField } from '../../mail/message.ts';
import { setNativeHashes } from '../crypto/hash.ts';
import { dkim1BodyDigest } from './body-digest.ts';

const LENGTHS = [9, 0, null, 3, 6, 99];
const FIELDS = LENGTHS.map((length) =>
  parseField(`DKIM-Signature: c=simple/relaxed${length === null ? '' : `; l=${length}`}`),
);
const whole = () => bytesToBody(Buffer.from('a  b \r\ncut\r\nc\td\r\n'));
const inTwoPieces = (body = whole()) => segmentsToBody([...sliceBody(body, 0, 1), ...sliceBody(body, 2, 3)]);

afterEach(() => setNativeHashes(undefined));

test.each([
  ['relaxed', 'a b\r\nc d\r\n'],
  ['simple', 'a  b \r\nc\td\r\n'],
])('each l= gets the digest of its own part of the %s body', async (form, canonical) => {
  const body = inTwoPieces();
  for (const length of LENGTHS) {
    const { computed, fullLength } = await dkim1BodyDigest(body, form, length, FIELDS);
    const expected = createHash('sha256')
      .update(canonical.slice(0, length ?? undefined))
      .digest();
    expect([Buffer.from(computed), fullLength]).toEqual([expected, canonical.length]);
  }
});

test('all of a message’s signatures share one pass', async () => {
  let passes = 0;
  setNativeHashes((name) => ++passes && createHash(name));
  const body = whole();
  for (const length of LENGTHS) await dkim1BodyDigest(body, 'relaxed', length, FIELDS);
  expect(passes).toBe(1);
});
