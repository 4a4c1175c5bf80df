import type { Envelope } from '../../mail/envelope.ts';
import { limitExceeded, type Message } from '../../mail/message.ts';
import type { KeyRing } from '../keys/ring.ts';
import type { Chain } from './chain.ts';
import { checkCustody } from './checks/custody.ts';
import { type Finding, faultsOf } from './checks/finding.ts';
import { checkForm } from './checks/form.ts';
import { checkFrom } from './checks/from.ts';
import { checkHashes, type HashState, type InstanceCheck } from './checks/hashes.ts';
import { checkNullRecipes } from './checks/null-recipes.ts';
import { checkRequestFlags } from './checks/request-flags.ts';
import { checkSignatures, type SignatureCheck } from './checks/signatures.ts';
import { checkTime } from './checks/time.ts';
import type { Rules } from './draft.ts';
import { type Problem, type Result, rankProblems, WHOLE_MESSAGE } from './problems.ts';
import { pastLimit, readChain } from './read/family.ts';
import { type Content, contentCovered, isKnown, isUnknown, type Revision, rebuildRevisions } from './revisions.ts';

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

export function chainOf(message: Message, { family, syntax }: Rules): Chain {
  const limit = limitExceeded(message);
  return limit ? pastLimit(limit) : readChain(message.fields, family, syntax);
}

/** A hash that was not checked bars a pass, unless a null recipe is the reason: that has rules of its own. */
const isSettled = (state: HashState, part: Content['fields' | 'body']): boolean =>
  state === 'pass' || (isUnknown(part) && part.unknown === 'null-recipe');

function wasAllChecked({ instances, signatures }: Omit<Verification, 'result'>, received: Content): boolean {
  if (!isKnown(received.fields) || !isKnown(received.body)) return false;
  if (!signatures.length || !signatures.every(({ state }) => state === 'pass')) return false;
  return instances.every(
    ({ header, body, content }) => isSettled(header, content.fields) && isSettled(body, content.body),
  );
}

function decideResult(checked: Omit<Verification, 'result'>, received: Content): Result {
  const [deciding] = checked.problems;
  if (deciding && deciding.state !== 'localpass') return deciding.state;
  if (!wasAllChecked(checked, received)) return 'incomplete';
  return deciding ? 'localpass' : 'pass';
}

/** One after another, which keeps one copy of a body in memory at a time. */
async function checkInstances(chain: Chain, revisions: Revision[], { received, onProgress }: Delivery, rules: Rules) {
  const checks: InstanceCheck[] = [];
  for (const instance of chain.instances) {
    checks.push(await checkHashes(instance, contentCovered(instance.number, revisions, received), rules));
    onProgress?.(checks.length, chain.instances.length);
  }
  return checks;
}

/** Makes every check that can be made under one draft's rules, whatever has failed before it. */
export async function verify(delivery: Delivery, rules: Rules): Promise<Verification> {
  const { message, received, keys } = delivery;
  const asWritten = chainOf(message, rules);
  const { revisions, faults: rangeFaults, limit } = rebuildRevisions(received, asWritten, rules);
  const chain = limit ? pastLimit(limit) : asWritten;
  // In this order, so that the look-ups are under way while the bodies are hashed.
  const [signatures, fromFindings, instances] = await Promise.all([
    checkSignatures(chain, revisions, received, rules, keys),
    checkFrom(chain, revisions, rules, keys),
    checkInstances(chain, revisions, delivery, rules),
  ]);
  const findings = [
    ...chain.signatures.map((signature) => checkTime(signature, delivery.now, rules)),
    ...checkCustody(chain, delivery.envelope, rules),
    ...fromFindings,
    ...(rules.requestFlags ? checkRequestFlags(chain, revisions, rules) : []),
    ...((await rules.extraChecks?.(chain, revisions, received)) ?? []),
  ];
  const faults = [
    ...rangeFaults,
    ...checkForm(chain, rules, !isKnown(received.fields)),
    ...faultsOf(findings),
    ...[...signatures, ...instances].flatMap((check) => check.faults),
    ...checkNullRecipes(chain, rules, delivery.trustNull),
  ];
  if (!faults.length && !instances.length && !signatures.length) {
    faults.push({
      code: 'no-fields',
      location: WHOLE_MESSAGE,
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
