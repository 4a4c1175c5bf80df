// The edges of the key file's forms. Its ordinary forms are in key-file.test.ts.
import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { KeyFileError, parseKeyFile, recordsFor } from './key-file.ts';

const NAME = 's._domainkey.a.example';
const json = (value) => JSON.stringify(value);
const pem = (label, content) => `-----BEGIN ${label}-----\n${content}\n-----END ${label}-----`;

test.each([
  [json({ [NAME]: [['TXT', 'p=A'], ['cname', 'b.example'], 'p=B'] }), ['p=A', 'p=B']],
  [json({ 'a.example': { ' s._domainkey ': 'p=A', other: 'p=B', deeper: { 's._domainkey': 'p=C' } } }), ['p=A']],
  [json({ [NAME]: 'p=A', comment: 'help=x', list: [], count: 1, none: null }), ['p=A']],
  [`/* keys */ ${json({ [NAME]: 'p=A' })}`, ['p=A']],
  ['{}', undefined],
  ['p=A\ufeffB', ['p=A\ufeffB']],
  [`${NAME} "p=A"\n${NAME} "p=B"\n${NAME} "p=A"`, ['p=A', 'p=B']],
  [`${NAME} "p=A; n=[a] //b"`, ['p=A; n=[a] //b']],
  ['\ufeff~~~\nkey_1 = a;\u00a0n=```; p=A\r\n\r\nB\n~~~', ['key_1 = a; n=```; p=AB']],
  [`s._domainkey "p=A"\n${NAME} "p=B"`, ['p=B']],
])('%j gives %j', (text, records) => expect(recordsFor(parseKeyFile(text), NAME)).toEqual(records));

test('a P-384 key in PEM keeps its wrapper', () => {
  const der = generateKeyPairSync('ec', { namedCurve: 'P-384' }).publicKey.export({ type: 'spki', format: 'der' });
  const base64 = der.toString('base64');
  expect(parseKeyFile(pem('PUBLIC KEY', base64)).unnamed).toEqual([`v=DKIM1; k=nistp384; p=${base64}`]);
});

test.each([
  ['-----BEGIN PUBLIC KEY-----\nAAAA', 'not a complete PUBLIC KEY block'],
  [pem('PUBLIC KEY', '!'), 'not a complete PUBLIC KEY block'],
  [pem('PUBLIC KEY', 'AAAA'), 'not RSA, Ed25519 or P-384'],
  ...[5, [5], [[]], [[5, 'p=']], [['txt']], [['txt', 5]], [{ txt: 'p=' }]].map((value) => [
    json({ [NAME]: value }),
    'must be a record, or a list of records',
  ]),
  [json({ 'a.example': ['p=A'] }), '“a.example” is not a name such as'],
  [json({ 'a b._domainkey.c': 'p=A' }), '“a b._domainkey.c” is not a name such as'],
  [json({ a: 1 }), 'names no _domainkey record. Give JSON'],
  ['[\n]', 'not a valid JSON object: see line 1'],
  ['// nothing', 'not a valid JSON object'],
  ['{\n\n"a"\n\n\n,\n}', 'see line 6'],
  [`{${'"a":{'.repeat(40)}${'}'.repeat(41)}`, 'not a valid JSON object'],
])('file %# is refused: %j', (text, cause) => {
  expect(() => parseKeyFile(text)).toThrow(cause);
  expect(() => parseKeyFile(text)).toThrow(KeyFileError);
});
