// Explains a DKIM2 signature that does not verify: either its key is wrong, or the signer built its input wrongly.
import { hexToBytes } from '@noble/hashes/utils.js';
import { decodeBase64 } from '../../base/base64.ts';
import { bytesToOctets } from '../../base/octets.ts';
import { type AlgorithmName, prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import type { ItemCheck, SignatureCheck } from '../../protocol/dkim2/checks/signatures.ts';
import type { SignedInput } from '../../protocol/dkim2/checks/signed-input.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { type SigningForm, STANDARD_SIGNING_FORM } from '../../protocol/dkim2/signing-input.ts';
import type { CheckedMessage } from '../checked.ts';
import { type DiagnosisRun, type Finding, MOST_ALTERNATIVES } from '../diagnosis.ts';
import { FormSearch, MOST_WRONG_CHOICES } from '../forms/find-form.ts';
import { diagnoseKey, type KeyCause } from '../keys/repair.ts';
import { rsaValueCause } from '../keys/rsa-value.ts';
import { mistakeFindings } from '../mismatch/record.ts';
import { passes } from '../search/search.ts';
import { type SignedItem, signatureTarget } from '../targets/signature.ts';
import { VERIFY_WORK } from '../targets/target.ts';

const ED25519_LENGTH = 64;
/** Of three wrong choices, all may be merely likely, or one far-fetched and another known. More effort allows more. */
const MOST_RARITY = 3;

/** One signature, with what is needed to explain its values. */
interface SignatureCase {
  id: string;
  domain: string;
  items: ItemCheck[];
  source: SignedInput;
  form: SigningForm;
  checked: CheckedMessage;
}

/** The values that a signer may have meant, if it wrote the right one down wrongly. */
function otherReadings(value: Uint8Array): [string, Uint8Array | undefined][] {
  const text = bytesToOctets(value);
  return [
    ['the hex text of the signature', /^(?:[0-9a-f]{2})+$/i.test(text) ? hexToBytes(text) : undefined],
    ['base64 of base64', decodeBase64(text.replace(/\s/g, ''))?.bytes],
    [
      'the signature followed by what was signed',
      value.length > ED25519_LENGTH ? value.subarray(0, ED25519_LENGTH) : undefined,
    ],
  ];
}

async function miswrittenValue(
  signed: SignedItem,
  { id, source, form, checked }: SignatureCase,
): Promise<KeyCause | null> {
  for (const [reading, value] of otherReadings(signed.value)) {
    if (!value || !(await passes(signatureTarget(id, { ...signed, value }, source, form), checked.delivery.received)))
      continue;
    return { code: 'sig-wrong-encoding', explanation: `The signature verifies if its value is read as ${reading}.` };
  }
  return null;
}

async function findForm(signed: SignedItem, { id, source, form }: SignatureCase, content: Content, run: DiagnosisRun) {
  const target = signatureTarget(id, signed, source, form);
  const search = new FormSearch(target, content, run);
  const proof =
    (await search.oneWrongChoice()) ??
    (await search.moreWrongChoices(MOST_WRONG_CHOICES, run.budget.share, MOST_RARITY + run.budget.extraCost));
  if (!proof && !search.isComplete && !run.budget.cancelled) run.budget.exhausted = true;
  const equivalents = proof ? search.equivalentsOf(proof).slice(0, MOST_ALTERNATIVES - 1) : [];
  return {
    mistakes: proof ? mistakeFindings(target, content, { proof, equivalents }) : [],
    isSearchComplete: search.isComplete,
  };
}

interface ItemFindings {
  ofKey: Finding[];
  mistakes: Finding[];
  isSearchComplete?: boolean;
}

/** What is wrong with one value, its key record included. */
async function diagnoseItem(check: ItemCheck, signature: SignatureCase, run: DiagnosisRun): Promise<ItemFindings> {
  const { algorithm, keyName, item } = check;
  const { id, domain, source, form, checked } = signature;
  const { value } = item;
  const asFindings = (causes: readonly KeyCause[]) =>
    causes.map((cause): Finding => ({ checks: [id], sameAs: null, octets: null, ...cause }));
  if (!algorithm || !keyName || !value) return { ofKey: [], mistakes: [] };
  const verifies = async (key: PublicKey, own: AlgorithmName) =>
    key.verify(value, await prepare(own, source.build(form)));
  const isSigner = async (key: PublicKey, own: AlgorithmName) =>
    Boolean(key.rsa?.recoverDigest(value)) || verifies(key, own);
  const repair = check.key
    ? null
    : await diagnoseKey({ name: keyName, domain, algorithm, isSigner }, checked.delivery.keys);
  const ofKey = asFindings(repair?.causes ?? []);
  const key = check.key ?? repair?.key;
  if (!key || (repair && (await verifies(key, algorithm)))) return { ofKey, mistakes: [] };

  const signed = { key, algorithm, value, index: signature.items.indexOf(check) };
  const ofValue = (await miswrittenValue(signed, signature)) ?? rsaValueCause(key, value, keyName);
  if (ofValue) return { ofKey, mistakes: asFindings([ofValue]) };
  return { ofKey, ...(await findForm(signed, signature, checked.delivery.received, run)) };
}

export async function diagnoseSignature(
  check: SignatureCheck,
  checked: CheckedMessage,
  run: DiagnosisRun,
): Promise<void> {
  const { signature, input: source } = check;
  if (check.state === 'pass' || typeof source === 'string') return;
  const id = `${signature.id}.signature`;
  const form = checked.verification.rules.signingForms[0]?.form ?? STANDARD_SIGNING_FORM;
  const place = { kind: 'signature', signature } as const;
  const items = check.items.flat();
  for (const item of items.filter(({ code }) => code !== null)) {
    const signatureCase = { id, domain: signature.domain ?? '', items, source, form, checked };
    const found: ItemFindings = (await run.budget.trySpend(VERIFY_WORK))
      ? await diagnoseItem(item, signatureCase, run)
      : { ofKey: [], mistakes: [] };
    for (const mistakes of [found.ofKey, found.mistakes]) if (mistakes.length) run.add(place, id, { mistakes });
    if (found.mistakes.length || item.state !== 'fail' || run.unexplained.includes(id)) continue;
    run.addUnexplained(place, id).isSearchComplete = found.isSearchComplete ?? false;
  }
}
