import { joinBytes, sameBytes } from '../../base/octets.ts';
import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import type { SignedInput } from '../../protocol/dkim2/checks/signed-input.ts';
import type { SigningForm } from '../../protocol/dkim2/signing-input.ts';
import { formSpace } from '../forms/axes.ts';
import { operandAxis } from '../forms/operand.ts';
import { signingAxes, signingSteps, stepsToForm } from '../forms/signing-input.ts';
import { type Target, VERIFY_WORK } from './target.ts';

/** A signature value, and the key to check it with. */
interface SignedValue {
  key: PublicKey;
  algorithm: AlgorithmName;
  value: Uint8Array;
}

/** `index` says which of the values in a DKIM2 signature's s= it is, from 0. */
export type SignedItem = SignedValue & { index: number };

// Ed25519 is quick, and several checks run at once. The other schemes run in script, one at a time.
const BATCHED_VERIFY_WORK: Partial<Record<AlgorithmName, number>> = { 'ed25519-sha256': VERIFY_WORK / 12 };
const SCRIPT_VERIFY_WORK = 8 * VERIFY_WORK;

/** Tests inputs against a signature. RSA reveals the signed digest, so each try then costs only a hash. */
export function signatureTest({ key, algorithm, value }: SignedValue): Target['test'] {
  const signedDigest = key.rsa?.recoverDigest(value);
  return async (input, form) => {
    const operand = await (form?.operand?.(joinBytes(input)) ?? prepare(algorithm, joinBytes(input)));
    const holds = signedDigest ? sameBytes(signedDigest, operand) : await key.verify(value, operand);
    return holds ? { miswritten: null } : null;
  };
}

/** The target for one value of a DKIM2 signature. Its input comes from the DKIM2 fields, whatever the content. */
export function signatureTarget(id: string, signed: SignedItem, source: SignedInput, form: SigningForm): Target {
  const verifyWork = signed.key.rsa ? 0 : (BATCHED_VERIFY_WORK[signed.algorithm] ?? SCRIPT_VERIFY_WORK);
  return {
    id,
    success: 'The signature verifies',
    input: () => [source.build(form)],
    forms: () =>
      formSpace(signingSteps(form), [...signingAxes(signed.index), operandAxis(signed.algorithm)], (_, steps) => [
        source.build(stepsToForm(steps)),
      ]),
    test: signatureTest(signed),
    work: (octets) => octets + verifyWork,
  };
}
