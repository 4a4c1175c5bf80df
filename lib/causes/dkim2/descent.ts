// What is passed from each revision to the next older one, as the search goes down the chain.
import type { Instance } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { NO_CHANGE } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, undo } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import type { DiagnosisRun, Failure, Finding } from '../diagnosis.ts';
import type { WrittenRecipe } from '../recipes/lenient.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { PartName } from '../targets/target.ts';

export interface Descent {
  verification: Verification;
  run: DiagnosisRun;
  /** The next newer revision as it was signed, and its recipe read leniently. */
  above: { instance: Instance; content: Content; written(): WrittenRecipe } | null;
  /** What is undone in the content so far. It also broke each older hash that passes only now. */
  carried: Record<PartName, (Failure | Finding)[]>;
  /** The failure of a newer hash that nothing explains, unless a hash has held since. */
  unexplained: Record<PartName, Failure | null>;
  /** The revision that the sender's copy is a copy of. */
  sentRevision: number;
}

export const targetOf = (check: InstanceCheck, part: PartName, { rules, chain }: Verification) =>
  instanceTarget(check, part, rules, chain);

/** What an instance's recipe makes of some content. */
export function olderContent(instance: Instance, content: Content, { rules }: Verification): Content {
  const { fields, body } = undo(content, instance.recipe ?? NO_CHANGE, instance.number, rules);
  return { fields, body };
}
