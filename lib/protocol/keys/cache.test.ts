import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { cachedSource, refreshing } from './cache.ts';

const HOUR = 3_600_000;

function counting(times, records = ['p=']) {
  const ask = vi.fn(async (name) => (name === 'bad' ? { error: 'why' } : { records }));
  return { calls: ask.mock.calls, lookUp: cachedSource(ask, times) };
}

test('an answer is shared in flight and then kept, unless a fresh one is asked for', async () => {
  const { calls, lookUp } = counting({ answer: HOUR, failure: 0 });
  await Promise.all([lookUp('a'), lookUp('a')]);
  expect(await lookUp('a')).toEqual({ records: ['p='] });
  await lookUp('a', true);
  expect(calls).toEqual([
    ['a', false],
    ['a', true],
  ]);
});

test('answers and failures each have their own time, and 0 keeps nothing', async () => {
  const askedTwice = async (times) => {
    const { calls, lookUp } = counting(times);
    await Promise.all([lookUp('a'), lookUp('bad')]);
    await sleep(10);
    await Promise.all([lookUp('a'), lookUp('bad')]);
    return calls.slice(2).map(([name]) => name);
  };
  expect(await askedTwice({ answer: HOUR, failure: 0 })).toEqual(['bad']);
  expect(await askedTwice({ answer: 1, failure: HOUR })).toEqual(['a']);
});

test('large answers push older ones out', async () => {
  const { calls, lookUp } = counting({ answer: HOUR, failure: 0 }, ['x'.repeat(2_500_000)]);
  for (const name of ['a', 'b', 'b', 'a']) await lookUp(name);
  expect(calls.map(([name]) => name)).toEqual(['a', 'b', 'a']);
});

test('refreshing goes past the cache once for each name', async () => {
  const { calls, lookUp } = counting({ answer: HOUR, failure: HOUR });
  await lookUp('a');
  const again = refreshing(lookUp);
  for (const name of ['a', 'a', 'b', 'b']) await again(name);
  expect(calls.map(String)).toEqual(['a,false', 'a,true', 'b,true']);
});
