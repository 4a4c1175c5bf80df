import { memo } from '../base/memo.ts';
import type { Rules } from './draft.ts';

/**
 * A stage of verification that runs once for all the drafts that agree on the rules it reads. Its type lets it
 * read no others, so a rule cannot be left out of `keys` by mistake.
 */
export function stage<Key extends keyof Rules, Args extends [object, ...object[]], Result>(
  keys: readonly Key[],
  run: (rules: Pick<Rules, NoInfer<Key>>, ...args: Args) => Result,
): (rules: Rules, ...args: Args) => Result {
  const slotFor = memo((_first: object, ..._rest: unknown[]): { result?: Result } => ({}));
  return (rules, ...args) => {
    const [first, ...rest] = args;
    const slot = slotFor(first, ...rest, ...keys.map((key) => rules[key]));
    slot.result ??= run(rules, ...args);
    return slot.result;
  };
}
