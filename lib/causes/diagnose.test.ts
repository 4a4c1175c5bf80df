import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToBase64 } from '../base/base64.ts';
import { textToBytes } from '../base/octets.ts';
import { addFields, appendLines, editBody, editField, inSequence, listEdit, tagSubject } from '../lab/edit.ts';
import { injectionFor } from '../lab/inject.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { author, chain, check, hop, keyFor, TIME, twoHops } from '../testing/chains.ts';
import { seeded } from '../testing/seeds.ts';
import { CATALOGUE, MISTAKE_CODES } from './catalogue/catalogue.ts';

const codes = ({ diagnoses }) => diagnoses.map(({ code }) => code);
const domain = (index) => (index ? `h${index}.example` : 'author.example');

const anyHop = fc.record({
  algorithm: fc.constantFrom(
    'rsa-sha256',
    'ed25519-sha256',
    'rsa-sha256',
    'ed25519-sha256',
    'mldsa44',
    'nistp384-sha384',
  ),
  hashes: fc.constantFrom([['sha256']], [['sha512']], [['sha256', 'sha512']], [['sha512'], ['sha256']]),
  word: fc.stringMatching(/^[a-z]{3,8}$/),
});

/** Every hop makes a revision, and leaves an empty last line for the mistakes that need one. */
const plans = (hops, changesAt) =>
  hops.map(async ({ algorithm, hashes, word }, index) => {
    const changes = changesAt(index);
    const needed = changes.mistake && injectionFor(changes.mistake).algorithm;
    return hop(domain(index), domain(index + 1), {
      hashes,
      keys: [[await keyFor(domain(index), needed || algorithm)]],
      edit: inSequence(tagSubject(word), addFields(`Keywords: ${word}`), appendLines(`${word} was here`, '')),
      ...changes,
    });
  });

const NEEDS_EARLIER_HOP = ['sig-wire-order', 'sig-interleaved'];

test.each(MISTAKE_CODES)('%s is found at a random hop of a random chain', async (mistake) => {
  const lowest = Number(CATALOGUE[mistake].check === 'recipe' || NEEDS_EARLIER_HOP.includes(mistake));
  const property = fc.asyncProperty(
    fc.array(anyHop, { minLength: lowest + 1, maxLength: 4 }),
    fc.nat(),
    async (hops, pick) => {
      const at = lowest + (pick % (hops.length - lowest));
      const report = await check(await chain(plans(hops, (index) => (index === at ? { mistake } : {}))));
      expect(report.result).not.toBe('pass');
      expect(codes(report)).toContain(mistake);
      expect(report.diagnoses.find(({ code }) => code === mistake).blame).toContain(`${domain(at)} (i=${at + 1})`);
      expect(
        report.diagnoses.filter(({ sameAs }) => !sameAs),
        'one cause is told once',
      ).toHaveLength(1);
      expect(report.unexplained).toBeNull();
    },
  );
  await fc.assert(property, seeded(8));
});

const anyChain = fc.array(anyHop, { minLength: 1, maxLength: 4 });

test('a clean chain gets no diagnosis', async () => {
  const property = fc.asyncProperty(anyChain, async (hops) => {
    const report = await check(await chain(plans(hops, () => ({}))));
    expect([report.result, report.diagnoses, report.unexplained]).toEqual(['pass', [], null]);
  });
  await fc.assert(property, seeded(20));
});

test('random damage gets no diagnosis, but is placed', async () => {
  const property = fc.asyncProperty(anyChain, fc.nat(), fc.nat(), fc.boolean(), async (hops, pick, place, inBody) => {
    const at = pick % hops.length;
    const damage = (text) => `${text.slice(0, 1 + (place % 9))}#${text.slice(2 + (place % 9))}`;
    const tamper = inBody ? editBody(damage) : editField('date', damage);
    const report = await check(await chain(plans(hops, (index) => (index === at ? { tamper } : {}))), { effort: 0.05 });
    expect([report.result, report.diagnoses]).toEqual(['fail', []]);
    expect(report.blame.map(({ suspects }) => suspects.map(({ party, i }) => `${party} ${i}`))).toEqual([
      expect.arrayContaining([`relay ${at + 1}`, `hop ${at + 1}`]),
    ]);
    expect(report.unexplained.tried).toContain(inBody ? 'body-appended' : 'header-field-added');
  });
  await fc.assert(property, seeded(20));
});

test.each([
  [
    'one line added between hops',
    () => twoHops({}, { tamper: appendLines('x') }),
    ['recipe-end-exclusive', 'body-appended'],
  ],
  [
    'a footer on an empty body',
    () => chain([author({ edit: editBody(() => ''), tamper: appendLines('x') })]),
    ['body-not-hashed', 'body-appended'],
  ],
  [
    'a refold of the only space',
    () =>
      chain([author({ mistake: 'header-refolded' })], textToBytes('From:a@author.example\r\nTo:a@b,c@d\r\n\r\nx\r\n')),
    ['header-all-wsp-removed', 'header-refolded'],
  ],
])('%s has two possible causes, and both are given', async (_, build, [first, second]) => {
  expect((await check(await build())).diagnoses).toMatchObject([
    { code: first, sameAs: null },
    { code: second, sameAs: first },
  ]);
});

const beside = (name, added) => editField(name, (value) => `${value}\r\n${added}`);

