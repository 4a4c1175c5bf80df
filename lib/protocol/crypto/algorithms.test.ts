import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { ALGORITHMS, algorithmForKeyType, prepare } from './algorithms.ts';
import { ed25519 } from './ed25519.ts';
import { composite, mldsa44 } from './mldsa.ts';
import { p384 } from './p384.ts';
import { rsa } from './rsa.ts';

const INPUT = Buffer.from('signing input');
const hashed = (name) => createHash(name).update(INPUT).digest();

test.each([
  ['rsa-sha256', 'rsa', rsa, hashed('sha256')],
  ['ed25519-sha256', 'ed25519', ed25519, hashed('sha256')],
  ['mldsa44', 'mldsa44', mldsa44, INPUT],
  ['nistp384-sha384', 'nistp384', p384, INPUT],
  ['mldsa44-ed25519-sha512', 'mldsa44-ed25519', composite, hashed('sha512')],
])('%s has keys of type %s, its scheme and its operand', async (name, keyType, scheme, operand) => {
  expect(algorithmForKeyType(keyType)).toBe(name);
  expect(await ALGORITHMS[name].load()).toBe(scheme);
  expect(Buffer.from(await prepare(name, INPUT))).toEqual(operand);
});
