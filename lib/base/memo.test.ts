import { expect, test, vi } from 'vitest';
import { memo } from './memo.ts';

test('each function and each list of arguments has its own result, which is computed once', () => {
  const compute = vi.fn((owner, other, text) => `${owner.name} ${other.name} ${text}`);
  const [joined, length] = [memo(compute), memo((owner) => owner.name.length)];
  const [a, b, c] = [{ name: 'a' }, { name: 'b' }, { name: 'c' }];
  const askAll = () => [joined(a, b, 'x'), joined(a, b, 'y'), joined(a, c, 'x'), joined(b, a, undefined), length(a)];
  const expected = ['a b x', 'a b y', 'a c x', 'b a undefined', 1];
  expect([askAll(), askAll()]).toEqual([expected, expected]);
  expect(compute).toHaveBeenCalledTimes(4);
});

test('the cache cannot be seen on its owner, and a copy does not inherit it', () => {
  const nameOf = memo((owner) => owner.name);
  const original = { name: 'old' };
  expect(nameOf(original)).toBe('old');
  expect(Reflect.ownKeys(original)).toEqual(['name']);
  expect(nameOf({ ...original, name: 'new' })).toBe('new');
  expect(nameOf(Object.assign(Object.create(original), { name: 'heir' }))).toBe('heir');
});

test('a frozen object gets its result too', () => {
  expect(memo((owner) => owner.name)(Object.freeze({ name: 'ice' }))).toBe('ice');
});
