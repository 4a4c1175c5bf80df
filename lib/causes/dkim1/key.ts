import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { dkim1HeaderInput } from '../../protocol/dkim1/canonical.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import { addCheck, type Diagnosis, type Inquiry } from '../diagnosis.ts';
import { wrongKeySentence } from '../dkim2/signature.ts';
import { diagnoseKey } from '../keys/repair.ts';
import { VERIFY_WORK } from '../targets/target.ts';
import type { Dkim1Case } from './versions.ts';

/** The key that made the signature, mended if need be. Null when there is none to check with. */
export async function signingKey({ check, id, states, keys }: Dkim1Case, inquiry: Inquiry): Promise<PublicKey | null> {
  const { signature, keyName } = check;
  const { value, algorithm, domain } = signature;
  if (!value || !algorithm || !domain || !keyName || !(await inquiry.budget.afford(VERIFY_WORK))) return check.key;
  const shared = { blame: domain, sameAs: null, octets: null };
  const record = (cause: Pick<Diagnosis, 'code' | 'explanation' | 'record'>) => {
    // A record that DKIM2 uses too is one fault.
    const known = inquiry.diagnoses.find(
      ({ code, explanation }) => code === cause.code && explanation === cause.explanation,
    );
    addCheck(known ?? inquiry.add({ ...shared, ...cause, checks: [] }), `${id}.header`);
  };
  if (check.key) {
    if (check.header === 'pass' || check.key.rsa?.recoverDigest(value) !== null) return check.key;
    record({ code: 'sig-wrong-key', explanation: wrongKeySentence(keyName) });
    return null;
  }
  const isSigner = async (key: PublicKey, own: AlgorithmName) => {
    if (key.rsa) return key.rsa.recoverDigest(value) !== null;
    const headers = states
      .map(({ content }) => content.fields)
      .filter(isKnown)
      .slice(-2);
    const inputs = await Promise.all(headers.map((fields) => prepare(own, dkim1HeaderInput(signature, fields))));
    return (await Promise.all(inputs.map((input) => key.verify(value, input)))).includes(true);
  };
  const finding = await diagnoseKey({ name: keyName, domain, algorithm, isSigner }, keys);
  for (const cause of finding?.causes ?? []) record(cause);
  return finding?.key ?? null;
}
