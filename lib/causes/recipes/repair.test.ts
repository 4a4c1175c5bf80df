// Each wrong recipe is written out by hand, beside the one that its hop should have written.
import { describe, expect, test } from 'vitest';
import { reportOn } from '../../testing/hand-reports.ts';
import { FROM, handSigned, octets } from '../../testing/hand-signer.ts';

const body = (...lines) => lines.map((line) => `${line}\r\n`).join('');
const LINK = '  See "caf\xe9" at https://docs.example/a';
const AUTHOR = {
  fields: [FROM, 'comments:upper', 'comments:lower', 'subject:The "plan"'],
  body: body('One', '', 'Two', LINK, 'Three', 'Four'),
};
// The list puts a banner on top and a footer below, rewrites the link, tags the Subject and adds two fields.
const LIST = {
  fields: [
    'comments:relayed',
    'list-id:<t.b.example>',
    FROM,
    'comments:upper',
    'comments:lower',
    'subject:[t] The "plan"',
  ],
  body: body('Banner', '', 'One', '', 'Two', LINK.replace('docs', 'click'), 'Three', 'Four', '-- ', 'Footer'),
};
const H = { comments: [{ c: [1, 2] }], 'list-id': [], subject: [{ d: ['The "plan"'] }] };
const B = [{ c: [3, 5] }, { u: [btoa(LINK)] }, { c: [7, 8] }];
const RIGHT = { h: H, b: B };

const withRanges = (first, second) => ({ h: H, b: [{ c: first }, B[1], { c: second }] });
const withLiteral = (step) => ({ h: H, b: B.with(1, step) });
const withSubject = (...steps) => ({ h: { ...H, subject: steps }, b: B });
const everyRange = (spoil) =>
  JSON.parse(JSON.stringify(RIGHT).replace(/\[(\d),(\d)\]/g, (_, from, to) => JSON.stringify(spoil(+from, +to))));

/** A string is the octets of the JSON, where that is not sound. */
const listWith = (recipe) => ({
  ...LIST,
  instance: { r: typeof recipe === 'string' ? btoa(recipe) : Buffer.from(JSON.stringify(recipe)).toString('base64') },
});
const THIRD = { fields: LIST.fields, body: `${LIST.body}More\r\n`, recipe: { b: [{ c: [1, 10] }] }, instance: {} };
const mainOf = ({ diagnoses }) => diagnoses.filter(({ sameAs }) => !sameAs);

test('the recipe written out here is right', async () => {
  expect(await reportOn(handSigned(AUTHOR, listWith(RIGHT), THIRD))).toMatchObject({
    result: 'pass',
    blame: [],
    repairs: [],
  });
});

