// The limits are lowered here, so that each can be reached with a few steps.
import { afterEach, expect, test } from 'vitest';
import { LIMITS } from '../../../base/limits.ts';
import { bytesToBody } from '../../../mail/body.ts';
import { parseField } from '../../../mail/message.ts';
import { applyBodySteps, applyHeaderSteps } from './apply.ts';
import { jsonToRecipe } from './read.ts';

const REAL_LIMITS = { ...LIMITS };
afterEach(() => Object.assign(LIMITS, REAL_LIMITS));

const JSON_TEXT = '{"h":{"to":[{"c":[1,1]},{"d":["b"]},{"d":["c","d"]}]},"b":[{"c":[1,1]},{"d":["b"]}]}';
const recipe = () => jsonToRecipe(JSON_TEXT, '');
const body = () => applyBodySteps(bytesToBody(Buffer.from('a\r\n')), recipe().body);
const header = () => applyHeaderSteps([parseField('Cc:a'), parseField('To:a')], recipe().headers);

test.each([
  ['rebuiltSegments', 2, body, 'b', '1 pieces'],
  ['rebuiltBytes', 6, body, 'b', '0 MiB'],
  ['headerFields', 5, header, 'h', '4 header fields'],
  ['headerBytes', 20, header, 'h', '0 MiB of header'],
])('%s of %i is just enough', (name, needed, apply, path, limit) => {
  LIMITS[name] = needed;
  expect(apply()).not.toHaveProperty('rangeFault');
  LIMITS[name] = needed - 1;
  expect(apply()).toEqual({
    rangeFault: 'recipe-too-complex',
    path,
    detail: `the rebuilt message is past the limit of ${limit}`,
  });
});

test('fields past the limit are refused, never cut off', () => {
  const steps = (...lists) => new Map([['to', lists.map((items) => ({ kind: 'literal', items }))]]);
  LIMITS.headerFields = 2;
  expect(applyHeaderSteps([], steps(['a', 'b', 'c']))).toHaveProperty('rangeFault');
  expect(applyHeaderSteps([], steps(['a', 'b'], ['c']))).toHaveProperty('rangeFault');
});

test('every JSON value counts, lists and objects too', () => {
  LIMITS.recipeValues = 22;
  expect(recipe().faults).toEqual([]);
  LIMITS.recipeValues = 21;
  expect(recipe().faults).toEqual([
    { code: 'recipe-too-complex', path: '', detail: 'it is past the limit of 21 JSON values' },
  ]);
});
