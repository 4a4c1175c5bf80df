import { expect, test } from 'vitest';
import { ignoredStrictRecord, policyName, readPolicy } from './policy.ts';

const POLICIES = {
  allowed: [
    [],
    ['v=DKIM1'],
    ['v=DKIM1; f='],
    ['v=DKIM1; f=A-1:b'],
    ['v=DKIM1; f=Strict'],
    ['f=strict'],
    ['v=DKIM10; f=strict'],
    ['v=DKIM1.1'],
    ['v=xDKIM1'],
  ],
  strict: [['v=DKIM1; f=strict'], ['v=spf1', ' v = DKIM1 ; f = other : strict ;']],
  multiple: [
    ['v=DKIM1', 'v=DKIM1'],
    ['v=DKIM1', 'v=DKIM1 f=strict'],
  ],
  malformed: [
    ...[' f=strict', ', f=strict', 'f=strict', ' DKIM1x', '; f', '; f=a; f=strict'].map((rest) => [`v=DKIM1${rest}`]),
    ...['a::b', 'a:1a', 'a-', 'a_b', 'a,strict'].map((flags) => [`v=DKIM1; f=${flags}`]),
  ],
};

test.each(Object.entries(POLICIES).flatMap(([policy, answers]) => answers.map((records) => [records, policy])))(
  '%j is %s',
  (records, policy) => expect(readPolicy({ records })).toBe(policy),
);

test('a failed look-up is not the lack of a policy', () => {
  expect([policyName('a.example'), readPolicy({ error: 'why' })]).toEqual(['_domainkey.a.example', 'unavailable']);
});

test('only the whole word "strict" marks a record as meant to be strict', () => {
  expect(ignoredStrictRecord({ records: ['f=restrict', 'f=strictly', 'f=STRICT'] })).toBe('f=STRICT');
  expect(ignoredStrictRecord({ error: 'why' })).toBeUndefined();
});
