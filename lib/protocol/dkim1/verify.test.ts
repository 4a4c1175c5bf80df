import { expect, test } from 'vitest';
import { oddNumber, pkcs1PublicKey } from '../../testing/der.ts';
import {
  deliveryOf,
  FROM,
  handSigned,
  hashOf,
  KEY,
  NOT_GIVEN,
  NOW,
  tagList,
  verified,
  WAITING,
} from '../../testing/hand-signer.ts';
import { fault } from './faults.ts';
import { readDkim1 } from './read.ts';
import { recoverDkim1 } from './recover.ts';
import { signDkim1 } from './sign.ts';
import { verifyDkim1 } from './verify.ts';

const NAME = 's._domainkey.a.example';
const TAGS = { v: 1, a: 'ed25519-sha256', d: 'a.example', s: 's', h: 'from:subject', bh: hashOf('one\r\n') };
const SUBJECT = 'Subject: Hi';

/** A simple/simple signature over the fields. */
function dkim1Field(changes = {}, fields = [FROM, SUBJECT]) {
  const unsigned = `DKIM-Signature: ${tagList({ ...TAGS, b: '', ...changes })}`.replace(/; b=(;.*)/, '$1; b=');
  return `${unsigned}${'b' in changes ? '' : KEY.sign([...fields, unsigned].join('\r\n'))}\r\n`;
}
const signed = (changes, body = 'one\r\n') => `${dkim1Field(changes)}${FROM}\r\n${SUBJECT}\r\n\r\n${body}`;

function check(text, options) {
  const { message, received, keys } = deliveryOf(text, options);
  return verifyDkim1(readDkim1(message.fields[0]), received, NOW, keys);
}
async function summary(text, options) {
  const { result, header, body, faults, notes } = await check(text, options);
  return [`${result} ${header} ${body}`, ...faults.map(({ code, message }) => `${code}: ${message}`), ...notes];
}
const publishing = (record) => ({ records: { [NAME]: record } });

const BODY_MISMATCH = 'body-mismatch: the body hash does not match';
const SIGNATURE_MISMATCH = 'signature-mismatch: the signature does not verify';

test('the header and the body are checked apart, and both faults are listed', async () => {
  expect(await summary(signed())).toEqual(['pass pass pass']);
  expect(await summary(signed({}, 'two\r\n'))).toEqual(['fail pass fail', BODY_MISMATCH]);
  expect(await summary(signed().replace(SUBJECT, 'Subject: x'))).toEqual(['fail fail pass', SIGNATURE_MISMATCH]);
  const both = signed({}, 'two\r\n').replace(SUBJECT, 'Subject: x');
  expect(await summary(both)).toEqual(['fail fail fail', BODY_MISMATCH, SIGNATURE_MISMATCH]);
  const { keyName, computedBodyHash } = await check(both);
  expect([keyName, Buffer.from(computedBodyHash).toString('base64')]).toEqual([NAME, hashOf('two\r\n')]);
});

test.each([
  [{}, { received: { body: NOT_GIVEN } }, 'incomplete pass unchecked'],
  [{}, { received: { fields: NOT_GIVEN } }, 'incomplete unchecked pass'],
  [{}, { keys: WAITING }, 'incomplete unchecked pass'],
  [{ a: null }, {}, 'permerror unchecked unchecked'],
  [{ c: 'x' }, {}, 'permerror unchecked unchecked'],
  [{ bh: null }, {}, 'permerror pass unchecked'],
  ...['b', 'h', 'd', 's'].map((tag) => [{ [tag]: null }, {}, 'permerror unchecked pass']),
])('what cannot be checked is not a pass: %#', async (changes, options, states) => {
  const [found, ...faults] = await summary(signed(changes), options);
  expect([found, faults.length]).toEqual([states, Object.keys(changes).length]);
});

test('l= and x=', async () => {
  expect(await summary(signed({ l: 5, x: NOW }))).toEqual(['pass pass pass']);
  expect(await summary(signed({ l: 5 }, 'one\r\nx\r\n'))).toEqual([
    'pass pass pass',
    'l= leaves the last 3 octets of the body unsigned: anyone could have added them.',
  ]);
  expect(await summary(signed({ l: 5 }, 'two\r\n'))).toEqual(['fail pass fail', BODY_MISMATCH]);
  expect(await summary(signed({ l: 6 }))).toEqual([
    'fail pass fail',
    'body-short: the body is shorter than the 6 octets that l= says were signed',
  ]);
  expect(await summary(signed({ x: NOW - 1 }))).toEqual([
    'fail pass pass',
    'expired: the signature expired on 2026-12-18 08:59:59 UTC',
  ]);
});

const SUBDOMAIN = { i: '@sub.a.example' };

test.each([
  ['h=sha1', {}, 'permerror', 'key-hash: the key’s h= does not allow sha256'],
  ['s=web', {}, 'permerror', 'key-service: the key’s s= does not allow email'],
  ['t=s', SUBDOMAIN, 'permerror', 'key-strict: the key’s t=s does not allow i= to be in a subdomain'],
  ['t=y', SUBDOMAIN, 'pass', 'The key has t=y: the domain is testing, and receivers treat this mail as unsigned.'],
  ['h=sha1 : SHA256; s=web:email; t=s', { i: '@a.example' }, 'pass'],
  ['s=*; t=s', {}, 'pass'],
])('the key tags %s', async (tags, changes, result, ...texts) => {
  expect(await summary(signed(changes), publishing(`${KEY.record}; ${tags}`))).toEqual([
    `${result} pass pass`,
    ...texts,
  ]);
});

