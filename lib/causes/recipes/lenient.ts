// Reads a recipe as its writer must have meant it, so that even an invalid one is a starting point for a repair.
import type { Node } from 'jsonc-parser';
import { lowerAscii, type Octets, textToOctets } from '../../base/octets.ts';
import { displayName, isFieldName } from '../../mail/message.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { isIgnored } from '../../protocol/dkim2/header-form.ts';
import { faultsUnder, type Recipe, type Step } from '../../protocol/dkim2/recipe/recipe.ts';
import type { PartName } from '../targets/target.ts';
import { readLenientJson } from './lenient-json.ts';
import { membersOf, type Note, readLenientSteps } from './lenient-steps.ts';
import { BODY, type Flaw } from './steps.ts';

const MOST_FLAWS = 6;
/** A longer recipe is taken as the verifier read it. */
const LONGEST_REREAD = 2 * 1024 * 1024;

export interface WrittenRecipe {
  lists: Record<PartName, Map<string, Step[]>>;
  /** The ways in which it breaks the draft, whatever it is applied to. */
  flaws: Flaw[];
  /** Its JSON as it stands in the message. Null when there is none. */
  text: Octets | null;
  /** No JSON can be made of it, so what its writer meant is not known. */
  isUnreadable?: boolean;
}

function readHeader(node: Node, { lists }: WrittenRecipe, rules: Rules, note: Note): void {
  const named = node.type === 'array' ? (node.children ?? []).flatMap(membersOf) : membersOf(node);
  if (node.type !== 'object' || !named.length) note('“h” must be an object that names a field; otherwise leave it out');
  for (const [name, steps] of named) {
    const key = lowerAscii(name)
      .replace(/[\s:]+$/, '')
      .trim();
    if (key !== name) note(`The key “${name.slice(0, 40)}” must be the field’s name alone, in lower case`);
    if (lists.header.has(key)) note(`The key “${key}” appears twice; give each name one list`);
    if (isIgnored(rules.ignored, key)) {
      if (!rules.recipesMayNameIgnored)
        note(`It names “${displayName(key)}”, which is not hashed and may not be named`);
    } else if (isFieldName(key)) {
      lists.header.set(key, [...(lists.header.get(key) ?? []), ...readLenientSteps(steps, key, note)]);
    }
  }
}

function readDocument(node: Node, written: WrittenRecipe, rules: Rules, note: Note): void {
  const members: [string, Node][] = node.type === 'array' ? [['b', node]] : membersOf(node);
  if (node.type === 'array') note('The recipe must be an object, with its body steps under “b”');
  if (!members.length) note('The recipe has neither “h” nor “b”');
  const isKnownPart = members.some(([name]) => name === 'h' || name === 'b');
  for (const [name, value] of members) {
    const part = /^(?:h(?:eaders?|drs?)?|(b)(?:ody)?)$/i.exec(name);
    if (part && name !== 'h' && name !== 'b') note(`The key “${name}” must be “${part[1] ? 'b' : 'h'}”`);
    if (part?.[1] && (value.type === 'null' || (value.type === 'object' && !value.children?.length))) {
      note('“b” has no list of steps; leave it out if the body did not change');
    } else if (part?.[1]) {
      written.lists.body.set(BODY, [...(written.lists.body.get(BODY) ?? []), ...readLenientSteps(value, BODY, note)]);
    } else if (part) {
      readHeader(value, written, rules, note);
    } else if (!isKnownPart && value.type === 'object') {
      note(`The recipe is wrapped in an object with the key “${name.slice(0, 40)}”`);
      readDocument(value, written, rules, note);
    }
  }
}

/** The search tells steps apart by their paths, and one written step may have been read as several. */
function withOwnPaths({ header, body }: WrittenRecipe['lists']): WrittenRecipe['lists'] {
  const taken = new Set<string>();
  for (const step of [...header.values(), ...body.values()].flat()) {
    if (taken.has(step.path)) step.path += ` (${taken.size})`;
    taken.add(step.path);
  }
  return { header, body };
}

/** The steps that the verifier's own reader could take. */
function asRead({ headers, body }: Recipe, rules: Rules): WrittenRecipe['lists'] {
  const named = headers === 'lost' ? [] : [...headers].filter(([key]) => !isIgnored(rules.ignored, key));
  return {
    header: new Map(named.map(([key, steps]) => [key, steps === 'lost' ? [] : steps])),
    body: new Map(Array.isArray(body) ? [[BODY, body]] : []),
  };
}

export function readLeniently(recipe: Recipe | null, rules: Rules): WrittenRecipe {
  const written: WrittenRecipe = { lists: { header: new Map(), body: new Map() }, flaws: [], text: null };
  if (!recipe) return written;
  const faults = faultsUnder(recipe, rules.recipeForms);
  if (faults.some(({ code }) => code === 'recipe-too-complex')) return written;
  const json = recipe.encoded && recipe.encoded.length <= LONGEST_REREAD ? readLenientJson(recipe.encoded) : null;
  if (!json) {
    const lists = asRead(recipe, rules);
    const isUnreadable = faults.length > 0 && !lists.header.size && !lists.body.size;
    return { ...written, lists, text: recipe.json && textToOctets(recipe.json), isUnreadable };
  }
  const note: Note = (sentence, code = 'recipe-malformed') => {
    // A flaw that recurs in other steps is told once.
    const kindOf = (text: string) => text.replace(/\b[bh](?:\.[^ []+)?(?:\[\d+\])?(?=,? )/, '').replace(/“.*?”/, '');
    const isTold = written.flaws.some((flaw) => kindOf(flaw.sentence) === kindOf(sentence));
    if (!isTold && written.flaws.length < MOST_FLAWS) written.flaws.push({ code, sentence });
  };
  for (const sentence of json.sentences) note(sentence);
  readDocument(json.tree, written, rules, note);
  // An older draft allows some of what the notes call a flaw.
  const flaws = written.flaws.filter(({ code }) => faults.length || code === 'recipe-malformed');
  return { lists: withOwnPaths(written.lists), flaws, text: json.text };
}
