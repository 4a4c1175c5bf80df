import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { dkim1HeaderInput } from '../../protocol/dkim1/canonical.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisRun } from '../diagnosis.ts';
import { diagnoseKey, type KeyCause } from '../keys/repair.ts';
import { rsaValueCause } from '../keys/rsa-value.ts';
import { VERIFY_WORK } from '../targets/target.ts';
import type { Dkim1Case } from './versions.ts';

function recordKeyCauses(causes: readonly KeyCause[], { id, index }: Dkim1Case, run: DiagnosisRun): void {
  const check = `${id}.header`;
  const mistakes = causes.map((cause) => ({ sameAs: null, octets: null, checks: [check], ...cause }));
  if (mistakes.length) run.add({ kind: 'dkim1', index, part: 'header', isAsReceived: true }, check, { mistakes });
}

async function madeSignature(key: PublicKey, algorithm: AlgorithmName, value: Uint8Array, dkim1: Dkim1Case) {
  // Valid RSA padding proves the key, whatever was signed. Other keys are tried on the two oldest known headers.
  if (key.rsa) return key.rsa.recoverDigest(value) !== null;
  const headers = dkim1.versions.map(({ content }) => content.fields).filter(isKnown);
  for (const fields of headers.slice(-2)) {
    const input = await prepare(algorithm, dkim1HeaderInput(dkim1.check.signature, fields));
    if (await key.verify(value, input)) return true;
  }
  return false;
}

/** The key that made the signature, repaired if it was published wrongly. Null when there is no such key. */
export async function signingKey(dkim1: Dkim1Case, run: DiagnosisRun): Promise<PublicKey | null> {
  const { check, keys } = dkim1;
  const { signature, keyName } = check;
  const { value, algorithm, domain } = signature;
  if (!value || !algorithm || !domain || !keyName || !(await run.budget.trySpend(VERIFY_WORK))) return check.key;
  if (check.key) {
    const cause = check.header === 'pass' ? null : rsaValueCause(check.key, value, keyName);
    recordKeyCauses(cause ? [cause] : [], dkim1, run);
    return cause ? null : check.key;
  }
  const isSigner = (key: PublicKey, keyAlgorithm: AlgorithmName) => madeSignature(key, keyAlgorithm, value, dkim1);
  const repair = await diagnoseKey({ name: keyName, domain, algorithm, isSigner }, keys);
  recordKeyCauses(repair?.causes ?? [], dkim1, run);
  return repair?.key ?? null;
}
