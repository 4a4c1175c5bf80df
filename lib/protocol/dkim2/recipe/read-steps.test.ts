import { expect, test } from 'vitest';
import { readSteps } from './read-steps.ts';

function read(...list) {
  const faults = [];
  const steps = readSteps(list, 'b', faults);
  return {
    steps:
      steps === 'lost' ? steps : steps.map((step) => (step.kind === 'copy' ? `${step.from}-${step.to}` : step.items)),
    faults: faults.map(({ code, path, form, ofRange, detail }) => {
      expect(code).toBe('recipe-step');
      return `${[path, form && `[${form}]`, ofRange && 'range'].filter(Boolean).join(' ')}: ${detail}`;
    }),
  };
}

const ONE_KEY = 'a step must have exactly one key: "c", "d" or "u"';
const BARE = 'b[0] [bare-step]: a step must be an object such as {"c":[1,5]} or {"d":["text"]}';

test.each([
  ...[[1], [1, 2, 3], [1, 1.5], ['1x', '2'], ['x1', '2'], '1'].map((c) => [{ c }, 'a range must be two integers']),
  ...[[], [1], ['a', 1], 'a'].map((d) => [{ d }, 'it must hold a list of one or more strings']),
  [{ d: ['a', '\ud800'] }, 'a string holds a lone surrogate'],
  [{ d: ['a', 'b\r'] }, 'a literal holds CR or LF'],
  [{ d: ['\n'] }, 'a literal holds CR or LF'],
  ...[{}, { x: true }, { z: 1 }, { c: [1, 1], d: ['a'] }].map((step) => [step, ONE_KEY]),
])('%j is no step under any draft', (step, why) => expect(read(step)).toEqual({ steps: [], faults: [`b[0]: ${why}`] }));

test.each([
  [{ c: ['10', 12] }, ['10-12'], 'b[0] [string-bounds]: the bounds of a range must be numbers, not strings'],
  [{ c: [1, '2'] }, ['1-2'], 'b[0] [string-bounds]: the bounds of a range must be numbers, not strings'],
  [{ u: ['/w==', ''] }, [['\xff', '']], 'b[0] [u-step]: this draft has no "u" step'],
  [{ b: ['YQ=='] }, [['a']], 'b[0] [b-step]: this draft has no "b" step'],
  [{ z: true }, 'lost', 'b[0] [truncated]: the "z" step was withdrawn in -02'],
  [3, ['3-3'], BARE],
  [[1, 2], ['1-2'], BARE],
  ['(10-12)', ['10-12'], BARE],
  ['x(1-2)', [['x(1-2)']], BARE],
  ['(1-2)x', [['(1-2)x']], BARE],
])('%j is a step under some', (step, steps, fault) => expect(read(step)).toEqual({ steps, faults: [fault] }));

test.each([
  ['YQ', 'a string is not padded base64'],
  ['!', 'a string is not padded base64'],
  ['DQ==', 'a literal holds CR or LF'],
])('a "u" step may not hold %j', (text, why) => expect(read({ u: [text] }).faults[1]).toBe(`b[0]: ${why}`));

const ranges = (...all) => read(...all.map((c) => ({ c }))).faults;

test('ranges count from 1, ascend and do not overlap', () => {
  expect(read({ c: [1, 1] }, { d: ['a'] }, { C: [2, 3] })).toEqual({ steps: ['1-1', ['a'], '2-3'], faults: [] });
  expect(ranges([0, 1])).toEqual(['b[0] range: ranges count from 1, and this one starts at 0']);
  expect(ranges([2, 1])).toEqual(['b[0] range: the range 2 to 1 runs backwards']);
  expect(read({ c: [1, 3] }, { d: ['a'] }, { c: [3, 4] }).faults).toEqual([
    'b[2] [unordered-ranges] range: the range starts at 3, which is not after 3',
  ]);
});

test('a fault that some drafts allow is told once, and hides none that all refuse', () => {
  const paths = (faults) => faults.map((fault) => fault.slice(0, 4));
  expect(paths(ranges([5, 5], [4, 4], [3, 3], [2, 1], [0, 0]))).toEqual(['b[1]', 'b[3]']);
  expect(paths(ranges([0, 5], [4, 4]))).toEqual(['b[0]', 'b[1]']);
  expect(paths(read({}, {}, { d: [] }).faults)).toEqual(['b[0]', 'b[2]']);
});
