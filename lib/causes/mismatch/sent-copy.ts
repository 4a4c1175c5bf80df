// The sender's copy can supply what a relay removed. It is trusted only where it matches a signed hash.
import { sharedRuns } from '../../base/line-diff.ts';
import { joinBytes } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { type Body, bodyToChunks, linesToBody } from '../../mail/body.ts';
import { splitLines } from '../../mail/lines.ts';
import type { Message } from '../../mail/message.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { type CheckedMessage, dkim1Id } from '../checked.ts';
import type { SearchBudget } from '../search/budget.ts';
import { prove } from '../search/search.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from '../targets/dkim1.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { Target } from '../targets/target.ts';
import { type Change, excerpt } from '../undo/change.ts';
import type { Repair } from './find-changes.ts';

const MOST_DIFFERENCES = 8;

function differenceSentence(at: number, lost: readonly string[], gained: readonly string[]): string {
  const some = (lines: readonly string[]) => {
    const first = excerpt(lines.find(Boolean) ?? '', 60);
    return lines.length > 1 ? `${count(lines.length, 'line')} starting with ${first}` : first;
  };
  if (!lost.length)
    return `At line ${at} of the sender’s body, ${some(gained)} ${gained.length > 1 ? 'were' : 'was'} added`;
  if (!gained.length)
    return `At line ${at} of the sender’s body, ${some(lost)} ${lost.length > 1 ? 'were' : 'was'} removed`;
  return `At line ${at} of the sender’s body, ${some(lost)} became ${some(gained)}`;
}

function bodyDifferences(sent: Body, received: Body): Change[] {
  const [before = [], after = []] = [sent, received].map((body) => splitLines(joinBytes(bodyToChunks(body))));
  const runs = [...sharedRuns(before, after), { before: before.length, after: after.length, length: 0 }];
  const sentences: string[] = [];
  let done = { before: 0, after: 0 };
  for (const run of runs) {
    const lost = before.slice(done.before, run.before);
    const gained = after.slice(done.after, run.after);
    const isOnlyLastEmptyLines = !run.length && ![...lost, ...gained].some(Boolean);
    if ((lost.length || gained.length) && !isOnlyLastEmptyLines)
      sentences.push(differenceSentence(done.before + 1, lost, gained));
    done = { before: run.before + run.length, after: run.after + run.length };
  }
  const more = sentences.length - MOST_DIFFERENCES;
  const shown = sentences.slice(0, MOST_DIFFERENCES);
  if (more > 0) shown.push(`The body was changed in ${count(more, 'more place')}`);
  return shown.map((sentence) => ({ code: 'body-changed', sentence }));
}

/** The sender's body in place of the received one, if the hash matches it. */
export async function takeSentBody(
  target: Target,
  content: Content,
  sent: Message,
  budget: SearchBudget,
): Promise<Repair | null> {
  const body = linesToBody(sent.body);
  const earlier = { ...content, body };
  const proof = await prove(target, earlier, budget);
  if (!proof || !isKnown(content.body)) return null;
  return { content: earlier, changes: bodyDifferences(body, content.body), proof };
}

export interface CopyComparison {
  /** `matches`: both hashes of some signer match it. `partly`: some hash does. */
  state: 'matches' | 'partly' | 'differs';
  /** The checks that pass on the copy. */
  checks: string[];
}

/** Tests the sender's copy against every signed hash. */
export async function compareSentCopy(
  { fields, body }: Message,
  { verification, dkim1 }: CheckedMessage,
): Promise<CopyComparison> {
  const { instances, rules, chain } = verification;
  const content = { fields, body: linesToBody(body) };
  const signers = [
    ...instances.map((check) => (['header', 'body'] as const).map((part) => instanceTarget(check, part, rules, chain))),
    ...dkim1.map(({ signature, key }, index) => [
      key && dkim1HeaderTarget(signature, key, dkim1Id(index)),
      dkim1BodyTarget(signature, dkim1Id(index)),
    ]),
  ];
  const checks: string[] = [];
  for (const target of signers.flat()) {
    if (target && (await target.test(target.input(content) ?? []))) checks.push(target.id);
  }
  if (!checks.length) return { state: 'differs', checks };
  const isWhole = signers.some((targets) => targets.every((target) => target && checks.includes(target.id)));
  return { state: isWhole ? 'matches' : 'partly', checks };
}