const json = JSON.stringify(RIGHT);
const asText = LINK.replace('\xe9', '\ufffd');
const CASES = [
  ['recipe-zero-based', 'Its ranges count from 0.', everyRange((from, to) => [from - 1, to - 1])],
  ['recipe-end-exclusive', 'Its ranges exclude their end.', everyRange((from, to) => [from, to + 1])],
  ['recipe-string-bounds', 'Its bounds are strings', everyRange((from, to) => [`${from}`, `${to}`])],
  ['recipe-retired-step', 'retired', { h: H, b: [[3, 5], { b: [btoa(LINK)] }, [7, 8]] }],
  ['recipe-fields-top-down', 'from the top', { h: { ...H, comments: [{ c: [2, 3] }] }, b: B }],
  [
    'recipe-wrong-range',
    'Every range of the body starts 1 line early and ends 1 line early.',
    withRanges([2, 4], [6, 7]),
  ],
  ['recipe-wrong-range', 'Those are the numbers in the older revision', withRanges([1, 3], [5, 6])],
  ['recipe-wrong-range', 'Every range of the body starts 37 lines late', withRanges([40, 42], [44, 45])],
  ['recipe-wrong-range', 'it should be 7 to 8', withRanges([3, 5], [7, 2 ** 60])],
  ['recipe-wrong-range', 'a start and a count', withRanges([3, 3], [7, 2])],
  ['recipe-wrong-range', 'do not count empty lines', withRanges([2, 3], [5, 6])],
  [
    'recipe-wrong-range',
    'The range 7 to 99 in b[2] ends 91 lines late: it should be 7 to 8.',
    withRanges([3, 5], [7, 99]),
  ],
  [
    'recipe-wrong-literal',
    'The literal in b[1] has U+FFFD where the octet E9 was; use a “u” step.',
    withLiteral({ d: [asText] }),
  ],
  ['recipe-wrong-literal', 'read as Latin-1 text', withLiteral({ d: [LINK] })],
  ['recipe-wrong-literal', 'lost the white space at its edge', withLiteral({ u: [btoa(LINK.trim())] })],
  ['recipe-wrong-literal', 'escaped twice', withSubject({ d: ['The \\"plan\\"'] })],
  ['recipe-wrong-literal', 'HTML entities', withSubject({ d: ['The &quot;plan&quot;'] })],
  ['recipe-wrong-literal', 'is “the "plan"”, and should be “The "plan"”', withSubject({ d: ['the "plan"'] })],
  ['recipe-literal-has-name', 'start with the name', withSubject({ d: ['Subject:The "plan"'] })],
  ['recipe-wrong-steps', 'The steps of b are in the wrong order.', { h: H, b: B.toReversed() }],
  ['recipe-wrong-steps', 'b lacks the step {"c":[7,8]}.', { h: H, b: B.slice(0, 2) }],
  ['recipe-wrong-steps', 'h.subject should not have the step {"c":[1,1]}.', withSubject({ c: [1, 1] }, H.subject[0])],
  ['recipe-incomplete', 'It says nothing of List-Id', { h: { comments: H.comments, subject: H.subject }, b: B }],
  ['recipe-malformed', 'a step has no strings', { h: { ...H, 'list-id': [{ d: [] }] }, b: B }],
  ['recipe-malformed', 'h.list-id is null', { h: { ...H, 'list-id': null }, b: B }],
  ['recipe-malformed', 'keeps its line end', withSubject({ d: ['The "plan"\r\n'] })],
  ['recipe-malformed', 'keeps the CRLF of a fold', withSubject({ d: ['The\r\n "plan"'] })],
  ['recipe-malformed', 'It names “Received”', { h: { ...H, received: [] }, b: B }],
  ['recipe-malformed', 'has the octet E9, which is not UTF-8', JSON.stringify(withLiteral({ d: [LINK] }))],
  ['recipe-malformed', 'single quotes', json.replace(/\\"|"/g, (mark) => (mark === '"' ? "'" : '"'))],
  ['recipe-malformed', 'a double quote that is not escaped', json.replaceAll('\\"', '"')],
  ['recipe-malformed', 'in base64 twice', btoa(json)],
  ['recipe-malformed', 'is in UTF-16', Buffer.from(json, 'utf16le').toString('latin1')],
  ['recipe-malformed', 'holds hex', withLiteral({ u: [Buffer.from(LINK, 'latin1').toString('hex')] })],
  ['recipe-wrong-steps', 'has “-”: list_id', json.replace('list-id', 'list_id')],
];

describe.each([
  ['the top hop', []],
  ['a hop below the top', [THIRD]],
])('the recipe of %s is repaired, and the verdict stays', (_, later) => {
  test.each(CASES)('%s: %s', async (code, words, recipe) => {
    const report = await reportOn(handSigned(AUTHOR, listWith(recipe), ...later));
    expect(mainOf(report)).toMatchObject([
      { code, explanation: expect.stringContaining(words), blame: 'b.example (i=2)' },
    ]);
    expect(report.repairs.map(({ m, json }) => [m, JSON.parse(json)])).toEqual([[2, RIGHT]]);
    expect(report.blame.map(({ suspects: [first], recipe }) => [first.party, first.i, recipe])).toEqual([
      ['hop', 2, 2],
    ]);
    expect([report.unexplained, report.unsignedChanges]).toEqual([null, []]);
    expect(['fail', 'permerror']).toContain(report.result);
  });
});

