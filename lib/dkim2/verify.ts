import { inMebibytes, LIMITS } from '../base/limits.ts';
import type { KeyRing } from '../keys/ring.ts';
import type { Envelope } from '../mail/envelope.ts';
import type { Message } from '../mail/message.ts';
import type { Chain } from './chain.ts';
import { checkCustody } from './checks/custody.ts';
import { type Finding, faultsOf, findingsOf } from './checks/finding.ts';
import { checkForm } from './checks/form.ts';
import { checkFrom } from './checks/from.ts';
import { checkHashes, type InstanceCheck } from './checks/hashes.ts';
import { checkNullRecipes } from './checks/null-recipes.ts';
import { checkRequestFlags } from './checks/request-flags.ts';
import { checkSignature, type SignatureCheck } from './checks/signatures.ts';
import { checkTime } from './checks/time.ts';
import type { Rules } from './draft.ts';
import { type Fault, type Problem, type Result, rankProblems, WHOLE_MESSAGE } from './problems.ts';
import { readChain } from './read/family.ts';
import { type Content, isKnown, isUnknown, type Revision, rebuildRevisions } from './revisions.ts';

/** A message as it arrived, and the circumstances of its arrival. */
export interface Delivery {
  message: Message;
  /** The message's own content, less any part that the user did not give. */
  received: Content;
  now: number;
  envelope: Envelope;
  trustNull: readonly string[];
  keys: KeyRing;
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
  const value = `${LIMITS.headerFields} header fields or ${inMebibytes(LIMITS.headerBytes)} of header`;
  const fault: Fault = { code: 'limit-exceeded', subject: WHOLE_MESSAGE, value, detail: 'Nothing was checked.' };
  return { instances: [], signatures: [], faults: [fault] };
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

/** Makes every check that can be made under one draft's rules, whatever has failed before it. */
export async function verify(delivery: Delivery, rules: Rules, onStep?: (done: number, total: number) => void) {
  const { message, received, keys } = delivery;
  const chain = chainOf(message, rules);
  const { revisions, faults } = rebuildRevisions(received, chain, rules);

  // Look-ups start first and run side by side. Bodies are hashed in turn, which keeps one copy in memory.
  const keyed = Promise.all([
    Promise.all(chain.signatures.map((signature) => checkSignature(signature, chain, revisions, rules, keys))),
    checkFrom(chain, revisions, rules, keys),
  ]);
  keyed.catch(() => 'reported where it is awaited');
  const instances: InstanceCheck[] = [];
  for (const instance of chain.instances) {
    instances.push(await checkHashes(instance, revisions.find(({ m }) => m === instance.number) ?? received, rules));
    onStep?.(instances.length, chain.instances.length);
  }
  const [signatures, fromFindings] = await keyed;

  const noCustody = (subject: Finding['subject']) =>
    findingsOf(subject, 'Custody', 'mf').unchecked('This format has no chain of custody that can be enforced.');
  const findings = [
    ...chain.signatures.map((signature) => checkTime(signature, delivery.now, rules)),
    ...(rules.custody ? checkCustody(chain, delivery.envelope) : chain.signatures.map(noCustody)),
    ...fromFindings,
    ...(rules.requestFlags ? checkRequestFlags(chain, revisions, rules) : []),
    ...((await rules.extraChecks?.(chain, revisions, received)) ?? []),
  ];
  faults.push(
    ...checkForm(chain, rules, !isKnown(received.fields)),
    ...faultsOf(findings),
    ...[...signatures, ...instances].flatMap((check) => check.faults),
    ...checkNullRecipes(chain, rules, delivery.trustNull),
  );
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
  return { ...checked, result: decideResult(checked, received) } satisfies Verification;
}
