import { expect, test } from 'vitest';
import { oddNumber, pkcs1PublicKey } from '../../testing/der.ts';
import { readKey, readKeyRecord, versionOf } from './record.ts';

const read = (...records) => readKeyRecord({ records });
const keyOf = (record, algorithm) => readKey(read(record), algorithm);
const rsaRecord = (bits) => `p=${pkcs1PublicKey(oddNumber(bits)).toString('base64')}`;

test.each([
  ['v=DKIM1; p=', 'DKIM1'],
  [' v = spf1 -all', 'spf1 -all'],
  ['p=; v=DKIM1', null],
  ['V=DKIM1', null],
  ['vv', null],
  ['', null],
])('the version of %j is %j', (record, version) => expect(versionOf(record)).toBe(version));

test('a record gives its key type and octets; v= and k= are optional', () => {
  const keyBytes = Uint8Array.of(1, 2);
  expect(read('v=spf1', 'v=DKIM1; k=x; p=AQ I=')).toMatchObject({ keyType: 'x', keyBytes, canonical: true });
  expect(read('p=AQI')).toMatchObject({ keyType: 'rsa', keyBytes, canonical: false });
});

test.each([
  [[], 'key-missing', 'has no TXT record'],
  [['v=DKIM2; p=AAAA'], 'key-missing', 'has TXT records, but their v= is not DKIM1'],
  [['p=AAAA', 'v=DKIM1; p=AAAA'], 'key-multiple', 'has 2 key records, and may have one'],
  [['p=AAAA; p=AAAA'], 'key-syntax', 'has an ill-formed record: p= appears twice'],
  [['p=AAAA; v=DKIM1'], 'key-syntax', 'has an ill-formed record: v= is not the first tag'],
  [['v=DKIM1'], 'key-syntax', 'has an ill-formed record: there is no p='],
  [['p=!'], 'key-syntax', 'has an ill-formed record: p= is not base64'],
])('the answer %j is %s', (records, code, detail) => expect(read(...records)).toEqual({ code, detail }));

test('a failed look-up is not a missing key', () => {
  expect(readKeyRecord({ error: 'why' })).toEqual({ code: 'key-unavailable', detail: 'could not be looked up: why' });
});

test.each([
  ['p=', 'key-revoked', 'has an empty p=, which withdraws the key'],
  ['k=ed25519; p=AAAA', 'key-algorithm-mismatch', 'has the key type “ed25519”, but rsa-sha256 needs k=rsa'],
  ['k=rsa-sha256; p=AAAA', 'key-algorithm-mismatch', expect.stringContaining('“rsa-sha256”')],
  ['p=AAAA', 'key-malformed', expect.stringContaining('has a p= that is no key: it is neither')],
  [rsaRecord(1023), 'key-too-short', 'has a key of 1023 bits; RSA needs 1024'],
])('record %# holds no usable RSA key', async (record, code, detail) => {
  expect(await keyOf(record, 'rsa-sha256')).toEqual({ code, detail });
});

test('1024 bits of RSA are enough', async () => {
  expect((await keyOf(rsaRecord(1024), 'rsa-sha256')).rsa.bits).toBe(1024);
});

test('a composite key has two names for its type', async () => {
  const composite = (type) =>
    keyOf(`k=${type}; p=${Buffer.alloc(1344, 9).toString('base64')}`, 'mldsa44-ed25519-sha512');
  for (const type of ['mldsa44-ed25519', 'mldsa44-ed25519-sha512']) {
    expect((await composite(type)).description).toBe('ML-DSA-44 with Ed25519');
  }
  expect((await composite('mldsa44')).code).toBe('key-algorithm-mismatch');
});

test('answers with the same text share one record, and so one imported key', () => {
  expect(read('p=AAAA')).toBe(read('p=AAAA'));
  expect(read('').code).toBe('key-syntax');
});
