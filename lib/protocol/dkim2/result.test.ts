// How the checks add up to a result. The standard strings are in verify.test.ts.
import { expect, test, vi } from 'vitest';
import {
  deliveryOf,
  FOOTER,
  handSigned,
  KEY,
  NOT_GIVEN,
  outcomeOf,
  verified,
  WAITING,
} from '../../testing/hand-signer.ts';
import { DRAFTS } from './drafts/index.ts';
import { chainOf, verify } from './verify.ts';

const NULL = { body: 'other\r\n', recipe: { b: null } };

test('mail without DKIM2 fields is "none", and too large a header is not checked at all', async () => {
  expect(await outcomeOf('From: a\r\n\r\n')).toEqual([
    'none',
    'no-fields: The message has no Message-Instance or DKIM2-Signature.',
  ]);
  const delivery = deliveryOf(handSigned({}));
  const message = { ...delivery.message, headerTooLarge: true };
  expect((await verify({ ...delivery, message }, DRAFTS['ietf-11'])).problems.map(({ message }) => message)).toEqual([
    'PERMERROR: Message is past the limit of 100000 header fields or 4 MiB of header (50 MiB with recipes)',
  ]);
});

test.each([
  ['the body', { received: { body: NOT_GIVEN } }],
  ['the header', { received: { fields: NOT_GIVEN } }],
  ['a key', { keys: WAITING }],
  [
    'one key of two',
    { keys: { lookUp: async (name) => (name.endsWith('a.example') ? null : { records: [KEY.record] }) } },
  ],
])('without %s, a sound message is incomplete, and so is one with a trusted null recipe', async (_, options) => {
  expect(await outcomeOf(handSigned({}, FOOTER), options)).toEqual(['incomplete']);
  expect((await verified(handSigned({}, NULL), { ...options, trustNull: ['b.example'] })).result).toBe('incomplete');
});

test('a lone signature among pasted fields is incomplete, not "none"', async () => {
  const [signature] = handSigned({}).split('\r\n');
  expect(await outcomeOf(signature, { received: { fields: NOT_GIVEN } })).toEqual(['incomplete']);
});

test('a failure decides although something else was not checked', async () => {
  expect((await verified(`cc:x\r\n${handSigned({})}`, { received: { body: NOT_GIVEN } })).result).toBe('fail');
});

test('each revision is held against its own instance, and progress is told', async () => {
  const onProgress = vi.fn();
  const { result, instances } = await verified(handSigned({}, { ...FOOTER, recipe: { b: [{ c: [2, 2] }] } }), {
    onProgress,
  });
  expect([result, instances.map(({ body }) => body)]).toEqual(['fail', ['fail', 'pass']]);
  expect(onProgress.mock.calls).toEqual([
    [1, 2],
    [2, 2],
  ]);
});

test('a signature is checked once, whatever the number of drafts', async () => {
  const delivery = deliveryOf(handSigned({ signature: { t: 1 } }));
  const under = (draft) => verify(delivery, DRAFTS[draft]);
  const checks = vi.spyOn(crypto.subtle, 'verify');
  const [newest, previous, first] = [await under('ietf-11'), await under('ietf-09'), await under('ietf-00')];
  const count = checks.mock.calls.length;
  checks.mockRestore();
  expect([newest.result, previous.result, first.result, count]).toEqual(['fail', 'fail', 'pass', 1]);
});

test('drafts that read a field differently do not share its signing input', async () => {
  // Only -01 to -06 read M=, and so put these two instances in the other order.
  const text = handSigned(
    {},
    { ...FOOTER, instance: { m: null, M: 3 }, signature: { m: 2 } },
    { instance: { m: null, M: 2 }, signature: { m: 3 } },
  );
  const states = async (delivery, draft) =>
    (await verify(delivery, DRAFTS[draft])).signatures.map(({ state }) => state);
  const delivery = deliveryOf(text);
  expect(await states(delivery, 'ietf-11')).toEqual(['pass', 'pass', 'pass']);
  expect(await states(delivery, 'ietf-06')).toEqual(['pass', 'fail', 'fail']);
  expect(chainOf(delivery.message, DRAFTS['ietf-06']).faults).toEqual([]);
});