test('a range and a literal that are both wrong are both named', async () => {
  const report = await reportOn(
    handSigned(AUTHOR, listWith({ h: H, b: [{ c: [3, 4] }, { d: [LINK] }, { c: [7, 7] }] })),
  );
  expect(mainOf(report).map(({ code }) => code)).toEqual(['recipe-wrong-range', 'recipe-wrong-literal']);
  expect(JSON.parse(report.repairs[0].json)).toEqual(RIGHT);
});

const PLAIN = { body: body('One', 'Two', 'Three') };
const WRAPPED = { body: body('Banner', '', 'One', 'Two', 'Three', 'Footer') };

test.each([
  ['recipe-forwards', { b: [{ d: ['Banner', ''] }, { c: [1, 3] }, { d: ['Footer'] }] }],
  ['recipe-wrong-steps', { b: [{ d: ['nothing like it'] }] }],
  ['recipe-incomplete', undefined],
])('%s: a recipe of which nothing is right gives way to the newer body less its top and tail', async (code, recipe) => {
  const report = await reportOn(handSigned(PLAIN, { ...WRAPPED, recipe, instance: {} }));
  expect([mainOf(report)[0].code, report.repairs[0].json]).toEqual([code, '{"b":[{"c":[3,5]}]}']);
});

test('a recipe that skips a revision is told so', async () => {
  const recipe = { b: [{ c: [3, 5] }] };
  const report = await reportOn(handSigned(PLAIN, { ...WRAPPED, recipe }, { body: `${WRAPPED.body}More\r\n`, recipe }));
  expect(mainOf(report)).toMatchObject([{ code: 'recipe-wrong-base', explanation: 'It rebuilds m=1, not m=2.' }]);
  expect(report.repairs).toMatchObject([{ m: 3, json: '{"b":[{"c":[1,6]}]}' }]);
});

test('a repair keeps the empty last lines that the next recipe counts', async () => {
  const report = await reportOn(
    handSigned(
      { body: 'One\r\n' },
      { body: 'Top\r\nOne\r\n', recipe: { b: [{ c: [2, 4] }] } },
      { body: 'New\r\nTop\r\nOne\r\n\r\n\r\nFooter\r\n', recipe: { b: [{ c: [1, 2] }] } },
    ),
  );
  expect(report.repairs).toMatchObject([{ m: 3, json: '{"b":[{"c":[2,5]}]}' }]);
  expect(report.blame).toHaveLength(1);
});

test('an octet that only U+FFFD stands for is found, and a repair can be copied as it is shown', async () => {
  const recipe = { b: [{ d: ['Gr\ufffd\ufffde', 'a\u00a0b'] }, { c: [2, 2] }] };
  const text = handSigned(
    { body: 'Gr\xfc\xdfe\r\na\xc2\xa0b\r\nTwo\r\n' },
    { ...listWith(recipe), fields: [FROM], body: 'Banner\r\nTwo\r\n' },
  );
  const [{ json, encoded }] = (await reportOn(text)).repairs;
  expect(json).toBe(`{"b":[{"u":["${btoa('Gr\xfc\xdfe')}"]},{"d":["a\\u00a0b"]},{"c":[2,2]}]}`);
  expect(atob(encoded)).toBe(json);
});

test('text that is lost gets no repair, until the sender’s copy supplies it', async () => {
  const text = handSigned(
    { fields: [FROM, 'reply-to:zed@a.example'] },
    { fields: [FROM], body: 'one\r\ntwo\r\n', recipe: { b: [{ c: [1, 1] }] } },
  );
  const without = await reportOn(text, { effort: 0.05 });
  expect([without.repairs, without.diagnoses, without.unexplained.nextStep]).toEqual([
    [],
    [],
    { action: 'sent-copy', check: 'm1.header' },
  ]);
  const { repairs } = await reportOn(text, { sent: octets(`${FROM}\r\nreply-to:zed@a.example\r\n\r\none\r\n`) });
  expect(repairs[0].json).toBe('{"h":{"reply-to":[{"d":["zed@a.example"]}]},"b":[{"c":[1,1]}]}');
});