test.each([
  ['key-unavailable', new Error('why')],
  ['key-missing', []],
  ['key-multiple', ['p=', 'p=']],
  ['key-syntax', 'p=!'],
  ['key-algorithm-mismatch', 'k=ed25519; p=AAAA'],
  ['key-revoked', 'p='],
  ['key-malformed', 'p=AAAA'],
  ['key-too-short', `p=${pkcs1PublicKey(oddNumber(512)).toString('base64')}`],
])('%s', async (code, record) => {
  expect(await summary(signed({ a: 'rsa-sha256' }), publishing(record))).toEqual([
    `${code === 'key-unavailable' ? 'temperror' : 'permerror'} unchecked pass`,
    expect.stringContaining(`${code}: ${NAME} `),
  ]);
});

test('a signature past the limit is a permerror', () => {
  expect(fault('limit', 32)).toMatchObject({ result: 'permerror', message: expect.stringContaining('limit of 32') });
});

test('our signer writes relaxed/relaxed over the usual fields', async () => {
  let operand;
  const sign = (digest) => {
    operand = Buffer.from(digest).toString('base64');
    return Buffer.alloc(96);
  };
  const message = 'From:  a\r\nCc: b\r\n\r\none \r\n';
  const output = await signDkim1(Buffer.from(message), 'a.example', { algorithm: 'rsa-sha256', selector: 's', sign });
  const tags = [
    'v=1; a=rsa-sha256; c=relaxed/relaxed;',
    'd=a.example;',
    's=s;',
    'h=from:to:subject:date:message-id;',
    `bh=${TAGS.bh};`,
    'b=',
  ];
  const line = 'A'.repeat(64);
  expect(Buffer.from(output).toString()).toBe(
    `DKIM-Signature: ${tags.join('\r\n\t')}${line}\r\n\t${line}\r\n${message}`,
  );
  expect(operand).toBe(hashOf(`from:a\r\ndkim-signature:${tags.join(' ')}`));
});

const AUTHOR = { fields: [FROM, SUBJECT] };
const RESTORE_SUBJECT = { h: { subject: [{ d: [' Hi'] }] } };
const TAGGED = { fields: [FROM, 'Subject: [b] Hi'], recipe: RESTORE_SUBJECT };
const LONGER = { body: 'one\r\ntwo\r\n', recipe: { b: [{ c: [1, 1] }] } };
const validAt = (m, domain, changes) => ({
  m,
  sentence: `Broken now, but valid at m=${m}, before ${domain} changed ${changes}.`,
});

async function recovery(hops, { field = dkim1Field(), ...options } = {}) {
  const text = field + handSigned(AUTHOR, ...hops);
  return recoverDkim1(await check(text, options), await verified(text, options));
}

test.each([
  [[TAGGED, LONGER], validAt(1, 'b.example', 'the Subject')],
  [[{ instance: {} }, LONGER], validAt(2, 'c.example', 'the body')],
  [
    [{ ...TAGGED, ...LONGER, recipe: { ...RESTORE_SUBJECT, ...LONGER.recipe } }],
    validAt(1, 'b.example', 'the Subject and the body'),
  ],
  [[{ fields: [FROM], recipe: RESTORE_SUBJECT }], validAt(1, 'b.example', 'the Subject')],
  [
    [{ fields: [FROM, 'Subject:  Hi'], recipe: RESTORE_SUBJECT }],
    validAt(1, 'b.example', 'the layout of a signed field'),
  ],
  [[{ ...LONGER, signature: { m: 1 } }], validAt(1, 'a later hop', 'the body')],
  [[{ instance: {} }], null],
  [[{ ...TAGGED, recipe: LONGER.recipe }], null],
  [[{ ...LONGER, recipe: RESTORE_SUBJECT }], null],
  [[{ ...TAGGED, recipe: { h: 1 } }], null],
  [[{ ...LONGER, recipe: { b: null } }], null],
])('a signature is looked for at earlier revisions: %#', async (hops, expected) => {
  expect(await recovery(hops)).toEqual(expected);
});

test('an added field and a shortened body are changes too, but an expired signature is not recovered', async () => {
  const added = { fields: [FROM, SUBJECT, 'Cc: x'], recipe: { h: { cc: [] } } };
  expect(await recovery([added], { field: dkim1Field({ h: 'from:subject:cc' }) })).toEqual(
    validAt(1, 'b.example', 'the Cc'),
  );
  const cut = { body: '', recipe: { b: [{ d: ['one'] }] } };
  expect(await recovery([cut], { field: dkim1Field({ l: 5 }) })).toEqual(validAt(1, 'b.example', 'the body'));
  expect(await recovery([TAGGED], { field: dkim1Field({ x: 1 }) })).toBeNull();
});

test('without the body, only the header fields are said to verify', async () => {
  expect((await recovery([TAGGED], { received: { body: NOT_GIVEN } })).sentence).toBe(
    'Broken now, but its header fields verify (the body is not known) at m=1, before b.example changed the Subject.',
  );
});
