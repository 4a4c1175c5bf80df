// Each signer's mistake, written out by hand. The lab makes its mistakes from the diagnoses' own tables, so a wrong
// row would agree with itself: here both must agree with literal octets instead.
import { createHash, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { CATALOGUE, MISTAKE_CODES } from '../causes/catalogue/catalogue.ts';
import { loadSigningKey } from '../protocol/keys/signing-key.ts';
import { chain, check, hop } from '../testing/chains.ts';
import { FOOTER, FROM, handSigned, hashOf, KEY, octets } from '../testing/hand-signer.ts';
import { appendLines } from './edit.ts';

async function diagnosesOf(text, record = KEY.record) {
  const records = { 's._domainkey.a.example': KEY.record, 's._domainkey.b.example': record };
  return (await check({ message: octets(text), records })).diagnoses.map(({ code }) => code);
}
const textOf = ({ message }) => Buffer.from(message).toString('latin1');
const topTag = (signed, name) => new RegExp(`\\s${name}=([^;]*)`).exec(textOf(signed))[1].replace(/\s/g, '');

const FIELDS = ['Z:\r\n x  \xe9', 'A-B: 3', 'A: 1', 'A: 2', 'From: x@a.example'];
const BODY = 'a  b \r\n.c\r\n\r\n';
const HEADER_INPUT = 'a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nz:x \xe9\r\n';
const BODY_INPUT = 'a  b \r\n.c\r\n';

const ofHeader = (input) => `sha256:${hashOf(input)}:${hashOf(BODY_INPUT)}`;
const ofBody = (input) => `sha256:${hashOf(HEADER_INPUT)}:${hashOf(input)}`;
const hex = (input) => btoa(createHash('sha256').update(octets(input)).digest('hex'));

const HASHES = {
  'header-space-after-colon': ofHeader('a: 2\r\na: 1\r\na-b: 3\r\nfrom: x@a.example\r\nz: x \xe9\r\n'),
  'header-fold-leading-space': ofHeader('a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nz: x \xe9\r\n'),
  'header-all-wsp-removed': ofHeader('a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nz:x\xe9\r\n'),
  'header-repeats-top-down': ofHeader('a:1\r\na:2\r\na-b:3\r\nfrom:x@a.example\r\nz:x \xe9\r\n'),
  'header-sorted-by-line': ofHeader('a-b:3\r\na:1\r\na:2\r\nfrom:x@a.example\r\nz:x \xe9\r\n'),
  'header-unsorted': ofHeader('z:x \xe9\r\na-b:3\r\na:1\r\na:2\r\nfrom:x@a.example\r\n'),
  'header-name-case-kept': ofHeader('A:2\r\nA:1\r\nA-B:3\r\nFrom:x@a.example\r\nZ:x \xe9\r\n'),
  'header-lf-endings': ofHeader('a:2\na:1\na-b:3\nfrom:x@a.example\nz:x \xe9\n'),
  'header-no-final-crlf': ofHeader('a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nz:x \xe9'),
  'header-double-encoded': ofHeader('a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nz:x \xc3\xa9\r\n'),
  'header-other-draft': ofHeader('a:2\r\na:1\r\na-b:3\r\nfrom:x@a.example\r\nreceived-spf:pass\r\nz:x \xe9\r\n'),
  'body-lf-endings': ofBody('a  b \n.c\n'),
  'body-relaxed': ofBody('a b\r\n.c\r\n'),
  'body-trailing-lines-kept': ofBody('a  b \r\n.c\r\n\r\n'),
  'body-no-final-crlf': ofBody('a  b \r\n.c'),
  'body-dot-stuffed': ofBody('a  b \r\n..c\r\n'),
  'body-not-hashed': ofBody(''),
  'hashes-swapped': `sha256:${hashOf(BODY_INPUT)}:${hashOf(HEADER_INPUT)}`,
  'hash-hex-encoded': `sha256:${hex(HEADER_INPUT)}:${hex(BODY_INPUT)}`,
};

test.each(Object.entries(HASHES))('%s', async (mistake, h) => {
  const fields = ['Received-SPF: pass', ...FIELDS];
  // A UTF-8 message that was saved as Latin-1 has the same octets, and is the likelier cause.
  const expected = mistake === 'header-double-encoded' ? 'copy-transcoded' : mistake;
  expect(await diagnosesOf(handSigned({ fields, body: BODY, instance: { h } }))).toContain(expected);
  const message = octets(`${FIELDS.join('\r\n')}\r\n\r\n${BODY}`);
  expect(topTag(await chain([hop('a.example', 'b.example', { mistake })], message), 'h')).toBe(h);
});

test('a UTF-8 field that was encoded twice is the signer’s mistake', async () => {
  const h = ofHeader('from:x@a.example\r\nz:\xc3\x83\xc2\xa9\r\n');
  const signed = handSigned({ fields: ['Z: \xc3\xa9', 'From: x@a.example'], body: BODY, instance: { h } });
  expect(await diagnosesOf(signed)).toEqual(['header-double-encoded']);
});

const lines = (...all) => all.map((line) => `${line}\r\n`).join('');
const stripped = (...all) => lines(...all.map((line) => line.replace(/\s/g, '')));

/** From the four fields of two hops, with lower-case names and the value of i=2 emptied, to what that hop signs. */
const SIGNING_INPUTS = {
  'sig-trailing-semicolon': (m1, m2, i1, i2) => stripped(m1, m2, i1, i2.endsWith(';') ? i2.slice(0, -1) : `${i2};`),
  'sig-wsp-collapsed': (...all) => lines(...all.map((line) => line.replace(/\s+/g, ' '))),
  'sig-wire-order': (m1, m2, i1, i2) => stripped(m2, m1, i1, i2),
  'sig-interleaved': (m1, m2, i1, i2) => stripped(m1, i1, m2, i2),
  'sig-own-instance-omitted': (m1, _m2, i1, i2) => stripped(m1, i1, i2),
  'sig-dot-placeholder': (m1, m2, i1, i2) => stripped(m1, m2, i1, i2.replace('sha256:', 'sha256:.')),
  'sig-s-emptied': (m1, m2, i1, i2) => stripped(m1, m2, i1, i2.replace(/s=[\w:-]+/, 's=')),
  'sig-no-final-crlf': (...all) => stripped(...all).slice(0, -2),
};

function chainFields(text) {
  const fields = text
    .split(/\r\n(?![ \t])/)
    .map((field) => field.replace(/^([^:]+): ?/, (_, name) => `${name.toLowerCase()}:`));
  const [m1, m2, i1, i2] = ['instance:m=1', 'instance:m=2', 'signature:i=1', 'signature:i=2'].map((start) =>
    fields.find((field) => field.includes(start)),
  );
  return [m1, m2, i1, i2.replace(/sha256:[^;]*/, 'sha256:')];
}

describe('a signature', () => {
  const sha256 = (input) => createHash('sha256').update(input).digest();
  const standard = (text) => Buffer.from(stripped(...chainFields(text)));
  const twoHops = (changes) =>
    chain([hop('author.example', 'b.example'), hop('b.example', 'c.example', { edit: appendLines('x'), ...changes })]);
  const signatureOf = (signed) => Buffer.from(topTag(signed, 's').split(':')[2], 'base64');
  const edKeyOf = ({ records }) => {
    const x = Buffer.from(records['ed25519._domainkey.b.example'].split('p=')[1], 'base64').subarray(-32);
    return createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x: x.toString('base64url') }, format: 'jwk' });
  };
  const recordOf = (type, publicKey, from = 0) =>
    `k=${type}; p=${publicKey.export({ type: 'spki', format: 'der' }).subarray(from).toString('base64')}`;
  const signedBy = (algorithm, signs) =>
    handSigned(
      {},
      { signature: { s: `s:${algorithm}:VALUE` }, sign: (input) => signs(Buffer.from(input)).toString('base64') },
    );
  const ed = generateKeyPairSync('ed25519');
  const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const rsaKeys = async () => [
    [await loadSigningKey('rsa-sha256', 's', rsa.privateKey.export({ type: 'pkcs1', format: 'der' }))],
  ];

  test.each(Object.entries(SIGNING_INPUTS))('%s', async (mistake, inputOf) => {
    const input = inputOf(...chainFields(handSigned({}, FOOTER)));
    expect(await diagnosesOf(handSigned({}, { ...FOOTER, sign: () => KEY.sign(input) }))).toContain(mistake);
    const signed = await twoHops({ mistake });
    expect(verify(null, sha256(inputOf(...chainFields(textOf(signed)))), edKeyOf(signed), signatureOf(signed))).toBe(
      true,
    );
  });

  test('sig-ed25519-raw-input', async () => {
    const text = signedBy('ed25519-sha256', (input) => sign(null, input, ed.privateKey));
    expect(await diagnosesOf(text, recordOf('ed25519', ed.publicKey, -32))).toEqual(['sig-ed25519-raw-input']);
    const signed = await twoHops({ mistake: 'sig-ed25519-raw-input' });
    expect(verify(null, standard(textOf(signed)), edKeyOf(signed), signatureOf(signed))).toBe(true);
  });

  test('sig-double-hashed', async () => {
    const text = signedBy('rsa-sha256', (input) => sign('sha256', sha256(input), rsa.privateKey));
    expect(await diagnosesOf(text, recordOf('rsa', rsa.publicKey))).toEqual(['sig-double-hashed']);
    const signed = await twoHops({ mistake: 'sig-double-hashed', keys: await rsaKeys() });
    expect(verify('sha256', sha256(standard(textOf(signed))), rsa.publicKey, signatureOf(signed))).toBe(true);
  });

  test('sig-wrong-algorithm-name', async () => {
    const text = signedBy('ed25519-sha256', (input) => sign('sha256', input, rsa.privateKey));
    expect(await diagnosesOf(text, recordOf('rsa', rsa.publicKey))).toEqual(['sig-wrong-algorithm-name']);
  });

  test('sig-wrong-key', async () => {
    const text = signedBy('rsa-sha256', (input) => sign('sha256', input, rsa.privateKey));
    const other = generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey;
    expect(await diagnosesOf(text, recordOf('rsa', other))).toEqual(['sig-wrong-key']);
  });

  test('key-ed25519-spki', async () => {
    const text = signedBy('ed25519-sha256', (input) => sign(null, sha256(input), ed.privateKey));
    expect(await diagnosesOf(text, recordOf('ed25519', ed.publicKey))).toEqual(['key-ed25519-spki']);
  });
});

