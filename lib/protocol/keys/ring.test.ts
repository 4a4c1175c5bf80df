import { expect, test, vi } from 'vitest';
import { openKeyRing, withoutWaiting } from './ring.ts';

const NAME = 's._domainkey.a.example';
const ANSWER = { records: ['p='] };

test('each name is asked once, and a name that is no key’s never', async () => {
  const source = vi.fn(async () => ANSWER);
  const ring = openKeyRing(source);
  expect(await Promise.all([NAME, NAME, 'a.example'].map(ring.lookUp))).toEqual([ANSWER, ANSWER, { records: [] }]);
  expect([source.mock.calls, [...ring.answers]]).toEqual([[[NAME]], [[NAME, ANSWER]]]);
});

test('a source that throws gives a failed look-up', async () => {
  const ring = openKeyRing(() => {
    throw new Error('why');
  });
  expect(await ring.lookUp(NAME)).toEqual({ error: 'why' });
});

test('a message may ask for 128 names', async () => {
  const ring = openKeyRing(async () => ANSWER);
  const answers = await Promise.all(Array.from({ length: 129 }, (_, index) => ring.lookUp(`${index}${NAME}`)));
  expect(answers.slice(127)).toEqual([ANSWER, { error: 'past the limit of 128 look-ups a message' }]);
});

test('without waiting, a look-up is started and is null until it is answered', async () => {
  const ring = openKeyRing(async () => ANSWER);
  const early = withoutWaiting(ring).lookUp(NAME);
  expect([[...ring.answers], await early]).toEqual([[[NAME, null]], null]);
  await ring.lookUp(NAME);
  expect(await withoutWaiting(ring).lookUp(NAME)).toEqual(ANSWER);
});
