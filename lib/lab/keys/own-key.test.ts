import { createPrivateKey, createPublicKey, generateKeyPairSync, verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { prepare } from '../../protocol/crypto/algorithms.ts';
import { loadSigningKey } from '../../protocol/keys/signing-key.ts';
import { generateKey, importKey } from './own-key.ts';
import { writeStalwartKey } from './stalwart.ts';

const PLACE = { domain: 'Author.example', selector: 's1' };
const strings = (zoneText) => [...zoneText.matchAll(/"([^"]*)"/g)].map(([, text]) => text);
const published = ({ zoneText }) => Buffer.from(strings(zoneText).join('').split('p=')[1], 'base64');
const pemOf = (key, type = 'pkcs8', rest = {}) => key.export({ type, format: 'pem', ...rest });
const make = (type, options = {}) => generateKeyPairSync(type, options).privateKey;
const toPem = (label, der) => `-----BEGIN ${label}-----\n${der.toString('base64')}\n-----END ${label}-----\n`;

const rsa = make('rsa', { modulusLength: 2048 });
const ed25519 = make('ed25519');
const p384 = make('ec', { namedCurve: 'secp384r1' });

/** `p=` as Node derives it: all of the SubjectPublicKeyInfo for RSA, and its last octets otherwise. */
const nodePublic = (key) =>
  createPublicKey(key)
    .export({ type: 'spki', format: 'der' })
    .subarray({ rsa: 0, ed25519: -32, ec: -97 }[key.asymmetricKeyType]);

test.each([
  ['ed25519-sha256', null],
  ['rsa-sha256', 'sha256'],
  ['nistp384-sha384', 'sha384'],
])('Node reads a generated %s key, and accepts its signature', async (algorithm, hash) => {
  const key = await generateKey(PLACE, algorithm, 1024);
  const theirs = createPrivateKey(key.pem);
  expect(published(key)).toEqual(nodePublic(theirs));
  const input = Buffer.from('input');
  const operand = await prepare(algorithm, input);
  const signature = (await loadSigningKey(algorithm, 's1', key.secret)).sign(operand);
  expect(verify(hash, hash ? input : operand, { key: theirs, dsaEncoding: 'ieee-p1363' }, signature)).toBe(true);
  expect((await generateKey(PLACE, algorithm, 1024)).pem).not.toBe(key.pem);
});

test.each([
  ['RSA as PKCS#8', rsa, pemOf(rsa)],
  ['RSA as PKCS#1, with CRLF and text around it', rsa, `Bag\r\n${pemOf(rsa, 'pkcs1').replaceAll('\n', '\r\n')}end`],
  ['Ed25519', ed25519, pemOf(ed25519)],
  ['Ed25519 out of JSON', ed25519, JSON.stringify(pemOf(ed25519))],
  ['P-384 as PKCS#8', p384, pemOf(p384)],
  ['P-384 as SEC 1', p384, pemOf(p384, 'sec1')],
])('imports %s', async (_, theirs, pem) => {
  const key = await importKey(PLACE, pem);
  expect(published(key)).toEqual(nodePublic(theirs));
  expect(createPrivateKey(key.pem).export({ format: 'jwk' })).toEqual(theirs.export({ format: 'jwk' }));
});

test('an ML-DSA-44 key is PKCS#8 with its seed, and its record is split at 255 octets', async () => {
  const key = await generateKey(PLACE, 'mldsa44');
  const der = Buffer.from(key.pem.replace(/-----.*/g, ''), 'base64').toString('hex');
  expect(der).toBe(`3034020100300b060960864801650304031104228020${Buffer.from(key.secret).toString('hex')}`);
  expect(key.zoneText).toMatch(/^s1\._domainkey\.author\.example\. IN TXT \(/);
  expect(strings(key.zoneText).map(({ length }) => length)).toEqual([255, 255, 255, 255, 255, 255, 244]);
  expect(published(key)).toHaveLength(1312);
  expect(await importKey(PLACE, key.pem)).toEqual(key);
});

test('a P-384 record says that its encoding is unconfirmed', async () => {
  expect((await importKey(PLACE, pemOf(p384))).zoneText).toMatch(/^; The encoding of P-384 is unconfirmed/);
});

const encrypted = { cipher: 'aes-128-cbc', passphrase: 'secret' };
const withBitFlipped = (der, at) => der.map((octet, index) => (index === at ? octet ^ 1 : octet));

test.each([
  ['is encrypted', pemOf(rsa, 'pkcs8', encrypted)],
  ['is encrypted', pemOf(rsa, 'pkcs1', encrypted)],
  ['is a public key', pemOf(createPublicKey(rsa), 'spki')],
  ['is a certificate', toPem('CERTIFICATE', Buffer.from('x'))],
  ['is a DNS record', 'v=DKIM1; p=AAAA'],
  ['is not PEM', ''],
  ['OPENSSH PRIVATE KEY', toPem('OPENSSH PRIVATE KEY', Buffer.from('x'))],
  ['several private keys', pemOf(rsa) + pemOf(ed25519)],
  ['cut short', pemOf(rsa).slice(0, 500)],
  ['not base64', pemOf(rsa).replace('\nM', '\n*')],
  ['A line may be missing', pemOf(rsa).split('\n').toSpliced(3, 1).join('\n')],
  ['do not verify', toPem('RSA PRIVATE KEY', withBitFlipped(rsa.export({ type: 'pkcs1', format: 'der' }), 600))],
  ['has 512 bits', pemOf(make('rsa', { modulusLength: 512 }))],
  ['an Ed448 key', pemOf(make('ed448'))],
  ['an X25519 key', pemOf(make('x25519'))],
  ['an RSA-PSS key', pemOf(make('rsa-pss', { modulusLength: 1024 }))],
  ['not on P-384', pemOf(make('ec', { namedCurve: 'prime256v1' }))],
  ['not on P-384', pemOf(make('ec', { namedCurve: 'prime256v1' }), 'sec1')],
])('refuses a key with “%s” (%#)', async (cause, pem) => {
  await expect(importKey(PLACE, pem)).rejects.toThrow(cause);
});

test('refuses a place that DNS cannot hold', async () => {
  await expect(generateKey({ ...PLACE, selector: 'a b' }, 'mldsa44')).rejects.toThrow('is not a selector');
  await expect(generateKey({ ...PLACE, domain: 'a..b' }, 'mldsa44')).rejects.toThrow('is not a domain name');
});

test('writes Stalwart’s object for RSA and Ed25519 alone', async () => {
  const [edKey, rsaKey, p384Key] = await Promise.all([ed25519, rsa, p384].map((key) => importKey(PLACE, pemOf(key))));
  expect(JSON.parse(writeStalwartKey(edKey, ' b ', 'Dkim1'))).toEqual({
    '@type': 'Dkim1Ed25519Sha256',
    selector: 's1',
    domainId: 'b',
    privateKey: { '@type': 'Text', secret: pemOf(ed25519) },
  });
  expect(JSON.parse(writeStalwartKey(rsaKey, 'b', 'Dkim1'))['@type']).toBe('Dkim1RsaSha256');
  expect(JSON.parse(writeStalwartKey(rsaKey, 'b', 'Dkim2'))['@type']).toBe('Dkim2RsaSha256');
  expect(() => writeStalwartKey(p384Key, 'b', 'Dkim1')).toThrow('not P-384');
  expect(() => writeStalwartKey(edKey, 'author.example', 'Dkim1')).toThrow('not its name');
});
