import { expect, test } from 'vitest';
import { jsonToRecipe, partsToRecipe, readRecipe } from './read.ts';

const read = (json) => jsonToRecipe(json, '');
/** Each fault as "code path [the form that some drafts allow]: detail". */
const faultsOf = ({ faults }) =>
  faults.map(
    ({ code, path, form, detail }) => `${[code, path, form && `[${form}]`].filter(Boolean).join(' ')}: ${detail}`,
  );

test('a recipe is read with its source, and other keys are ignored', () => {
  const json = '{"h":{"to":[],"cc":[{"c":[1,2]}]},"b":[{"d":["é"]}],"x":{"h":1}}';
  const encoded = Buffer.from(json).toString('base64');
  expect(readRecipe(encoded)).toEqual({
    headers: new Map([
      ['to', []],
      ['cc', [{ kind: 'copy', from: 1, to: 2, path: 'h.cc[0]' }]],
    ]),
    body: [{ kind: 'literal', items: ['\xc3\xa9'], path: 'b[0]' }],
    faults: [],
    json,
    encoded,
  });
  expect(read('{"b":null}')).toMatchObject({ headers: new Map(), body: 'lost', faults: [] });
  expect(read('{"x":[{"h":1}],"h":{"to":[]}}')).toMatchObject({ body: null, faults: [] });
});

const NOT_A_BODY = '"b" must be a list of steps, or null';

test.each([
  ['{"b":[],,}', 'recipe-json: it is not JSON (see character 9)'],
  ['{"b":[]}//', 'recipe-json: it is not JSON (see character 9)'],
  ...['[]', 'null', '1'].map((json) => [json, 'recipe-json: it is not a JSON object']),
  ['{}', 'recipe-json [empty-part]: it has neither "h" nor "b"'],
  ['{"b":[],"X":1,"Y":1}', 'recipe-json [upper-case-key]: the key “X” is not in lower case'],
  ['{"b":[],"\\u0062":[]}', 'recipe-json [duplicate-key]: the key “b” appears twice in one object'],
  ['{"b":[],"x":{},"b":[]}', 'recipe-json [duplicate-key]: the key “b” appears twice in one object'],
  ['{"h":null}', 'recipe-json h [null-header]: "h" may not be null: header changes must always be undoable'],
  ['{"h":[]}', 'recipe-json h: "h" must be an object'],
  ['{"h":{}}', 'recipe-json h [empty-part]: "h" must name at least one field'],
  ['{"h":{"a b":[]}}', 'recipe-step h.a b: “a b” is not a field name'],
  ['{"h":{"to":1}}', 'recipe-step h.to: it must be a list of steps'],
  ['{"h":{"to":null}}', 'recipe-step h.to [null-field]: it must be a list of steps'],
  ['{"b":1}', `recipe-json b: ${NOT_A_BODY}`],
  ['{"b":{"z":1}}', `recipe-json b: ${NOT_A_BODY}`],
  ['{"b":{}}', `recipe-json b [empty-part]: ${NOT_A_BODY}`],
  ['{"b":{"z":true}}', `recipe-json b [truncated]: ${NOT_A_BODY}`],
])('%s has one fault', (json, fault) => expect(faultsOf(read(json))).toEqual([fault]));

test('what older drafts allow is read as they read it', () => {
  expect(read('{"h":null,"b":{"z":true}}')).toMatchObject({ headers: 'lost', body: 'lost' });
  expect(read('{"h":{"To":null,"cc":1},"b":{}}')).toMatchObject({
    headers: new Map([
      ['to', 'lost'],
      ['cc', []],
    ]),
    body: null,
  });
  const bare = read('{"b":"text"}');
  expect([bare.body, faultsOf(bare)[0]]).toEqual([
    [{ kind: 'literal', items: ['text'], path: 'b[0]' }],
    'recipe-step b [bare-step]: it must be a list of steps',
  ]);
});

test.each([
  ['', 'instance-syntax: it is not base64'],
  ['!', 'instance-syntax: it is not base64'],
  ['/w==', 'recipe-json: it is not UTF-8; other octets need a "u" step'],
])('the value %j holds no JSON', (encoded, fault) => {
  expect([readRecipe(encoded).json, faultsOf(readRecipe(encoded))]).toEqual([null, [fault]]);
});

test('JSON may nest 32 deep', () => {
  const nested = (depth) => faultsOf(read(`{"b":[],"x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`));
  expect([nested(32), nested(33)]).toEqual([[], ['recipe-too-complex: it nests deeper than the limit of 32']]);
});

test('a recipe may have 200,000 steps, and each field name counts as at least one', () => {
  // Holes cost nothing to read.
  const withSteps = (length) => faultsOf(partsToRecipe({ to: [], cc: null }, new Array(length), {}));
  expect(withSteps(199_998)).toEqual(['recipe-step h.cc [null-field]: it must be a list of steps']);
  expect(withSteps(199_999)).toEqual(['recipe-too-complex: it is past the limit of 200000 steps']);
});
