// §14.5 and §14.6.
import { listed } from '../../base/words.ts';
import type { AlgorithmName } from '../../crypto/algorithms.ts';
import type { PublicKey } from '../../crypto/scheme.ts';
import { isFault, type KeyFault, type KeyRecord, readKey, readKeyRecord } from '../../keys/record.ts';
import type { KeyRing } from '../../keys/ring.ts';
import { keyName } from '../../keys/source.ts';
import { isDnsName } from '../../mail/domain.ts';
import type { Chain, Groups, Signature, SignatureItem } from '../chain.ts';
import type { Rules, Variant } from '../draft.ts';
import { type Fault, STANDARD_STRINGS, type State } from '../problems.ts';
import type { Content } from '../revisions.ts';
import type { SigningForm } from '../signing-input.ts';
import { decide } from './groups.ts';
import { type InputSource, inputSource } from './signed-input.ts';

export const SIGNATURE_RULES = ['signatureAlgorithms', 'signingForms', 'paddedKeys', 'unknownAlgorithms'] as const;
type SignatureRules = Pick<Rules, (typeof SIGNATURE_RULES)[number]>;

export interface ItemCheck {
  item: SignatureItem;
  algorithm: AlgorithmName | null;
  unknownAlgorithm: boolean;
  keyName: string | null;
  record: KeyRecord | null;
  key: PublicKey | null;
  state: State;
  code: Fault['code'] | null;
  detail: string;
  variant: Variant<SigningForm> | null;
}

export interface SignatureCheck {
  signature: Signature;
  input: InputSource;
  items: Groups<ItemCheck>;
  state: State;
  /** Why it was not checked. */
  reason: string | null;
  faults: Fault[];
}

const RSA_EXPONENT = 65537n;

async function loadKey(
  record: KeyRecord,
  algorithm: AlgorithmName,
  rules: SignatureRules,
): Promise<PublicKey | KeyFault> {
  if (rules.paddedKeys && !record.canonical) {
    return { code: 'key-syntax', detail: 'has a p= without its base64 padding, which DKIM1 allows and DKIM2 does not' };
  }
  const key = await readKey(record, algorithm);
  if (isFault(key) || !key.rsa || key.rsa.exponent === RSA_EXPONENT) return key;
  return {
    code: 'key-malformed',
    detail: `has the RSA exponent ${key.rsa.exponent}, where DKIM2 requires ${RSA_EXPONENT}`,
  };
}

async function checkItem(
  item: SignatureItem,
  signature: Signature,
  input: InputSource,
  rules: SignatureRules,
  keys: KeyRing,
) {
  const algorithm = rules.signatureAlgorithms.get(item.algorithm) ?? null;
  const name = keyName(item.selector, signature.domain ?? '');
  const conclude = (
    outcome: 'pass' | 'unchecked' | Fault['code'],
    detail: string,
    known: Partial<ItemCheck> = {},
  ): ItemCheck => {
    const { keyName = null, record = null, key = null, variant = null } = known;
    const code = outcome === 'pass' || outcome === 'unchecked' ? null : outcome;
    const state = (code ? STANDARD_STRINGS[code].state : outcome) as State;
    return { item, algorithm, unknownAlgorithm: !algorithm, keyName, record, key, variant, state, code, detail };
  };

  if (!algorithm)
    return conclude(
      'signature-algorithm-unknown',
      `This draft has no algorithm named ${item.algorithm}. It has ${listed([...rules.signatureAlgorithms.keys()])}.`,
    );
  if (!signature.domain || !isDnsName(item.selector))
    return conclude('unchecked', 'The name of its key cannot be read.');
  const answer = await keys.lookUp(name);
  if (!answer) return conclude('unchecked', `Waiting for ${name}.`, { keyName: name });
  const record = readKeyRecord(answer);
  if (isFault(record)) return conclude(record.code, `${name} ${record.detail}.`, { keyName: name });
  const key = await loadKey(record, algorithm, rules);
  if (isFault(key)) return conclude(key.code, `${name} ${key.detail}.`, { keyName: name, record });

  const known = { keyName: name, record, key };
  const { value } = item;
  if (typeof input === 'string') return conclude('unchecked', `Not checked: ${input}.`, known);
  if (!value) return conclude('unchecked', 'The signature value cannot be read.', known);
  for (const variant of rules.signingForms) {
    if (await input.shared(variant.form).verifies(key, algorithm, value))
      return conclude('pass', `It verifies under ${name}.`, { keyName: name, record, key, variant });
  }
  return conclude('signature-incorrect', `It does not verify under ${name}.`, known);
}

export async function checkSignature(
  signature: Signature,
  chain: Chain,
  covered: Content,
  rules: SignatureRules,
  keys: KeyRing,
): Promise<SignatureCheck> {
  const input = inputSource(signature, chain, covered);
  const items = await Promise.all(
    signature.items.map((group) => Promise.all(group.map((item) => checkItem(item, signature, input, rules, keys)))),
  );
  const { state, item } = decide(items, rules.unknownAlgorithms);
  const at = { subject: signature, part: 'signature' };
  const faults: Fault[] = [];
  if (state === 'fail' && items.length > 1) {
    faults.push({
      ...at,
      code: 'no-signature-group',
      detail: 'Each alternative in s= has a signature that does not pass.',
    });
  } else if (item?.code) faults.push({ ...at, code: item.code, value: item.item.selector, detail: item.detail });
  const reason = state === 'unchecked' ? (item?.detail ?? `Not checked: ${input}.`) : null;
  return { signature, input, items, state, reason, faults };
}
