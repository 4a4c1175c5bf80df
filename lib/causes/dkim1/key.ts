import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { dkim1HeaderInput } from '../../protocol/dkim1/canonical.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import { addCheck, type DiagnosisRun } from '../diagnosis.ts';
import { wrongKeySentence } from '../dkim2/signature.ts';
import { diagnoseKey, type KeyCause } from '../keys/repair.ts';
import { VERIFY_WORK } from '../targets/target.ts';
import type { Dkim1Case } from './versions.ts';

function recordKeyCause(cause: KeyCause, domain: string, id: string, run: DiagnosisRun): void {
  // If a DKIM2 signature uses the same record, the fault has a diagnosis already.
  const known = run.diagnoses.find(({ code, explanation }) => code === cause.code && explanation === cause.explanation);
  const diagnosis = known ?? run.add({ blame: domain, sameAs: null, octets: null, ...cause, checks: [] });
  addCheck(diagnosis, `${id}.header`);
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
  const { check, id, keys } = dkim1;
  const { signature, keyName } = check;
  const { value, algorithm, domain } = signature;
  if (!value || !algorithm || !domain || !keyName || !(await run.budget.trySpend(VERIFY_WORK))) return check.key;
  if (check.key) {
    const isWrongKey = check.header !== 'pass' && check.key.rsa?.recoverDigest(value) === null;
    if (!isWrongKey) return check.key;
    recordKeyCause({ code: 'sig-wrong-key', explanation: wrongKeySentence(keyName) }, domain, id, run);
    return null;
  }
  const isSigner = (key: PublicKey, keyAlgorithm: AlgorithmName) => madeSignature(key, keyAlgorithm, value, dkim1);
  const repair = await diagnoseKey({ name: keyName, domain, algorithm, isSigner }, keys);
  for (const cause of repair?.causes ?? []) recordKeyCause(cause, domain, id, run);
  return repair?.key ?? null;
}
