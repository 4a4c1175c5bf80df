// §14.7.
import { memo } from '../../../base/memo.ts';
import { octetsToBytes, sameBytes } from '../../../base/octets.ts';
import type { Body } from '../../../mail/body.ts';
import { type BodyForm, canonicalBody } from '../../../mail/canonical-body.ts';
import type { Field } from '../../../mail/message.ts';
import { digest, type HashName } from '../../crypto/hash.ts';
import type { Groups, HashClaim, Instance } from '../chain.ts';
import type { Rules, Variant } from '../draft.ts';
import { canonicalHeader, type HeaderForm, hashedFields, STANDARD_HEADER_FORM } from '../header-form.ts';
import type { CheckState, Fault } from '../problems.ts';
import { type Content, isKnown } from '../revisions.ts';
import { allOf, decide, mapGroups } from './groups.ts';

export type HashState = Extract<CheckState, 'pass' | 'fail' | 'unchecked'>;

export interface Comparison {
  state: HashState;
  claimed: Uint8Array | null;
  computed: Uint8Array | null;
  /** Why it was not checked. */
  reason: string | null;
}

export interface HashSetCheck {
  algorithm: string;
  /** Null when the draft does not know it. */
  hash: HashName | null;
  unknownAlgorithm: boolean;
  state: CheckState;
  header: Comparison;
  body: Comparison;
}

export interface InstanceCheck {
  instance: Instance;
  content: Content;
  sets: Groups<HashSetCheck>;
  /** The sets of the group that decides. */
  deciding: HashSetCheck[];
  state: CheckState;
  header: HashState;
  body: HashState;
  headerVariant: Variant<HeaderForm>;
  faults: Fault[];
}

export const bodyDigest = memo((body: Body, form: BodyForm, hash: HashName) => digest(hash, canonicalBody(body, form)));

// Keyed by the text, since drafts with different ignore lists mostly arrive at the same one.
const textDigest = memo((_owner: readonly Field[], text: string, hash: HashName) =>
  digest(hash, [octetsToBytes(text)]),
);

export const headerInput = (fields: readonly Field[], instance: Instance, rules: Rules, form: HeaderForm) =>
  canonicalHeader(hashedFields(fields, rules.ignored, instance.hashedNames), form);

function compare(claimed: Uint8Array | null, computed: Uint8Array | string): Comparison {
  if (typeof computed === 'string') return { state: 'unchecked', claimed, computed: null, reason: computed };
  if (!claimed) return { state: 'unchecked', claimed, computed, reason: 'the field has no readable hash' };
  return { state: sameBytes(claimed, computed) ? 'pass' : 'fail', claimed, computed, reason: null };
}

async function checkSet(claim: HashClaim, instance: Instance, content: Content, rules: Rules, form: HeaderForm) {
  const hash = rules.hashAlgorithms.find((name) => name === claim.algorithm) ?? null;
  const { fields, body } = content;
  const unknown = 'this draft does not know the algorithm';
  const computeHeader = (name: HashName) =>
    isKnown(fields) ? textDigest(fields, headerInput(fields, instance, rules, form), name) : fields.why;
  const computeBody = (name: HashName) => (isKnown(body) ? bodyDigest(body, rules.bodyForm, name) : body.why);
  const parts = {
    header: compare(claim.header, hash ? await computeHeader(hash) : unknown),
    body: compare(claim.body, hash ? await computeBody(hash) : unknown),
  };
  const state = hash ? allOf([parts.header.state, parts.body.state]) : 'permerror';
  return { algorithm: claim.algorithm, hash, unknownAlgorithm: !hash, state, ...parts } satisfies HashSetCheck;
}

function faultsIn(
  location: Instance,
  sets: Groups<HashSetCheck>,
  deciding: HashSetCheck[],
  state: CheckState,
): Fault[] {
  if (state === 'fail' && sets.length > 1) {
    return [
      { code: 'no-hash-group', location, part: 'h', detail: 'Each alternative in h= has a hash that does not pass.' },
    ];
  }
  if (state === 'permerror') {
    const value = deciding.find(({ unknownAlgorithm }) => unknownAlgorithm)?.algorithm;
    return [
      { code: 'hash-algorithm-unknown', location, part: 'h', value, detail: `This draft has no hash named ${value}.` },
    ];
  }
  // Only the first failing set is reported: its header, then its body.
  const [failed] = deciding.filter((set) => set.state === 'fail');
  const parts = (['header', 'body'] as const).filter((part) => failed?.[part].state === 'fail');
  return parts.map((part) => ({
    code: `${part}-mismatch`,
    location,
    part,
    value: failed?.algorithm,
    detail: `The ${part} of revision m=${location.number} is not the one that was hashed.`,
  }));
}

async function checkWith(instance: Instance, content: Content, rules: Rules, headerVariant: Variant<HeaderForm>) {
  const sets = await mapGroups(instance.hashes, (claim) =>
    checkSet(claim, instance, content, rules, headerVariant.form),
  );
  const { state, group: deciding } = decide(sets, rules.unknownAlgorithms);
  const partState = (part: 'header' | 'body') =>
    allOf(deciding.filter(({ hash }) => hash).map((set) => set[part].state)) as HashState;
  const faults = faultsIn(instance, sets, deciding, state);
  return {
    instance,
    content,
    sets,
    deciding,
    state,
    header: partState('header'),
    body: partState('body'),
    headerVariant,
    faults,
  };
}

/** Where a draft's implementations differed, the first header form that matches is taken. */
export async function checkHashes(instance: Instance, content: Content, rules: Rules): Promise<InstanceCheck> {
  const [first = { form: STANDARD_HEADER_FORM, label: null }, ...others] = rules.headerForms;
  const check = await checkWith(instance, content, rules, first);
  for (const variant of check.header === 'fail' ? others : []) {
    const other = await checkWith(instance, content, rules, variant);
    if (other.header === 'pass') return other;
  }
  return check;
}
