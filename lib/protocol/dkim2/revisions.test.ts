import { expect, test } from 'vitest';
import { FOOTER, FROM, handSigned, outcomeOf, verified, without } from '../../testing/hand-signer.ts';
import { fieldsAsSent, revisionToBytes } from './revisions.ts';

const revisionsOf = async (text, draft) =>
  (await verified(text, { draft })).revisions.map(({ m, fields, body }) =>
    [m, ...[fields, body].map(({ unknown, why }) => (unknown ? `${unknown}: ${why}` : 'known'))].join(' | '),
  );
const INVALID = 'broken-chain: the recipe of m=2 is invalid';
const DOES_NOT_FIT = 'broken-chain: the recipe of m=2 does not fit';
const LOST = 'null-recipe: m=2 has a null recipe, so what came before is lost';

test.each([
  [{}, 'ietf-11', `${INVALID} | ${INVALID}`],
  [{ h: { to: 1 }, b: [] }, 'ietf-11', `${INVALID} | known`],
  [{ h: { cc: [] }, b: [1] }, 'ietf-11', `known | ${INVALID}`],
  [{ h: { to: [{ c: [1, 1] }] } }, 'ietf-11', `${DOES_NOT_FIT} | known`],
  [{ b: [{ c: [1, 2] }] }, 'ietf-11', `known | ${DOES_NOT_FIT}`],
  [{ b: null }, 'ietf-11', `known | ${LOST}`],
  [{ h: null }, 'ietf-02', `${LOST} | known`],
  [{ h: { cc: [], to: [{ z: true }] } }, 'ietf-01', `${LOST} | known`],
  [{ h: { 'x-a': [{ z: true }] } }, 'ietf-01', 'known | known'],
])('under the recipe %j of %s, the header and body stand or fall apart', async (recipe, draft, below) => {
  expect(await revisionsOf(handSigned({}, { recipe }), draft)).toEqual(['2 | known | known', `1 | ${below}`]);
});

test('a recipe that does not fit is a problem', async () => {
  expect(await outcomeOf(handSigned({}, { recipe: { b: [{ c: [1, 2] }] } }))).toEqual([
    'permerror',
    'recipe-range m2.r.b[0] b[0]: In b[0], it copies 1 to 2, and the revision has 1 body line.',
  ]);
});

test('nothing is known below a gap, or comes back once it is lost', async () => {
  const gap = 'broken-chain: m=2 is missing, and with it its recipe';
  const text = without('message-instance:m=2', handSigned({ recipe: { b: [] } }, FOOTER, { instance: {} }));
  expect(await revisionsOf(text)).toEqual(['3 | known | known', `1 | ${gap} | ${gap}`, `0 | ${gap} | ${gap}`]);
});

test('a repeated instance is undone once, and an unchanged part is shared', async () => {
  const { revisions } = await verified(handSigned({}, FOOTER).replace(/message-instance:m=2.*\r\n/, '$&$&'));
  expect(revisions.map(({ m }) => m)).toEqual([2, 1]);
  expect(revisions[1].fields).toBe(revisions[0].fields);
});

test('a revision is the message as its hop sent it, without what is not known', async () => {
  const textOf = async (text, m) => {
    const { revisions, chain } = await verified(text);
    return Buffer.from(
      revisionToBytes(
        revisions.find((revision) => revision.m === m),
        chain,
      ),
    ).toString();
  };
  const list = { ...FOOTER, fields: ['list-id:b', FROM], recipe: { ...FOOTER.recipe, h: { 'list-id': [] } } };
  expect(await textOf(handSigned({}, {}, list), 1)).toBe(handSigned({}, {}));
  expect(await textOf(handSigned({}, { recipe: { h: 1 } }), 1)).toBe('\r\none\r\n');
  expect(await textOf(handSigned({}, { recipe: { b: null } }), 1)).toBe(handSigned({}).replace('one\r\n', ''));
});

test('a signature without a readable m= belongs to the newest revision alone', async () => {
  const { revisions, chain } = await verified(handSigned({}, FOOTER, { instance: {}, signature: { m: null } }));
  expect(revisions.map(({ fields, m }) => fieldsAsSent(fields, m, chain).length)).toEqual([7, 5, 3]);
});

test('of two instances with one number, the upper is undone', async () => {
  const { revisions } = await verified(`message-instance:m=2\r\n${handSigned({}, FOOTER)}`);
  expect(revisions.map(({ instance }) => instance.id)).toEqual(['m2', 'm1']);
});
