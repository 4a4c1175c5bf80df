// The sender's copy can supply what a relay removed. It is trusted only where it matches a signed hash.
import { LIMITS } from '../../base/limits.ts';
import { bytesToBody, linesToBody } from '../../mail/body.ts';
import { joinLines } from '../../mail/lines.ts';
import type { Message } from '../../mail/message.ts';
import type { Recipe } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { type CheckedMessage, dkim1Id } from '../checked.ts';
import type { SearchBudget } from '../search/budget.ts';
import { MatchSearch, prove } from '../search/search.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from '../targets/dkim1.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { Target } from '../targets/target.ts';
import { carriedBodies } from './carry-copy.ts';
import { bodyDifferences, linesOf } from './differences.ts';
import { type Undone, withoutLastLines } from './find-changes.ts';

const LINE_WORK = 16;
const CARRYING_WORK = 2 * 1024 * 1024;

export const copyContent = ({ fields, body }: Message): Content => ({ fields, body: linesToBody(body) });

/** The sender's body in place of the one in `content`, if the hash matches it. */
export async function takeSentBody(
  target: Target,
  content: Content,
  sent: Message,
  budget: SearchBudget,
): Promise<Undone | null> {
  const earlier = { ...content, body: copyContent(sent).body };
  const proof = await prove(target, earlier, budget);
  return proof && { content: earlier, changes: bodyDifferences(earlier, content, 'the sender’s body').changes, proof };
}

/**
 * The sender's body as the hops that wrote `recipes` sent it on, if the hash matches it. Those hops' own lines are
 * looked for in `present`.
 */
export async function carrySentBody(
  target: Target,
  content: Content,
  { sent, recipes, present }: { sent: Message; recipes: readonly Recipe[]; present: Content },
  budget: SearchBudget,
): Promise<Undone | null> {
  const size = isKnown(present.body) ? present.body.byteCount + LINE_WORK * present.body.lineCount : null;
  if (size === null || size > LIMITS.rewrittenBodyBytes || !(await budget.trySpend(4 * size))) return null;
  const candidates = carriedBodies(linesOf(copyContent(sent)), recipes, linesOf(present));
  const contentOf = (lines: string[]): Content => ({ ...content, body: bytesToBody(joinLines(lines)) });
  const search = new MatchSearch(target, { candidates, contentOf, forms: [] }, budget);
  // A relay's footer would have been taken for the last hop's own.
  const found =
    (await search.next(CARRYING_WORK)) ??
    (await withoutLastLines(target, contentOf(candidates(0)?.build() ?? []), budget));
  return (
    found && { content: found.content, changes: bodyDifferences(found.content, content).changes, proof: found.proof }
  );
}

export interface CopyComparison {
  /** `matches`: both hashes of some signer match it. `partly`: some hash does. */
  state: 'matches' | 'partly' | 'differs';
  /** The checks that pass on the copy. */
  checks: string[];
}

/** Tests the sender's copy against every signed hash. */
export async function compareSentCopy(sent: Message, { verification, dkim1 }: CheckedMessage): Promise<CopyComparison> {
  const { instances, rules, chain } = verification;
  const content = copyContent(sent);
  const signers = [
    ...instances.map((check) => (['header', 'body'] as const).map((part) => instanceTarget(check, part, rules, chain))),
    ...dkim1.map(({ signature, key }, index) => [
      key && dkim1HeaderTarget(signature, key, dkim1Id(index)),
      dkim1BodyTarget(signature, dkim1Id(index)),
    ]),
  ];
  const checks: string[] = [];
  for (const target of signers.flat()) {
    if (target && (await target.test(target.input(content) ?? [], null))) checks.push(target.id);
  }
  if (!checks.length) return { state: 'differs', checks };
  const isWhole = signers.some((targets) => targets.every((target) => target && checks.includes(target.id)));
  return { state: isWhole ? 'matches' : 'partly', checks };
}
