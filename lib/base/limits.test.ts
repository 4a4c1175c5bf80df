import { afterEach, describe, expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { addFields } from '../lab/edit.ts';
import { author, chain, check, hop, rewritten, twoHops } from '../testing/chains.ts';
import { signEarly } from '../testing/early-signer.ts';
import { dkim1Field, examine } from '../testing/literal-signer.ts';
import { LIMITS } from './limits.ts';

const signed = await twoHops();
const above = (fields) => check(rewritten(signed, (text) => fields + text));
const details = ({ problems }) => problems.map(({ detail, message }) => `${message} ${detail}`).join('\n');

test('a chain of exactly 100 instances and signatures passes', async () => {
  const hops = Array.from({ length: 99 }, (_, index) =>
    hop('list.example', 'list.example', { edit: addFields(`Comments: ${index}`) }),
  );
  const { result, instances, signatures } = await check(await chain([author(), ...hops]));
  expect([result, instances.length, signatures.length]).toEqual(['pass', 100, 100]);
});

test('a larger message is refused', async () => {
  expect((await analyze(new Uint8Array(LIMITS.messageBytes + 1))).refusal).toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('100 MiB'),
  });
});

test.each([
  ['X-A: 1\r\n'.repeat(LIMITS.headerFields), 'limit of 100000 header fields'],
  [`DKIM2-Signature: i=3; s=${'a:b:AAAA,'.repeat(16)}a:b:AAAA\r\n`, 'limit of 16 items'],
  [
    `DKIM2-Signature: i=3; ${Array.from({ length: 1001 }, (_, index) => `x${index}=`).join(';')}\r\n`,
    'limit of 1000 tags',
  ],
  [`DKIM2-Signature: i=3; mf=PD4=; rt=${'PGFAYj4=,'.repeat(1000)}PGFAYj4=\r\n`, 'limit of 1000 recipients'],
  [`Message-Instance: m=3; r=${btoa(`{"b":[${'1,'.repeat(LIMITS.recipeSteps)}1]}`)}\r\n`, 'limit of 200000 steps'],
  [`Message-Instance: m=3; r=${btoa('['.repeat(1_000_000))}\r\n`, 'limit of 32'],
  [
    `Message-Instance: m=3; r=${btoa(`{"b":[{"d":[${'"",'.repeat(LIMITS.recipeValues)}""]}]}`)}\r\n`,
    'limit of 1000000 JSON values',
  ],
  [
    `Message-Instance: m=3; r=${btoa(`{"b":[{"d":[${'"",'.repeat(400_000)}""]}]}`)}\r\n`.repeat(3),
    'limit of 1000000 recipe steps and literals',
  ],
])('%# the answer names the limit', async (fields, limit) => {
  const report = await above(fields);
  expect([report.result, details(report)]).toEqual(['permerror', expect.stringContaining(limit)]);
});

test('a message asks for no more names than the limit', async () => {
  const items = (i) => Array.from({ length: 16 }, (_, index) => `s${i}x${index}:rsa-sha256:AAAA`).join(',');
  const fields = Array.from(
    { length: 20 },
    (_, index) => `DKIM2-Signature: i=${index + 1}; m=1; d=a.example; s=${items(index)}\r\n`,
  );
  const asked = [];
  const report = await analyze(Buffer.from(fields.join('')), {}, async (name) => asked.push(name) && { records: [] });
  expect([asked.length, details(report)]).toEqual([
    LIMITS.dnsLookups,
    expect.stringContaining('limit of 128 look-ups'),
  ]);
});

test('a recipe that multiplies the body stops at the rebuilt size', async () => {
  const { keys } = await author();
  const base = {
    domain: 'a.example',
    key: keys[0][0],
    time: 1,
    mailFrom: 'a@a.example',
    rcptTo: 'a@a.example',
    fields: ['From: a@a.example'],
    body: `${'x'.repeat(1_000_000)}\r\n`,
  };
  const message = signEarly([base, { ...base, recipe: { b: Array(300).fill([1, 1]) } }], { family: 'march-2026' });
  expect(details(await analyze(message))).toContain(
    'JSON is unacceptably complex In b, the rebuilt message is past the limit of 200 MiB',
  );
});

test('DKIM1 signatures past the limit are named as not checked', async () => {
  const { dkim1 } = await above('DKIM-Signature: v=1\r\n'.repeat(50));
  expect([dkim1.length, dkim1.at(-1).message]).toEqual([33, expect.stringContaining('limit of 32')]);
});

describe('with the limits lowered, so that small mail reaches them', () => {
  const REAL_LIMITS = { ...LIMITS };
  afterEach(() => Object.assign(LIMITS, REAL_LIMITS));

  // The first value is enough for either revision alone, where the limit counts both.
  test.each([
    ['bodyLines', 3, '3 body lines'],
    ['plainHeaderBytes', 100, 'of header ('],
    ['hashedBodyBytes', 300, 'of body to hash in all its revisions'],
    ['hashedSegments', 1, 'pieces of body in all its revisions'],
    ['hashedHeaderBytes', 1500, 'of header in all its revisions'],
    ['hashedFields', 20, '20 fields in all its revisions'],
    ['signedBytes', 1000, 'of input to its signatures'],
  ])('past %s, nothing is checked', async (name, value, limit) => {
    LIMITS[name] = value;
    const { result, message, instances, checkedMessage } = await check(signed);
    expect([result, message, instances]).toEqual(['permerror', expect.stringContaining(limit), []]);
    expect(checkedMessage.from).toContain('@author.example');
  });

  test('a body that no recipe changes counts once', async () => {
    const sameBody = await twoHops({ edit: addFields('Comments: x') });
    LIMITS.hashedBodyBytes = 300;
    expect((await check(sameBody)).result).toBe('pass');
  });

  test('a change to a body of many lines is still explained, but gets no recipe', async () => {
    LIMITS.comparedLines = 3;
    const { unsignedChanges } = await check(rewritten(signed, (text) => `${text}-- \r\nFooter\r\n`));
    expect(unsignedChanges).toEqual([expect.objectContaining({ recipe: null })]);
  });

  test('a long text part is still searched for a banner', async () => {
    LIMITS.searchedTextBytes = 10;
    const report = await check(rewritten(signed, (text) => text.replace('\r\n\r\n', '$&External\r\n\r\n')));
    expect(report.diagnoses.map(({ code }) => code)).toEqual(['body-inserted']);
  });
});

test('an h= past the limit is named, and is not checked', async () => {
  const field = dkim1Field(`h=from${':x'.repeat(LIMITS.dkim1Names)}`, '', (value) => value);
  const [{ result, header, message }] = (await examine(`${field}From: a@author.example\r\n\r\n`)).report.dkim1;
  expect([result, header, message]).toEqual(['permerror', 'unchecked', expect.stringContaining('limit of 1000')]);
});