// The hop turns the upper Cc from "top" into "new", and puts a line before and after the body.
const RESTORE_CC = { cc: [{ c: [1, 1] }, { d: ['top'] }] };
const RECIPES = {
  'recipe-zero-based': { h: { cc: [{ c: [0, 0] }, { d: ['top'] }] }, b: [{ c: [1, 2] }] },
  'recipe-end-exclusive': { h: { cc: [{ c: [1, 2] }, { d: ['top'] }] }, b: [{ c: [2, 4] }] },
  'recipe-fields-top-down': { h: { cc: [{ d: ['top'] }, { c: [2, 2] }] }, b: [{ c: [2, 3] }] },
  'recipe-literal-has-name': { h: { cc: [{ c: [1, 1] }, { d: ['Cc:top'] }] }, b: [{ c: [2, 3] }] },
  'recipe-string-bounds': { h: { cc: [{ c: ['1', '1'] }, { d: ['top'] }] }, b: [{ c: ['2', '3'] }] },
  'recipe-retired-step': { h: { cc: [[1, 1], { b: ['dG9w'] }] }, b: [[2, 3]] },
  'recipe-incomplete': { h: RESTORE_CC, b: [{ c: [2, 3] }] },
};

test.each(Object.entries(RECIPES))('%s', async (mistake, recipe) => {
  const forgotten = mistake === 'recipe-incomplete' ? ['archived-at:x'] : [];
  const first = { fields: [FROM, 'cc:top', 'cc:low'], body: 'one\r\ntwo\r\n' };
  const second = {
    fields: [FROM, 'cc:new', 'cc:low', ...forgotten],
    body: 'before\r\none\r\ntwo\r\nafter\r\n',
    recipe,
  };
  expect(await diagnosesOf(handSigned(first, second))).toContain(mistake);
});

test('no signer’s mistake that the lab makes from a table is left without a case', () => {
  const apart = [
    'sig-ed25519-raw-input',
    'sig-double-hashed',
    'sig-wrong-algorithm-name',
    'sig-wrong-key',
    'key-ed25519-spki',
  ];
  const tested = [...Object.keys({ ...HASHES, ...SIGNING_INPUTS, ...RECIPES }), ...apart];
  expect(MISTAKE_CODES.filter((code) => CATALOGUE[code].by === 'signer' && !tested.includes(code))).toEqual([]);
});
