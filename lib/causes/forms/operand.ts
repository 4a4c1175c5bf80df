// The axis of what the signing function is given.
import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToBase64 } from '../../base/base64.ts';
import { bytesToOctets, textToBytes } from '../../base/octets.ts';
import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import { digest, type HashName } from '../../protocol/crypto/hash.ts';
import { type Axis, choice, type WithOperand } from './axes.ts';

const CODE = 'sig-wrong-operand';
const hashed = (name: HashName) => (input: Uint8Array) => digest(name, [input]);
const sha256 = hashed('sha256');

/** The texts that a program may make of a digest, and then sign in its place. */
const SPELLINGS: [string, (digest: Uint8Array) => Uint8Array][] = [
  ['its hex text', (octets) => textToBytes(bytesToHex(octets))],
  ['its base64 text', (octets) => textToBytes(bytesToBase64(octets))],
  ['its octets encoded as UTF-8', (octets) => textToBytes(bytesToOctets(octets))],
];

export function operandAxis(algorithm: AlgorithmName): Axis<WithOperand> {
  // Ed25519 signs what it is given. The others hash it first, whatever it is.
  const finish = async (given: Uint8Array) => (algorithm === 'ed25519-sha256' ? given : prepare(algorithm, given));
  const given = (make: (input: Uint8Array) => Promise<Uint8Array>) => ({
    operand: async (input: Uint8Array) => finish(await make(input)),
  });
  const spelt = SPELLINGS.map(([name, spell]) =>
    choice<WithOperand>(
      1,
      CODE,
      `the digest is signed as ${name}`,
      given(async (input) => spell(await sha256(input))),
    ),
  );
  if (algorithm === 'ed25519-sha256') {
    return [
      choice(
        0,
        'sig-ed25519-raw-input',
        'Ed25519 is given the input rather than its digest',
        given(async (input) => input),
      ),
      choice(
        0,
        'sig-double-hashed',
        'the digest is hashed again',
        given(async (input) => sha256(await sha256(input))),
      ),
      choice(1, CODE, 'Ed25519 is given the SHA-512 digest', given(hashed('sha512'))),
      ...spelt,
    ];
  }
  const condition =
    algorithm === 'mldsa44' ? 'ML-DSA is given the SHA-256 digest rather than the input' : 'the digest is hashed again';
  const again = given(hashed(algorithm === 'nistp384-sha384' ? 'sha384' : 'sha256'));
  return [choice(0, 'sig-double-hashed', condition, again), ...spelt];
}