test.each([
  [
    'header-field-added',
    {
      edit: addFields('List-Unsubscribe: <a>', 'List-Unsubscribe-Post: b'),
      tamper: inSequence(
        beside('from', 'Sender: x'),
        beside('date', 'List-Id: x'),
        beside('organization', 'Precedence: x'),
      ),
    },
  ],
  [
    'header-field-added',
    {
      tamper: inSequence(
        beside('from', 'Feedback-ID: x'),
        beside('date', 'List-Id: x'),
        beside('organization', 'Precedence: x'),
      ),
    },
  ],
  [
    'header-refolded',
    {
      edit: editField('to', () => ' a@b,c@d, e@f,g@h'),
      tamper: editField('to', (value) => value.replace(/, ?/g, ',\r\n ')),
    },
  ],
  [
    'body-lf-endings',
    {
      quirks: {
        bodyInput: (body) => [textToBytes(Buffer.from(body.segments[0].lines.bytes).toString().replaceAll('\r', ''))],
      },
    },
  ],
])('%s is found in a less usual shape', async (code, changes) => {
  expect(codes(await check(await chain([author(changes)])))).toEqual([code]);
});

test('a list without DKIM2 is three causes, each told once for the whole chain', async () => {
  const report = await check(await twoHops({ tamper: listEdit('other', 'other.example') }));
  expect(codes(report).sort()).toEqual(['body-appended', 'header-field-added', 'header-subject-tagged']);
});

test('the names in X-DKIM2-Info point at added fields that no search would find', async () => {
  const hashed =
    'comments,comments,content-transfer-encoding,content-type,date,from,message-id,\r\n organization,organization-unit,subject,to';
  const scatter = (name, added) => editField(name, (value) => `${value}\r\n${added}: x`);
  const tamper = inSequence(scatter('from', 'A'), scatter('subject', 'B'), scatter('organization', 'C'));
  const hinted = await check(
    await chain([author({ tamper: inSequence(tamper, addFields(`X-DKIM2-Info: hc=11; hn=${hashed};`)) })]),
  );
  expect(hinted.diagnoses[0].explanation).toMatch(/^A, B and C were added/);
  expect(codes(await check(await chain([author({ tamper })]), { effort: 0.05 }))).toEqual([]);
});

test.each([
  ['windows-1251', '\xcf\xf0\xe8\xe2\xe5\xf2', 'Привет'],
  ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ['windows-1252', '\x80 \x93x\x94', '€ “x”'],
])('a body copied out of %s is recognised', async (charset, octets, text) => {
  const edit = inSequence(
    editField('content-type', () => ` text/plain; charset="${charset}"`),
    editBody(() => `${octets}\r\n`),
  );
  const tamper = editBody(() => `${Buffer.from(text).toString('latin1')}\r\n`);
  expect(codes(await check(await chain([author({ edit, tamper })])))).toEqual(['body-charset-changed']);
});

test('one part of a multipart that a relay re-encoded is recognised', async () => {
  const body = (encoding, text) =>
    `--b\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${text}\r\n--b\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\na=3D\r\n--b--\r\n`;
  const edit = inSequence(
    editField('content-type', () => ' multipart/mixed; boundary=b'),
    editBody(() => body('8bit', 'caf\xc3\xa9')),
  );
  const tamper = editBody(() => body('quoted-printable', 'ca=\r\nf=C3=A9'));
  expect(codes(await check(await chain([author({ edit, tamper })])))).toEqual(['body-reencoded']);
});

test('the proof is the octets that give the claimed hash, beside those that give the computed one', async () => {
  const { message, records } = await twoHops({}, { mistake: 'header-space-after-colon' });
  const { report, evidence } = await runAnalysis(message, { now: TIME }, givenKeys(records));
  const hash = (bytes) => bytesToBase64(createHash('sha256').update(bytes).digest());
  const { verifier, signer } = evidence.diagnoses[0].octets;
  expect(report.instances[0].hashes[0].header).toMatchObject({ computed: hash(verifier()), claimed: hash(signer()) });
});

test('for RSA, the digest inside the signature is shown beside the computed one', async () => {
  const report = await check(await twoHops({ keys: [[await keyFor('', 'rsa-sha256')]], mistake: 'sig-double-hashed' }));
  const { computed, recovered } = report.signatures[1].items[0].digests;
  expect(recovered).toBe(createHash('sha256').update(Buffer.from(computed, 'hex')).digest('hex'));
});

test('the search is bounded by work, and says when it stopped', async () => {
  const fields = Array.from({ length: 60 }, (_, index) => `F${index}: ${'x'.repeat(2000)}`);
  const original = textToBytes(`From: a@author.example\r\n${fields.join('\r\n')}\r\n\r\nhello\r\n`);
  const signed = await chain([author({ tamper: editField('f30', () => ' other') })], original);
  const report = await check(signed);
  expect([report.diagnoses, report.unexplained.exhausted]).toEqual([[], true]);
  expect(await check(signed)).toEqual(report);
});

test('no cause that can break DKIM1 tells its sender about recipes', () => {
  const wordings = Object.values(CATALOGUE)
    .filter(({ check }) => check !== 'recipe')
    .map(({ title, mend, forDkim1 }) => ({ title, mend, ...forDkim1 }));
  expect(wordings.filter(({ title, mend }) => /recipe/i.test(title + mend))).toEqual([]);
});
