import { LIMITS } from '../../../base/limits.ts';
import { sharedRuns } from '../../../base/line-diff.ts';
import { bytesToText, type Octets, octetsToBytes, sameBytes } from '../../../base/octets.ts';
import { unfold } from '../../../base/whitespace.ts';
import { count } from '../../../base/words.ts';
import { relaxedValue } from '../../../mail/canonical-field.ts';
import { type Lines, splitLines } from '../../../mail/lines.ts';
import { fieldsBottomUp, type Message } from '../../../mail/message.ts';
import { hashedFields, type IgnoreList } from '../header-form.ts';

export type JsonStep = { c: [number, number] } | { d: string[] } | { u: string[] };

/** A recipe as it is written on the wire. */
export interface JsonRecipe {
  h?: Record<string, JsonStep[]>;
  b?: JsonStep[] | null;
}

export function addLiterals(steps: JsonStep[], items: readonly Octets[]): void {
  for (const item of items) {
    if (/[\r\n]/.test(item)) throw new Error('A changed line holds a bare CR or LF, which no recipe can restore.');
    const text = bytesToText(octetsToBytes(item));
    const last = steps.at(-1) ?? { c: [0, 0] };
    if (text !== null && 'd' in last) last.d.push(text);
    else if (text === null && 'u' in last) last.u.push(btoa(item));
    else steps.push(text === null ? { u: [btoa(item)] } : { d: [text] });
  }
}

/** Steps that rebuild `before` from `after`, or null when they are the same. `literals` is `before` as it is to be written. */
function stepsBetween(before: Octets[], after: Octets[], literals = before): JsonStep[] | null {
  const runs = sharedRuns(before, after);
  if (before.length === after.length && (runs[0]?.length ?? 0) === before.length) return null;
  const steps: JsonStep[] = [];
  let done = 0;
  for (const run of runs) {
    addLiterals(steps, literals.slice(done, run.before));
    steps.push({ c: [run.after + 1, run.after + run.length] });
    done = run.before + run.length;
  }
  addLiterals(steps, literals.slice(done));
  return steps;
}

function bodyStepsBetween(before: Lines, after: Lines): JsonStep[] | null {
  if (sameBytes(before.bytes, after.bytes)) return null;
  if (Math.max(before.count, after.count) > LIMITS.comparedLines)
    throw new Error(`No recipe is written for a changed body of more than ${count(LIMITS.comparedLines, 'line')}.`);
  return stepsBetween(splitLines(before.bytes), splitLines(after.bytes));
}

/** The recipe that turns `after` back into `before`; null when nothing that is hashed has changed. */
export function generateRecipe(
  before: Message,
  after: Message,
  ignored: IgnoreList,
  { loseBody = false } = {},
): JsonRecipe | null {
  const [earlier, later] = [before, after].map(({ fields }) => fieldsBottomUp(hashedFields(fields, ignored)));
  const changed = [...new Set([...(earlier?.keys() ?? []), ...(later?.keys() ?? [])])].sort().flatMap((key) => {
    const was = earlier?.get(key) ?? [];
    const now = later?.get(key) ?? [];
    const literals = was.map(({ value }) => unfold(value));
    const steps = stepsBetween(
      was.map((field) => relaxedValue(field)),
      now.map((field) => relaxedValue(field)),
      literals,
    );
    if (steps && !key) throw new Error('A header line that is not a field was changed, which no recipe can restore.');
    return steps ? [[key, steps] as const] : [];
  });
  const recipe: JsonRecipe = changed.length ? { h: Object.fromEntries(changed) } : {};
  const bodySteps = loseBody ? null : bodyStepsBetween(before.body, after.body);
  if (bodySteps || loseBody) recipe.b = bodySteps;
  return Object.keys(recipe).length ? recipe : null;
}
