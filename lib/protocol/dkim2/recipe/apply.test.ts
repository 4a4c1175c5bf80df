import { expect, test } from 'vitest';
import { bodyToChunks, bytesToBody } from '../../../mail/body.ts';
import { parseField } from '../../../mail/message.ts';
import { applyBodySteps, applyHeaderSteps, isRangeFault } from './apply.ts';

const copy = (from, to) => ({ kind: 'copy', from, to, path: 'path' });
const literal = (...items) => ({ kind: 'literal', items, path: 'path' });
const rangeFault = (detail) => ({ rangeFault: 'recipe-range', path: 'path', detail });

function body(...steps) {
  const result = applyBodySteps(bytesToBody(Buffer.from('a\r\nb\r\nc\r\n')), steps);
  return isRangeFault(result) ? result : Buffer.concat(bodyToChunks(result)).toString();
}

function header(raws, steps) {
  const result = applyHeaderSteps(
    raws.map((raw) => parseField(raw)),
    new Map(Object.entries(steps)),
  );
  return isRangeFault(result) ? result : result.map(({ raw }) => raw);
}

test('body lines count from the top, and steps emit in order', () => {
  expect(body(literal('x', ''), copy(1, 1), literal('y'), copy(2, 3), literal('z'))).toBe(
    'x\r\n\r\na\r\ny\r\nb\r\nc\r\nz\r\n',
  );
  expect(body()).toBe('');
});

test.each([
  [0, 1],
  [2, 1],
  [3, 4],
])('the range %i to %i does not fit three lines', (from, to) => {
  expect(body(literal('x'), copy(from, to))).toEqual(
    rangeFault(`it copies ${from} to ${to}, and the revision has 3 body lines`),
  );
});

const FIELDS = ['A:1', 'cc:3', 'B:1', 'cc:2', 'C:1', 'CC:1', 'D:1'];

test.each([
  ['no steps remove the name', [], 'A:1 B:1 C:1 D:1'],
  ['lost steps leave it', 'lost', FIELDS.join(' ')],
  ['fields count from the bottom, and keep their places', [copy(1, 1), copy(3, 3)], 'A:1 cc:3 B:1 C:1 CC:1 D:1'],
  [
    'a literal takes the place of the field it replaces',
    [copy(1, 1), literal('x'), copy(3, 3)],
    'A:1 cc:3 B:1 CC:x C:1 CC:1 D:1',
  ],
  ['each literal lands above the one before', [literal('w', 'x', 'y', 'z')], 'A:1 CC:z CC:y B:1 CC:x C:1 CC:w D:1'],
  ['a literal that replaces none goes below the first', [literal('x'), copy(1, 1)], 'A:1 B:1 C:1 CC:1 CC:x D:1'],
  ['or just above the one before', [copy(1, 1), literal('x'), copy(2, 2)], 'A:1 B:1 cc:2 C:1 CC:x CC:1 D:1'],
  ['the order of the steps wins over the places', [copy(3, 3), copy(1, 1)], 'A:1 CC:1 cc:3 B:1 C:1 D:1'],
])('%s', (_, cc, expected) => expect(header(FIELDS, { cc }).join(' ')).toBe(expected));

test('a name that is absent comes back at the end', () => {
  expect(header(['A:1', 'B:1'], { 'list-id': [literal('1', '2')] })).toEqual(['A:1', 'B:1', 'List-Id:2', 'List-Id:1']);
  expect(header(FIELDS, { cc: [copy(1, 4)] })).toEqual(
    rangeFault('it copies 1 to 4, and the revision has 3 Cc fields'),
  );
});
