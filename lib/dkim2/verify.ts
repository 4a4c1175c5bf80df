import { inMebibytes, LIMITS } from '../base/limits.ts';
import type { KeyRing } from '../keys/ring.ts';
import type { Envelope } from '../mail/envelope.ts';
import type { Message } from '../mail/message.ts';
import type { Chain, Signature } from './chain.ts';
import { checkCustody } from './checks/custody.ts';
import { type Finding, faultsOf, findingsOf } from './checks/finding.ts';
import { checkForm, FORM_RULES } from './checks/form.ts';
import { checkFrom } from './checks/from.ts';
import { checkHashes, HASH_RULES, type InstanceCheck } from './checks/hashes.ts';
import { checkNullRecipes } from './checks/null-recipes.ts';
import { checkRequestFlags } from './checks/request-flags.ts';
import { checkSignature, SIGNATURE_RULES, type SignatureCheck } from './checks/signatures.ts';
import { checkTime } from './checks/time.ts';
import type { Rules } from './draft.ts';
import { type Problem, type Result, rankProblems, WHOLE_MESSAGE } from './problems.ts';
import { pastLimit, readChain } from './read/family.ts';
import {
  type Content,
  contentCovered,
  isKnown,
  isUnknown,
  REVISION_RULES,
  type Revision,
  rebuildRevisions,
} from './revisions.ts';
import { stage } from './stage.ts';

/** A message as it arrived, and the circumstances of its arrival. */
export interface Delivery {
  message: Message;
  /** The message's own content, less any part that the user did not give. */
  received: Content;
  now: number;
  envelope: Envelope;
  trustNull: readonly string[];
  keys: KeyRing;
  /** Told of each revision as it is hashed. */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Verification {
  rules: Rules;
  chain: Chain;
  /** Newest first. */
  revisions: Revision[];
  instances: InstanceCheck[];
  signatures: SignatureCheck[];
  findings: Finding[];
  /** The deciding one first. */
  problems: Problem[];
  result: Result;
}

export function chainOf({ fields, headerTooLarge }: Message, { family, syntax }: Rules): Chain {
  if (!headerTooLarge) return readChain(fields, family, syntax);
  return pastLimit(`${LIMITS.headerFields} header fields or ${inMebibytes(LIMITS.headerBytes)} of header`);
}

function decideResult({ problems, instances, signatures }: Omit<Verification, 'result'>, received: Content): Result {
  const [deciding] = problems;
  if (deciding && deciding.state !== 'localpass') return deciding.state;
  // Only a null recipe, which has its own rules, excuses a hash that was not checked.
  const skipped = instances.some((check) =>
    [
      { state: check.header, part: check.content.fields },
      { state: check.body, part: check.content.body },
    ].some(({ state, part }) => state !== 'pass' && (!isUnknown(part) || part.unknown !== 'null-recipe')),
  );
  const whole = isKnown(received.fields) && isKnown(received.body);
  if (!whole || skipped || !signatures.length || signatures.some(({ state }) => state !== 'pass')) return 'incomplete';
  return deciding?.state ?? 'pass';
}

const revisionStage = stage(REVISION_RULES, (rules, chain: Chain, received: Content) =>
  rebuildRevisions(received, chain, rules),
);

const signatureStage = stage(
  SIGNATURE_RULES,
  (rules, chain: Chain, revisions: Revision[], { received, keys }: Delivery) =>
    Promise.all(
      chain.signatures.map((signature) =>
        checkSignature(signature, chain, contentCovered(signature.covers, revisions, received), rules, keys),
      ),
    ),
);

const fromStage = stage(['authenticFrom'], (rules, chain: Chain, revisions: Revision[], keys: KeyRing) =>
  checkFrom(chain, revisions, rules, keys),
);

// Bodies are hashed in turn, which keeps one copy of a body in memory at a time.
const hashStage = stage(
  HASH_RULES,
  async (rules, chain: Chain, revisions: Revision[], { received, onProgress }: Delivery) => {
    const checks: InstanceCheck[] = [];
    for (const instance of chain.instances) {
      checks.push(await checkHashes(instance, revisions.find(({ m }) => m === instance.number) ?? received, rules));
      onProgress?.(checks.length, chain.instances.length);
    }
    return checks;
  },
);

const formStage = stage(FORM_RULES, (rules, chain: Chain, { fields }: Content) =>
  checkForm(chain, rules, !isKnown(fields)),
);

const timeStage = stage(['expiry', 'futureRefused'], (rules, chain: Chain, { now }: Delivery) =>
  chain.signatures.map((signature) => checkTime(signature, now, rules)),
);

const custodyStage = stage(['custody'], ({ custody }, chain: Chain, { envelope }: Delivery) => {
  const unenforced = (signature: Signature) =>
    findingsOf(signature, 'Custody', 'mf').unchecked('This format has no chain of custody that can be enforced.');
  return custody ? checkCustody(chain, envelope) : chain.signatures.map(unenforced);
});

/** Makes every check that can be made under one draft's rules, whatever has failed before it. */
export async function verify(delivery: Delivery, rules: Rules): Promise<Verification> {
  const { message, received, keys } = delivery;
  const chain = chainOf(message, rules);
  const { revisions, faults: misfits } = revisionStage(rules, chain, received);
  // In this order, so that the look-ups are under way while the bodies are hashed.
  const [signatures, fromFindings, instances] = await Promise.all([
    signatureStage(rules, chain, revisions, delivery),
    fromStage(rules, chain, revisions, keys),
    hashStage(rules, chain, revisions, delivery),
  ]);
  const findings = [
    ...timeStage(rules, chain, delivery),
    ...custodyStage(rules, chain, delivery),
    ...fromFindings,
    ...(rules.requestFlags ? checkRequestFlags(chain, revisions, rules) : []),
    ...((await rules.extraChecks?.(chain, revisions, received)) ?? []),
  ];
  const faults = [
    ...misfits,
    ...formStage(rules, chain, received),
    ...faultsOf(findings),
    ...[...signatures, ...instances].flatMap((check) => check.faults),
    ...checkNullRecipes(chain, rules, delivery.trustNull),
  ];
  if (!faults.length && !instances.length && !signatures.length) {
    faults.push({
      code: 'no-fields',
      subject: WHOLE_MESSAGE,
      detail: 'The message has no Message-Instance or DKIM2-Signature.',
    });
  }
  const checked = {
    rules,
    chain,
    revisions,
    instances,
    signatures,
    findings,
    problems: rankProblems(faults, rules.wording),
  };
  return { ...checked, result: decideResult(checked, received) };
}
