import { memo } from '../base/memo.ts';
import type { Message } from '../mail/message.ts';
import type { Chain } from './chain.ts';
import type { Rules } from './draft.ts';
import { isIgnored } from './header-form.ts';
import { chainOf } from './verify.ts';

/** The names and forms that occur in a message, about which a draft's lists can be asked. */
const vocabularyOf = memo((chain: Chain, { fields }: Message) => {
  const recipes = chain.instances.flatMap(({ recipe }) => recipe ?? []);
  const distinct = <Item>(items: Item[]) => [...new Set(items)];
  return {
    keys: distinct([
      ...fields.map(({ key }) => key),
      ...recipes.flatMap(({ headers }) => (headers === 'lost' ? [] : [...headers.keys()])),
    ]),
    hashes: distinct(chain.instances.flatMap(({ hashes }) => hashes.flat().map(({ algorithm }) => algorithm))),
    algorithms: distinct(chain.signatures.flatMap(({ items }) => items.flat().map(({ algorithm }) => algorithm))),
    forms: distinct(recipes.flatMap(({ faults }) => faults.flatMap(({ form }) => form ?? []))),
  };
});

/** `rules`, but with each list of `base` that says the same about this message. Stages then see that their work is done. */
export function narrowed(rules: Rules, base: Rules, message: Message): Rules {
  const { keys, hashes, algorithms, forms } = vocabularyOf(chainOf(message, rules), message);
  const either = <Key extends keyof Rules, Item>(
    key: Key,
    items: Item[],
    ask: (list: Rules[Key], item: Item) => unknown,
  ) => (items.every((item) => ask(rules[key], item) === ask(base[key], item)) ? base[key] : rules[key]);
  const allKnown =
    algorithms.every((name) => rules.signatureAlgorithms.has(name)) &&
    hashes.every((name) => rules.hashAlgorithms.some((hash) => hash === name));
  return {
    ...rules,
    unknownAlgorithms: allKnown ? base.unknownAlgorithms : rules.unknownAlgorithms,
    ignored: either('ignored', keys, isIgnored),
    hashAlgorithms: either('hashAlgorithms', hashes, (known, name) => known.some((hash) => hash === name)),
    signatureAlgorithms: either('signatureAlgorithms', algorithms, (known, name) => known.get(name)),
    recipeForms: either('recipeForms', forms, (allowed, form) => allowed.includes(form)),
  };
}
