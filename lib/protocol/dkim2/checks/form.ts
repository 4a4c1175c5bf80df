// §14.2: the rules that span several fields, or that differ between drafts.
import { capitalized } from '../../../base/words.ts';
import { displayName } from '../../../mail/message.ts';
import type { Chain, Instance, Signature } from '../chain.ts';
import type { Rules } from '../draft.ts';
import { isIgnored } from '../header-form.ts';
import type { Fault, FaultLocation } from '../problems.ts';
import { faultsUnder, type Recipe } from '../recipe/recipe.ts';

const MOST_RECIPE_FAULTS = 10;

function* numbering(
  entries: readonly FaultLocation[],
  kind: 'instance' | 'signature',
  atLeast: number,
): Generator<Fault> {
  const prefix = kind === 'instance' ? 'm' : 'i';
  const missing = (number: number, detail: string): Fault => ({
    code: `${kind}-missing`,
    location: { id: `${prefix}${number}`, number },
    detail,
  });
  let last = 0;
  for (const entry of entries) {
    if (entry.number === last) {
      yield { code: `${kind}-duplicated`, location: entry, detail: `Two fields have ${prefix}=${last}.` };
    } else if (entry.number > last + 1) {
      yield missing(
        last + 1,
        `Numbers run from 1 without gaps, and the next one present is ${prefix}=${entry.number}.`,
      );
    }
    last = entry.number;
  }
  if (last >= atLeast) return;
  yield missing(last + 1, kind === 'instance' ? `A signature covers m=${atLeast}.` : 'No hop has signed.');
}

export function recipeFaults(recipe: Recipe, location: FaultLocation, rules: Rules): Fault[] {
  const faults = faultsUnder(recipe, rules.recipeForms);
  if (recipe.headers !== 'lost' && !rules.recipesMayNameIgnored) {
    for (const key of recipe.headers.keys()) {
      if (!isIgnored(rules.ignored, key)) continue;
      const detail = `the recipe names ${displayName(key)}, which this draft does not hash and a recipe may not name`;
      faults.push({ code: 'recipe-step', path: `h.${key}`, detail });
    }
  }
  return faults.slice(0, MOST_RECIPE_FAULTS).map(({ code, path, detail }) => ({
    code,
    location,
    part: code === 'recipe-step' ? `r.${path}` : 'r',
    value: path,
    detail: code === 'recipe-step' ? `In ${path}, ${detail}.` : `The recipe cannot be used. ${capitalized(detail)}.`,
  }));
}

const firstRepeat = (names: readonly string[], allowed = 1): string | undefined =>
  names.length > allowed ? names.find((name) => names.filter((other) => other === name).length > allowed) : undefined;

function* instanceFaults(instance: Instance, rules: Rules): Generator<Fault> {
  const repeated = rules.repeatsRefused && firstRepeat(instance.hashes.flat().map(({ algorithm }) => algorithm));
  if (repeated)
    yield { code: 'hash-algorithm-duplicated', location: instance, part: 'h', detail: `h= has ${repeated} twice.` };
  if (instance.recipe) yield* recipeFaults(instance.recipe, instance, rules);
}

function* signatureFaults(location: Signature, previous: Signature | undefined, rules: Rules): Generator<Fault> {
  if (location.covers !== null && location.covers < (previous?.covers ?? 0)) {
    const detail = `It covers m=${location.covers}, lower than the m=${previous?.covers} of the signature before it.`;
    yield { code: 'signature-syntax', location, part: 'm', detail };
  }
  if (rules.explodedFirstRefused && location.number === 1 && location.flags.includes('exploded')) {
    yield {
      code: 'exploded-first',
      location,
      part: 'f',
      detail: 'Only a hop that received the message can explode it.',
    };
  }
  const items = location.items.flat();
  const selector = rules.repeatsRefused && firstRepeat(items.map((item) => item.selector.toLowerCase()));
  if (selector)
    yield { code: 'selector-duplicated', location, part: 's', detail: `s= has the selector ${selector} twice.` };
  const algorithm = firstRepeat(
    items.map((item) => item.algorithm),
    rules.mostPerAlgorithm,
  );
  if (algorithm) {
    yield {
      code: 'too-many-selectors',
      location,
      part: 's',
      detail: `s= has over ${rules.mostPerAlgorithm} ${algorithm} signatures.`,
    };
  }
}

/** `partial`: only a few fields were pasted, so it is no fault that others are absent. */
export function checkForm(chain: Chain, rules: Rules, partial: boolean): Fault[] {
  const { instances, signatures } = chain;
  const faults = [...chain.faults];
  if (!instances.length && !signatures.length) return faults;
  const highestSigned = Math.max(0, ...signatures.map(({ covers }) => covers ?? 0));
  // A signature whose m= cannot be read might cover anything.
  const coverageKnown = !partial && signatures.every(({ covers }) => covers !== null);
  const gaps = [...numbering(instances, 'instance', highestSigned), ...numbering(signatures, 'signature', 1)];
  faults.push(...gaps.filter(({ code }) => !partial || code.endsWith('duplicated')));

  for (const instance of instances) {
    faults.push(...instanceFaults(instance, rules));
    // The first drafts have no such rule, but anyone can add an instance, so it must not pass under any.
    if (coverageKnown && instance.number > highestSigned) {
      const detail = signatures.length
        ? `No signature covers more than m=${highestSigned}.`
        : 'The message has no signature.';
      faults.push({ code: 'instance-unsigned', location: instance, detail });
    }
  }
  for (const [index, signature] of signatures.entries()) {
    faults.push(...signatureFaults(signature, signatures[index - 1], rules));
  }
  return faults;
}
