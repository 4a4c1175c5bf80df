import { expect, test } from 'vitest';
import { holdsPrivateKey } from './holds-private-key.ts';
import { loadSigningKey } from './signing-key.ts';
import { givenKeys, isKeyName, keyName, notInLink, pinnedKeys } from './source.ts';

test('given records answer under their normalized name, and other names go to the fallback', async () => {
  const source = givenKeys({ ' S._domainkey.A.example. ': 'p=', '_domainkey.a.example': [] });
  expect(await source(keyName('S', 'a.Example'))).toEqual({ records: ['p='], origin: 'given' });
  expect(await source('_domainkey.a.example')).toEqual({ records: [], origin: 'given' });
  expect(await source('constructor')).toEqual({ error: expect.stringContaining('not given'), origin: 'given' });
  expect(await pinnedKeys({}, notInLink)('a')).toEqual({ error: expect.stringContaining('link'), origin: 'link' });
});

test.each([
  ['s._domainkey.a.example', true],
  ['_domainkey.a', true],
  ['s_domainkey.a.example', false],
  ['s._domainkey', false],
  ['s s._domainkey.a.example', false],
])('%j is the name of a key or policy: %s', (name, expected) => expect(isKeyName(name)).toBe(expected));

test('a signing key comes with its record', async () => {
  // The first test key of RFC 8032 §7.1.
  const seed = Buffer.from('9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60', 'hex');
  expect(await loadSigningKey('ed25519-sha256', 's', seed)).toMatchObject({
    algorithm: 'ed25519-sha256',
    selector: 's',
    record: 'v=DKIM1; k=ed25519; p=11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo=',
  });
  expect(['-----BEGIN RSA PRIVATE KEY-----', '-----BEGIN PUBLIC KEY-----'].map(holdsPrivateKey)).toEqual([true, false]);
});
