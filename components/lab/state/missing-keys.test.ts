import { expect, test } from 'vitest';
import { blankHop } from './lab-state';
import { missingKeys, withKeyNames } from './missing-keys';

const named = (selector, domain = 'a.example', algorithm = 'ed25519-sha256') => ({
  name: `${selector}._domainkey.${domain}`,
  domain,
  selector,
  algorithm,
});
const hop = { ...blankHop(1, 'forward'), domain: 'a.example' };

test('a key’s name is noted without its secret, and only once', () => {
  const keys = [{ ...named('s1'), secret: Uint8Array.of(1), pem: 'PEM' }];
  const names = withKeyNames([named('old')], keys);
  expect(names).toEqual([named('old'), named('s1')]);
  expect(withKeyNames(names, keys)).toBe(names);
});

test('only the key that a hop would sign with is missed', () => {
  const names = [named('old'), named('s1'), named('s1', 'b.example'), named('rsa', 'a.example', 'rsa-sha256')];
  expect(missingKeys([hop, hop], names, [])).toEqual([named('s1')]);
  expect(missingKeys([{ ...hop, unsigned: true }], names, [])).toEqual([]);
  expect(missingKeys([hop], names, [named('s1')])).toEqual([]);
});