test('a repair is not offered while the other part of the recipe is unexplained', async () => {
  const report = await reportOn(
    handSigned({ ...AUTHOR, fields: [...AUTHOR.fields, 'keywords:lost'] }, listWith(withRanges([2, 4], [6, 7]))),
    { effort: 0.05 },
  );
  expect([mainOf(report)[0].code, report.unexplained.checks, report.repairs]).toEqual([
    'recipe-wrong-range',
    ['m1.header'],
    [],
  ]);
});

test('an invalid step stays in the decoded list, marked', async () => {
  const report = await reportOn(
    handSigned(AUTHOR, listWith({ h: { 'list-id': [{ d: [] }] }, b: [{ c: [3, 5] }, { x: 1 }, { c: [4, 8] }] })),
    { effort: 0.01 },
  );
  expect(report.instances[1].recipe.steps).toEqual([
    { path: 'h.list-id[0]', sentence: 'List-Id: {"d":[]}', fault: 'it must hold a list of one or more strings' },
    { path: 'b[0]', sentence: 'Body: keep lines 3 to 5', fault: null },
    { path: 'b[1]', sentence: 'Body: {"x":1}', fault: 'a step must have exactly one key: "c", "d" or "u"' },
    { path: 'b[2]', sentence: 'Body: keep lines 4 to 8', fault: 'the range starts at 4, which is not after 5' },
  ]);
});

test('one range in a large body is found with few tries', async () => {
  const lines = Array.from({ length: 9000 }, (_, at) => `Line ${at} ${'x'.repeat(40)}`);
  const sent = { body: body('Banner', '', ...lines, 'Footer'), recipe: { b: [{ c: [3, 4321] }] } };
  expect((await reportOn(handSigned({ body: body(...lines) }, sent))).repairs[0].json).toBe('{"b":[{"c":[3,9002]}]}');
});

test('a recipe that is no JSON is called unreadable, and not incomplete', async () => {
  const report = await reportOn(handSigned(PLAIN, { ...WRAPPED, instance: { r: btoa('copy 3-5') } }));
  expect(mainOf(report)).toMatchObject([{ code: 'recipe-malformed', explanation: expect.stringContaining('JSON') }]);
  expect(JSON.parse(report.repairs[0].json)).toEqual({ b: [{ c: [3, 5] }] });
});

test('a malformed recipe does not “go back too far” because the hop below left that part alone', async () => {
  const tagged = { ...PLAIN, fields: [FROM, 'list-id:<t.b.example>'], recipe: { h: { 'list-id': [] } } };
  const third = { ...WRAPPED, fields: tagged.fields, recipe: { b: [{ copy: [3, 5] }] } };
  const report = await reportOn(handSigned({ ...PLAIN, fields: [FROM] }, tagged, third));
  expect(mainOf(report).map(({ code }) => code)).toEqual(['recipe-malformed']);
});

test('ranges that drift by one more at each hunk are repaired', async () => {
  const kept = Array.from({ length: 8 }, (_, hunk) => [1, 2, 3].map((line) => `Line ${hunk}.${line}`));
  const ranges = (drift) => ({ b: kept.map((_, hunk) => ({ c: [2, 4].map((at) => at + hunk * (4 - drift)) })) });
  const newer = { body: body(...kept.flatMap((lines) => ['Added', ...lines])), recipe: ranges(1) };
  const report = await reportOn(handSigned({ body: body(...kept.flat()) }, newer));
  expect(JSON.parse(report.repairs[0].json)).toEqual(ranges(0));
});
