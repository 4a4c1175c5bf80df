// Explains a DKIM2 signature that does not verify: either its key is wrong, or the signer built its input wrongly.
import { sameBytes } from '../../base/octets.ts';
import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { hopName } from '../../protocol/dkim2/chain.ts';
import type { ItemCheck, SignatureCheck } from '../../protocol/dkim2/checks/signatures.ts';
import type { SigningForm } from '../../protocol/dkim2/signing-input.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import { type DiagnosisRun, MOST_ALTERNATIVES } from '../diagnosis.ts';
import { diagnoseKey } from '../keys/repair.ts';
import { recordMistakes } from '../mismatch/record.ts';
import { OPERAND_MISTAKES, SIGNING_FORM_MISTAKES } from '../signer-mistakes/signature.ts';
import { type Hypothesis, VERIFY_WORK } from '../targets/target.ts';

type InputBuilder = (form: Partial<SigningForm>) => Uint8Array;

interface Signed {
  key: PublicKey;
  algorithm: AlgorithmName;
  value: Uint8Array;
}

export const wrongKeySentence = (keyName: string | null): string =>
  `Under the key at ${keyName}, the RSA padding of the signature does not decode. Whatever was signed, that key did not make this value. The key may have been replaced since.`;

/** The mistakes that match, and the input that was signed where it is not the standard one. */
async function inputMistakes({ key, algorithm, value }: Signed, input: InputBuilder, { budget, tried }: DiagnosisRun) {
  // RSA reveals the signed digest, so each try costs only a hash.
  const signedDigest = key.rsa?.recoverDigest(value);
  const standard = input({});
  const verifies = async (operand: () => Promise<Uint8Array>) => {
    if (!(await budget.trySpend(standard.length + (signedDigest ? 0 : VERIFY_WORK)))) return false;
    return signedDigest ? sameBytes(signedDigest, await operand()) : key.verify(value, await operand());
  };
  for (const mistake of OPERAND_MISTAKES.filter((row) => row.algorithm === algorithm)) {
    tried.add(mistake.code);
    if (await verifies(() => mistake.operand(standard))) return { mistakes: [mistake], signed: null };
  }
  const mistakes: Hypothesis[] = [];
  let proven: Uint8Array | null = null;
  for (const mistake of SIGNING_FORM_MISTAKES) {
    for (const form of budget.isSpent ? [] : mistake.forms) {
      tried.add(mistake.code);
      const signed = input(form);
      if (sameBytes(signed, standard)) continue;
      // After one match, the other mistakes need only be compared with its input.
      const matches: boolean = proven ? sameBytes(proven, signed) : await verifies(() => prepare(algorithm, signed));
      if (!matches) continue;
      proven = signed;
      mistakes.push(mistake);
      break;
    }
  }
  return { mistakes, signed: proven };
}

/** Returns whether the item's failure is explained. */
async function diagnoseItem(
  check: ItemCheck,
  { signature }: SignatureCheck,
  input: InputBuilder,
  keys: KeyRing,
  run: DiagnosisRun,
): Promise<boolean> {
  const { algorithm, keyName } = check;
  const { value } = check.item;
  if (!algorithm || !keyName || !value) return false;
  const shared = { blame: hopName(signature), checks: [`${signature.id}.signature`], sameAs: null, octets: null };
  let { key } = check;
  if (!key) {
    const isSigner = async (repaired: PublicKey, own: AlgorithmName) =>
      Boolean(repaired.rsa?.recoverDigest(value)) || repaired.verify(value, await prepare(own, input({})));
    const repair = await diagnoseKey({ name: keyName, domain: signature.domain ?? '', algorithm, isSigner }, keys);
    for (const cause of repair?.causes ?? []) run.add({ ...shared, checks: [...shared.checks], ...cause });
    key = repair?.key ?? null;
    if (!key || (await key.verify(value, await prepare(algorithm, input({}))))) return repair !== null;
  }
  if (key.rsa?.recoverDigest(value) === null) {
    run.add({ ...shared, code: 'sig-wrong-key', explanation: wrongKeySentence(keyName) });
    return true;
  }
  const { mistakes, signed } = await inputMistakes({ key, algorithm, value }, input, run);
  const octets = signed && { verifier: () => input({}), signer: () => signed };
  const explain = (condition: string) => `The signature verifies if ${condition}.`;
  recordMistakes(mistakes.slice(0, MOST_ALTERNATIVES), { ...shared, octets }, explain, run);
  return mistakes.length > 0;
}

export async function diagnoseSignature(
  check: SignatureCheck,
  baseForm: SigningForm,
  keys: KeyRing,
  run: DiagnosisRun,
): Promise<void> {
  const { signature, input: source } = check;
  if (check.state === 'pass' || typeof source === 'string') return;
  const input: InputBuilder = (changes) => source.build({ ...baseForm, ...changes });
  for (const item of check.items.flat().filter(({ code }) => code !== null)) {
    const isExplained = (await run.budget.trySpend(VERIFY_WORK)) && (await diagnoseItem(item, check, input, keys, run));
    if (!isExplained && item.state === 'fail') run.markUnexplained(`${signature.id}.signature`);
  }
}
