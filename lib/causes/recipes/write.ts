// Writes lists of steps as a recipe, and makes them afresh where editing did not find them.
import { visibleText } from '../../base/visible.ts';
import { parseMessage } from '../../mail/message.ts';
import type { IgnoreList } from '../../protocol/dkim2/header-form.ts';
import { addLiterals, generateRecipe, type JsonStep } from '../../protocol/dkim2/recipe/generate.ts';
import { jsonToRecipe } from '../../protocol/dkim2/recipe/read.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { contentToBytes } from '../recovered.ts';
import { BODY, isCopy, type StepLists } from './steps.ts';

function stepsToJson(steps: readonly Step[]): JsonStep[] {
  const written: JsonStep[] = [];
  for (const step of steps) {
    const last = written.at(-1);
    if (!isCopy(step)) addLiterals(written, step.items);
    else if (last && 'c' in last && last.c[1] + 1 === step.from) last.c[1] = step.to;
    else written.push({ c: [step.from, step.to] });
  }
  return written;
}

/** Invisible characters are written as JSON escapes, so that the text can be shown and copied as it is. */
const visibleJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]/gu, (character) =>
    visibleText(character) === character
      ? character
      : character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );

export const stepsText = (steps: readonly Step[]): string => visibleJson(stepsToJson(steps));

/** Throws if a literal holds CR or LF, which no recipe can restore. */
export function listsToJson(lists: StepLists): string {
  const named = [...lists].filter(([key]) => key !== BODY).map(([key, steps]) => [key, stepsToJson(steps)]);
  const body = lists.get(BODY);
  return visibleJson({ ...(named.length && { h: Object.fromEntries(named) }), ...(body && { b: stepsToJson(body) }) });
}

/** The lists that rebuild `older` from `newer`. Throws if no recipe can. */
export function generateLists(older: Content, newer: Content, ignored: IgnoreList): StepLists {
  const recipe = generateRecipe(parseMessage(contentToBytes(older)), parseMessage(contentToBytes(newer)), ignored);
  const { headers, body } = jsonToRecipe(JSON.stringify(recipe ?? {}), '');
  const lists = [...(headers === 'lost' ? [] : headers), [BODY, body] as const];
  return new Map(lists.flatMap(([key, steps]) => (Array.isArray(steps) ? [[key, steps]] : [])));
}
