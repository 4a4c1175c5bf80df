// Wrong ways to build or sign the input of a signature.
import type { AlgorithmName } from '../../protocol/crypto/algorithms.ts';
import { digest } from '../../protocol/crypto/hash.ts';
import type { SigningForm } from '../../protocol/dkim2/signing-input.ts';
import type { MistakeCode } from '../catalogue/catalogue.ts';
import type { FormMistake } from '../diagnosis.ts';

export const SIGNING_FORM_MISTAKES: FormMistake<SigningForm>[] = [
  {
    code: 'sig-trailing-semicolon',
    condition: 'the closing semicolon is dropped or added',
    forms: [{ semicolons: 'own-toggled' }, { semicolons: 'all-dropped' }, { semicolons: 'all-added' }],
  },
  {
    code: 'sig-wsp-collapsed',
    condition: 'white space is collapsed rather than deleted',
    forms: [{ whitespace: 'collapsed' }],
  },
  {
    code: 'sig-wire-order',
    condition: 'the instances, then the earlier signatures, go newest first',
    forms: [{ order: 'newest-first' }],
  },
  {
    code: 'sig-interleaved',
    condition: 'instances and signatures alternate in the order in which they were made',
    forms: [{ order: 'interleaved' }],
  },
  {
    code: 'sig-own-instance-omitted',
    condition: 'the hop’s own Message-Instance is left out',
    forms: [{ ownInstance: false }],
  },
  { code: 'sig-dot-placeholder', condition: 'the emptied signature value is a dot', forms: [{ blank: 'dot' }] },
  { code: 'sig-s-emptied', condition: 'the whole of s= is emptied', forms: [{ blank: 'empty-tag' }] },
  { code: 'sig-no-final-crlf', condition: 'the last CRLF is left off', forms: [{ finalLineEnd: false }] },
];

/** A mistake in what is handed to the signing function. */
export interface OperandMistake {
  code: MistakeCode;
  algorithm: AlgorithmName;
  condition: string;
  operand(input: Uint8Array): Promise<Uint8Array>;
}

const sha256 = (input: Uint8Array) => digest('sha256', [input]);
const twice = async (input: Uint8Array) => sha256(await sha256(input));

export const OPERAND_MISTAKES: OperandMistake[] = [
  {
    code: 'sig-ed25519-raw-input',
    algorithm: 'ed25519-sha256',
    condition: 'Ed25519 is given the input rather than its digest',
    operand: async (input) => input,
  },
  { code: 'sig-double-hashed', algorithm: 'rsa-sha256', condition: 'the digest is hashed again', operand: twice },
  { code: 'sig-double-hashed', algorithm: 'ed25519-sha256', condition: 'the digest is hashed again', operand: twice },
  {
    code: 'sig-double-hashed',
    algorithm: 'mldsa44',
    condition: 'ML-DSA is given the SHA-256 digest rather than the input',
    operand: sha256,
  },
  {
    code: 'sig-double-hashed',
    algorithm: 'nistp384-sha384',
    condition: 'the digest is hashed again',
    operand: (input) => digest('sha384', [input]),
  },
];
