// §14.6.
import type { KeyRing } from '../../keys/ring.ts';
import type { Chain, Groups, Signature } from '../chain.ts';
import type { Rules, Variant } from '../draft.ts';
import { type CheckState, type Fault, STANDARD_STRINGS } from '../problems.ts';
import { type Content, contentCovered, type Revision } from '../revisions.ts';
import type { SigningForm } from '../signing-input.ts';
import { decide, mapGroups } from './groups.ts';
import { findKey, type KeyLookup } from './keys.ts';
import { type InputSource, inputSource } from './signed-input.ts';

export interface ItemCheck extends KeyLookup {
  unknownAlgorithm: boolean;
  state: CheckState;
  /** The form of the signing input under which it verifies. */
  variant: Variant<SigningForm> | null;
}

export interface SignatureCheck {
  signature: Signature;
  input: InputSource;
  items: Groups<ItemCheck>;
  state: CheckState;
  /** Why it was not checked. */
  reason: string | null;
  faults: Fault[];
}

type Outcome = Pick<ItemCheck, 'state' | 'code' | 'detail' | 'variant'>;

const unchecked = (detail: string): Outcome => ({ state: 'unchecked', code: null, detail, variant: null });

function failed(code: Fault['code'], detail: string): Outcome {
  return { state: STANDARD_STRINGS[code].state as CheckState, code, detail, variant: null };
}

async function checkValue(lookup: KeyLookup, input: InputSource, rules: Rules): Promise<Outcome> {
  const { item, algorithm, key, keyName } = lookup;
  if (lookup.code) return failed(lookup.code, lookup.detail);
  if (!key || !algorithm) return unchecked(lookup.detail);
  if (typeof input === 'string') return unchecked(`Not checked: ${input}.`);
  if (!item.value) return unchecked('The signature value cannot be read.');
  for (const variant of rules.signingForms) {
    const verifies = await input.verifies(variant.form, key, algorithm, item.value);
    if (verifies) return { state: 'pass', code: null, detail: `It verifies under ${keyName}.`, variant };
  }
  return failed('signature-incorrect', `It does not verify under ${keyName}.`);
}

function faultsIn(location: Signature, groups: number, deciding: ItemCheck | undefined): Fault[] {
  if (!deciding?.code) return [];
  const at = { location, part: 'signature' };
  if (deciding.state === 'fail' && groups > 1) {
    return [
      { ...at, code: 'no-signature-group', detail: 'Each alternative in s= has a signature that does not pass.' },
    ];
  }
  const { code, item, keyName, detail } = deciding;
  return [{ ...at, code, value: item.selector, keyName, detail }];
}

async function checkSignature(signature: Signature, input: InputSource, rules: Rules, keys: KeyRing) {
  const items = await mapGroups(signature.items, async (item): Promise<ItemCheck> => {
    const lookup = await findKey(item, signature, rules, keys);
    return { unknownAlgorithm: !lookup.algorithm, ...lookup, ...(await checkValue(lookup, input, rules)) };
  });
  const { state, item } = decide(items, rules.unknownAlgorithms);
  const reason = state === 'unchecked' ? (item?.detail ?? `Not checked: ${input}.`) : null;
  return { signature, input, items, state, reason, faults: faultsIn(signature, items.length, item) };
}

/** All are checked at once, so that look-ups and public-key operations run while the bodies are hashed. */
export function checkSignatures(
  chain: Chain,
  revisions: readonly Revision[],
  received: Content,
  rules: Rules,
  keys: KeyRing,
): Promise<SignatureCheck[]> {
  const checks = chain.signatures.map((signature) => {
    const input = inputSource(signature, chain, contentCovered(signature.covers, revisions, received));
    return checkSignature(signature, input, rules, keys);
  });
  return Promise.all(checks);
}
