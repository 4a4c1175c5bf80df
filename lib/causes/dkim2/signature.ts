// A DKIM2 signature that does not verify: its key, or the way in which its input was built.
import { sameBytes } from '../../base/octets.ts';
import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { hopName } from '../../protocol/dkim2/chain.ts';
import type { ItemCheck, SignatureCheck } from '../../protocol/dkim2/checks/signatures.ts';
import type { SigningForm } from '../../protocol/dkim2/signing-input.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import { type Inquiry, MOST_ACCOUNTS } from '../diagnosis.ts';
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
async function inputMistakes({ key, algorithm, value }: Signed, input: InputBuilder, { budget, tried }: Inquiry) {
  // For RSA the signed digest is in plain view, so each variant costs only a hash.
  const signedDigest = key.rsa?.recoverDigest(value);
  const standard = input({});
  const verifies = async (operand: () => Promise<Uint8Array>) => {
    if (!(await budget.afford(standard.length + (signedDigest ? 0 : VERIFY_WORK)))) return false;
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
  inquiry: Inquiry,
): Promise<boolean> {
  const { algorithm, keyName } = check;
  const { value } = check.item;
  if (!algorithm || !keyName || !value) return false;
  const shared = { blame: hopName(signature), checks: [`${signature.id}.signature`], sameAs: null, octets: null };
  let { key } = check;
  if (!key) {
    const isSigner = async (mended: PublicKey, own: AlgorithmName) =>
      Boolean(mended.rsa?.recoverDigest(value)) || mended.verify(value, await prepare(own, input({})));
    const finding = await diagnoseKey({ name: keyName, domain: signature.domain ?? '', algorithm, isSigner }, keys);
    for (const cause of finding?.causes ?? []) inquiry.add({ ...shared, checks: [...shared.checks], ...cause });
    key = finding?.key ?? null;
    if (!key || (await key.verify(value, await prepare(algorithm, input({}))))) return finding !== null;
  }
  if (key.rsa?.recoverDigest(value) === null) {
    inquiry.add({ ...shared, code: 'sig-wrong-key', explanation: wrongKeySentence(keyName) });
    return true;
  }
  const { mistakes, signed } = await inputMistakes({ key, algorithm, value }, input, inquiry);
  const octets = signed && { verifier: () => input({}), signer: () => signed };
  const say = (condition: string) => `The signature verifies if ${condition}.`;
  recordMistakes(mistakes.slice(0, MOST_ACCOUNTS), { ...shared, octets }, say, inquiry);
  return mistakes.length > 0;
}

export async function diagnoseSignature(
  check: SignatureCheck,
  baseForm: SigningForm,
  keys: KeyRing,
  inquiry: Inquiry,
): Promise<void> {
  const { signature, input: source } = check;
  if (check.state === 'pass' || typeof source === 'string') return;
  const input: InputBuilder = (changes) => source.build({ ...baseForm, ...changes });
  for (const item of check.items.flat().filter(({ code }) => code !== null)) {
    const isExplained =
      (await inquiry.budget.afford(VERIFY_WORK)) && (await diagnoseItem(item, check, input, keys, inquiry));
    if (!isExplained && item.state === 'fail') inquiry.giveUpOn(`${signature.id}.signature`);
  }
}
