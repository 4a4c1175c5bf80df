// The sender's copy as it would have been at each revision.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import type { Field, Message } from '../../mail/message.ts';
import { NO_CHANGE, type Recipe } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { carriedFields } from '../mismatch/carry-copy.ts';
import type { Undone } from '../mismatch/find-changes.ts';
import { carrySentBody, copyContent, takeSentBody } from '../mismatch/sent-copy.ts';
import { passes } from '../search/search.ts';
import type { Target } from '../targets/target.ts';
import { type Descent, targetOf } from './descent.ts';

/** The lowest revision with the most hashes that match the copy. The copy need not be the author's. */
export async function revisionOfCopy(sent: Message | null, verification: Verification): Promise<number> {
  let best = { m: verification.instances[0]?.instance.number ?? 1, matches: 0 };
  if (!sent) return best.m;
  for (const check of verification.instances) {
    let matches = 0;
    for (const part of ['header', 'body'] as const) {
      const target = targetOf(check, part, verification);
      if (target && (await passes(target, copyContent(sent)))) matches++;
    }
    if (matches > best.matches) best = { m: check.instance.number, matches };
  }
  return best.m;
}

/** The recipes that lead from the copy's revision up to `m`, oldest first. */
const recipesUpTo = (m: number, { verification, sentRevision }: Descent): Recipe[] =>
  verification.chain.instances
    .filter(({ number }) => number > sentRevision && number <= m)
    .map(({ recipe }) => recipe ?? NO_CHANGE);

export function sentFieldsAt(m: number, content: Content, descent: Descent): Field[] | null {
  const { fields } = isKnown(content.fields) ? content : (descent.above?.content ?? content);
  const { sent } = descent.run;
  return sent && carriedFields(sent.fields, recipesUpTo(m, descent), isKnown(fields) ? fields : []);
}

/** The body of revision `m` as the copy gives it, if the hash matches that. */
export async function sentBodyAt(
  target: Target,
  m: number,
  content: Content,
  descent: Descent,
): Promise<Undone | null> {
  const { run, above } = descent;
  const { sent, budget } = run;
  if (!sent) return null;
  const recipes = recipesUpTo(m, descent).filter(({ body }) => body !== null);
  if (!recipes.length) return takeSentBody(target, content, sent, budget);
  // If the recipe above is wrong, it may have dropped lines that the newer revision still has.
  for (const present of above ? [content, above.content] : [content]) {
    const carried = await carrySentBody(target, content, { sent, recipes, present }, budget);
    if (carried) return carried;
  }
  return null;
}

/** Whether the copy is of revision `m`, and gives the same input to this hash as the content that fails it. */
export function isSameAsCopy(target: Target, m: number, content: Content, { run, sentRevision }: Descent): boolean {
  const [ofCopy, own] = [run.sent && target.input(copyContent(run.sent)), target.input(content)];
  return m === sentRevision && Boolean(ofCopy && own && sameBytes(joinBytes(ofCopy), joinBytes(own)));
}
