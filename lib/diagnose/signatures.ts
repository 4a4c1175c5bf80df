import { sameBytes } from '../base/octets.ts';
import { type AlgorithmName, algorithmForKeyType, prepare } from '../crypto/algorithms.ts';
import { unwrapSpki } from '../crypto/der.ts';
import { hopName } from '../dkim2/chain.ts';
import type { ItemCheck, SignatureCheck } from '../dkim2/checks/signatures.ts';
import type { SigningForm } from '../dkim2/signing-input.ts';
import { isFault, type KeyRecord, readKey } from '../keys/record.ts';
import type { MistakeCode } from './catalogue.ts';
import { type Casebook, MOST_ACCOUNTS } from './diagnosis.ts';
import { OPERAND_MISTAKES, SIGNING_FORM_MISTAKES } from './signature-mistakes.ts';

interface Match {
  code: MistakeCode;
  explanation: string;
  /** The input that was signed, where it is not the standard one. */
  signed?: Uint8Array;
}

// A public-key operation costs about as much as hashing this many octets.
const VERIFY_COST = 24 * 1024;

/** Faults of the key's publication or naming: the signature itself is sound. */
async function keyMatches(
  { code, record, item, keyName }: ItemCheck,
  input: Uint8Array,
  book: Casebook,
): Promise<Match[]> {
  const verifies = async (candidate: KeyRecord, algorithm: AlgorithmName) => {
    const key = await readKey(candidate, algorithm);
    return !isFault(key) && item.value !== null && key.verify(item.value, await prepare(algorithm, input));
  };
  const own = record && algorithmForKeyType(record.keyType);
  if (!record || !own) return [];
  if (code === 'key-algorithm-mismatch') {
    book.tried.add('sig-wrong-algorithm-name');
    const explanation = `s= says ${item.algorithm}, but the signature verifies as ${own}, which is what the key is for.`;
    return (await verifies(record, own)) ? [{ code: 'sig-wrong-algorithm-name', explanation }] : [];
  }
  const wrapped = unwrapSpki(record.keyBytes);
  if (wrapped?.type !== 'ed25519' || !(await verifies({ ...record, keyBytes: wrapped.key }, own))) return [];
  return [
    {
      code: 'key-ed25519-spki',
      explanation: `${keyName} holds 44 octets of DER. With the 32 raw octets inside them, the signature verifies.`,
    },
  ];
}

async function inputMatches(
  check: ItemCheck,
  input: (form: Partial<SigningForm>) => Uint8Array,
  book: Casebook,
): Promise<Match[]> {
  const {
    key,
    algorithm,
    item: { value },
    keyName,
  } = check;
  if (!key || !algorithm || !value) return [];
  // For RSA the signed digest is in plain view, so each variant costs only a hash.
  const signedDigest = key.rsa?.recoverDigest(value);
  if (signedDigest === null) {
    const explanation = `Under the key at ${keyName}, the RSA padding of the signature does not decode. Whatever was signed, that key did not make this value.`;
    return [{ code: 'sig-wrong-key', explanation }];
  }
  const verifies = (operand: Uint8Array) =>
    signedDigest ? sameBytes(signedDigest, operand) : key.verify(value, operand);
  const standard = input({});
  const affordable = () => book.afford(standard.length + (signedDigest ? 0 : VERIFY_COST));
  const explain = (condition: string) => `The signature verifies if ${condition}.`;

  for (const mistake of OPERAND_MISTAKES.filter((row) => row.algorithm === algorithm)) {
    if (!affordable()) return [];
    book.tried.add(mistake.code);
    if (await verifies(await mistake.operand(standard)))
      return [{ code: mistake.code, explanation: explain(mistake.condition) }];
  }
  const matches: Match[] = [];
  for (const { code, condition, forms } of SIGNING_FORM_MISTAKES) {
    for (const form of forms) {
      if (!affordable()) return matches;
      book.tried.add(code);
      const signed = input(form);
      const proven = matches[0]?.signed;
      if (
        proven
          ? !sameBytes(proven, signed)
          : sameBytes(signed, standard) || !(await verifies(await prepare(algorithm, signed)))
      )
        continue;
      matches.push({ code, explanation: explain(condition), signed });
      break;
    }
  }
  return matches;
}

export async function diagnoseSignature(check: SignatureCheck, baseForm: SigningForm, book: Casebook): Promise<void> {
  const { signature, input: source } = check;
  if (check.state === 'pass' || typeof source === 'string') return;
  const input = (changes: Partial<SigningForm>) => source.build({ ...baseForm, ...changes });
  const id = `${signature.id}.signature`;
  for (const item of check.items.flat()) {
    if (item.state === 'pass' || !item.record || !book.afford(VERIFY_COST)) continue;
    const matches =
      item.code === 'signature-incorrect'
        ? await inputMatches(item, input, book)
        : await keyMatches(item, input({}), book);
    if (!matches.length && item.state === 'fail' && !book.unexplained.includes(id)) book.unexplained.push(id);
    for (const [index, { code, explanation, signed }] of matches.slice(0, MOST_ACCOUNTS).entries()) {
      book.add({
        code,
        explanation,
        blame: hopName(signature),
        checks: [id],
        sameAs: index ? (matches[0]?.code ?? null) : null,
        octets: signed ? { verifier: () => input({}), signer: () => signed } : null,
      });
    }
  }
}
