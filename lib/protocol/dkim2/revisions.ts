import { joinBytes } from '../../base/octets.ts';
import { type Body, bodyToChunks } from '../../mail/body.ts';
import { type Field, headerToBytes } from '../../mail/message.ts';
import type { Chain, Instance } from './chain.ts';
import { HashingWork } from './hashing-work.ts';
import { type IgnoreList, isIgnored } from './header-form.ts';
import type { Fault } from './problems.ts';
import { applyBodySteps, applyHeaderSteps, isRangeFault, type RangeFault } from './recipe/apply.ts';
import { faultsUnder, NO_CHANGE, type Recipe, type RecipeForm } from './recipe/recipe.ts';

/** The rules of a draft that bear on undoing a recipe. */
interface RevisionRules {
  ignored: IgnoreList;
  recipeForms: readonly RecipeForm[];
}

/** A part of a revision that is not known. `why` completes "It was not checked: ...". */
export interface Unknown {
  unknown: 'not-given' | 'null-recipe' | 'broken-chain';
  why: string;
}

export const isUnknown = (part: object): part is Unknown => 'unknown' in part;
export const isKnown = <Part extends object>(part: Part | Unknown): part is Part => !isUnknown(part);

export interface Content {
  fields: Field[] | Unknown;
  body: Body | Unknown;
}

export interface Revision extends Content {
  m: number;
  /** Absent for revision 0, which a recipe on m=1 rebuilds. */
  instance: Instance | undefined;
}

const broken = (why: string): Unknown => ({ unknown: 'broken-chain', why });

/** Undoes one recipe. A fault in its header steps leaves the body known, and the reverse. */
export function undo(
  content: Content,
  recipe: Recipe,
  m: number,
  rules: RevisionRules,
): Content & { rangeFaults: RangeFault[] } {
  const faults = faultsUnder(recipe, rules.recipeForms);
  const rangeFaults: RangeFault[] = [];
  const undoPart = <Part extends object>(
    part: Part | Unknown,
    key: 'h' | 'b',
    apply: (known: Part) => Part | RangeFault | 'lost',
  ): Part | Unknown => {
    if (!isKnown(part)) return part;
    if (faults.some(({ path }) => !path || path.startsWith(key))) return broken(`the recipe of m=${m} is invalid`);
    const result = apply(part);
    if (result === 'lost')
      return { unknown: 'null-recipe', why: `m=${m} has a null recipe, so what came before is lost` };
    if (!isRangeFault(result)) return result;
    rangeFaults.push(result);
    return broken(`the recipe of m=${m} does not fit`);
  };
  const { headers, body } = recipe;
  return {
    fields: undoPart(content.fields, 'h', (fields) => {
      if (headers === 'lost') return headers;
      if ([...headers].some(([key, steps]) => steps === 'lost' && !isIgnored(rules.ignored, key))) return 'lost';
      return headers.size ? applyHeaderSteps(fields, headers) : fields;
    }),
    body: undoPart(content.body, 'b', (known) => (Array.isArray(body) ? applyBodySteps(known, body) : (body ?? known))),
    rangeFaults,
  };
}

/** Every revision, newest first, and the recipes that did not fit. There are none if together they exceed a `limit`. */
export function rebuildRevisions(received: Content, chain: Chain, rules: RevisionRules) {
  const revisions: Revision[] = [];
  const faults: Fault[] = [];
  const instances = chain.instances.filter(({ number }, index) => number !== chain.instances[index - 1]?.number);
  const work = new HashingWork();
  let content = received;
  for (const instance of instances.reverse()) {
    const m = instance.number;
    const above = revisions.at(-1);
    if (above && above.m !== m + 1) {
      const gap = broken(`m=${m + 1} is missing, and with it its recipe`);
      content = { fields: gap, body: gap };
    }
    const { fields, body } = content;
    const limit = work.add(instance, isKnown(fields) ? fields : null, isKnown(body) ? body : null);
    if (limit) return { revisions: [], faults: [], limit };
    revisions.push({ m, instance, ...content });
    const { rangeFaults, ...earlier } = undo(content, instance.recipe ?? NO_CHANGE, m, rules);
    for (const { rangeFault, path, detail } of rangeFaults) {
      faults.push({
        code: rangeFault,
        location: instance,
        part: `r.${path}`,
        value: path,
        detail: `In ${path}, ${detail}.`,
      });
    }
    content = earlier;
    if (m === 1 && instance.recipe) revisions.push({ m: 0, instance: undefined, ...content });
  }
  return { revisions, faults, limit: null };
}

/** The content that a signature's `m=` names. Only November 2025's format has `mv=0`, for the message before any instance. */
export function contentCovered(covers: number | null, revisions: readonly Revision[], received: Content): Content {
  const revision = revisions.find(({ m }) => m === covers);
  if (revision) return revision;
  const lowest = revisions.at(-1);
  // With no recipe on m=1, nothing has changed since revision 0.
  if (covers === 0 && (!lowest || lowest.m === 1)) return lowest ?? received;
  const missing = broken('the revision that it signs is missing');
  return { fields: missing, body: missing };
}

/** The fields of a revision without the DKIM2 fields that were added after it. */
export function fieldsAsSent(fields: readonly Field[], m: number, chain: Chain): Field[] {
  if (m === chain.instances.at(-1)?.number) return [...fields];
  const later = new Set([
    ...chain.instances.filter(({ number }) => number > m).map(({ field }) => field),
    ...chain.signatures.filter(({ covers }) => covers === null || covers > m).map(({ field }) => field),
  ]);
  return fields.filter((field) => !later.has(field));
}

/** A revision as a message. A part that is not known is left out. */
export const revisionToBytes = ({ m, fields, body }: Revision, chain: Chain): Uint8Array =>
  joinBytes([
    headerToBytes(isKnown(fields) ? fieldsAsSent(fields, m, chain) : []),
    ...(isKnown(body) ? bodyToChunks(body) : []),
  ]);
