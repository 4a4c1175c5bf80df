// A recipe in the form in which it is repaired: for each part, lists of steps beside the items that they copy from.
import { bytesToOctets, type Octets } from '../../base/octets.ts';
import { unfold } from '../../base/whitespace.ts';
import { type Body, bodyLine } from '../../mail/body.ts';
import { type Field, fieldsBottomUp } from '../../mail/message.ts';
import { applyBodySteps, applyHeaderSteps, isRangeFault } from '../../protocol/dkim2/recipe/apply.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import type { PartName } from '../targets/target.ts';

export type CopyStep = Extract<Step, { kind: 'copy' }>;
export type LiteralStep = Extract<Step, { kind: 'literal' }>;

export const isCopy = (step: Step): step is CopyStep => step.kind === 'copy';
export const isLiteral = (step: Step): step is LiteralStep => step.kind === 'literal';
export const copyStep = (from: number, to: number): CopyStep => ({ kind: 'copy', from, to, path: '' });

/** The key of the body's list. A field's list has its lower-case name, which is never empty. */
export const BODY = '';

/** The steps for one part of a message. A list that is not here leaves its body or fields as they are. */
export type StepLists = ReadonlyMap<string, readonly Step[]>;

export const pathOf = (key: string): string => (key === BODY ? 'b' : `h.${key}`);

/** One thing that is wrong with a recipe. */
export interface Flaw {
  code: DiagnosisCode;
  /** Without a full stop. */
  sentence: string;
}

/** What a list of steps copies from: the body's lines from the top, or the values of one name from the bottom. */
export interface Items {
  count: number;
  /** Counted from 1, as in a range. */
  at(number: number): Octets;
  /** Set for the body's lines. */
  body?: Body;
}

const fieldValues = (fields: readonly Field[]): Items => ({
  count: fields.length,
  at: (number) => unfold(fields[number - 1]?.value ?? ''),
});

/** Gives the items of the newer revision for each list's key. */
export function itemsOf({ fields, body }: Content): (key: string) => Items {
  const byName = fieldsBottomUp(isKnown(fields) ? fields : []);
  return (key) => {
    if (key !== BODY || !isKnown(body)) return fieldValues(byName.get(key) ?? []);
    return { count: body.lineCount, at: (number) => bytesToOctets(bodyLine(body, number - 1)), body };
  };
}

/** The newer content with one part rebuilt by these lists. Null when a range does not fit. */
export function rebuildPart(newer: Content, part: PartName, lists: StepLists): Content | null {
  const { fields, body } = newer;
  if (!lists.size) return newer;
  if (part === 'body') {
    const rebuilt = isKnown(body) ? applyBodySteps(body, lists.get(BODY) ?? []) : null;
    return rebuilt && !isRangeFault(rebuilt) ? { fields, body: rebuilt } : null;
  }
  const recipe = new Map([...lists].map(([key, steps]) => [key, [...steps]]));
  const rebuilt = isKnown(fields) ? applyHeaderSteps(fields, recipe) : null;
  return rebuilt && !isRangeFault(rebuilt) ? { fields: rebuilt, body } : null;
}

export const mapLists = (
  lists: StepLists,
  rewrite: (steps: readonly Step[], key: string) => readonly Step[],
): StepLists => new Map([...lists].map(([key, steps]) => [key, rewrite(steps, key)]));

/** The name that a key such as `list_id` was meant for. */
export const withHyphens = (key: string): string => key.replaceAll('_', '-');
