import { createPrivateKey, generatePrimeSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { generateRsaSecret } from './rsa-keygen.ts';

const toNumber = (bytes) => BigInt(`0x${Buffer.from(bytes, 'base64url').toString('hex')}`);

function numbersOf(secret) {
  const { kty, ...parts } = createPrivateKey({ key: Buffer.from(secret), type: 'pkcs1', format: 'der' }).export({
    format: 'jwk',
  });
  return Object.fromEntries(Object.entries(parts).map(([name, value]) => [name, toNumber(value)]));
}

test('a new key has the bits asked for, and its numbers fit together', () => {
  const { n, e, d, p, q, dp, dq, qi } = numbersOf(generateRsaSecret(512));
  expect([n.toString(2).length, p >> 254n, q >> 254n, e, n]).toEqual([512, 3n, 3n, 65537n, p * q]);
  expect([(d * e) % ((p - 1n) * (q - 1n)), dp, dq, (qi * q) % p]).toEqual([1n, d % (p - 1n), d % (q - 1n), 1n]);
});

test('a prime for which the exponent has no inverse is passed over', () => {
  const prime = (rem) => {
    for (;;) {
      const found = generatePrimeSync(256, { bigint: true, add: 2n * 65537n, rem });
      if (found >> 254n === 3n) return found;
    }
  };
  const [unusable, p, q] = [prime(1n), prime(3n), prime(5n)];
  const draws = [unusable, p, q].map((number) => Buffer.from(number.toString(16), 'hex'));
  expect(numbersOf(generateRsaSecret(512, () => draws.shift()))).toMatchObject({ p, q });
});
