// Ways to write a recipe wrongly.
import { bytesToBase64 } from '../base/base64.ts';
import { textToBytes } from '../base/octets.ts';
import { displayName, fieldsNamed, type Message } from '../mail/message.ts';
import type { JsonRecipe, JsonStep } from '../protocol/dkim2/recipe/generate.ts';
import type { Quirks } from '../protocol/dkim2/sign.ts';

/** `name` is the field that the steps rebuild, or null for the body. */
type StepsRewrite = (steps: JsonStep[], name: string | null, sent: Message) => unknown[];

export function rewriteSteps(rewrite: StepsRewrite): Quirks {
  const recipe = ({ h, b }: JsonRecipe, sent: Message) => ({
    h: h && Object.fromEntries(Object.entries(h).map(([name, steps]) => [name, rewrite(steps, name, sent)])),
    b: b && rewrite(b, null, sent),
  });
  return { recipe };
}

export const rewriteRanges = (rewrite: (from: number, to: number) => unknown[]): Quirks =>
  rewriteSteps((steps) => steps.map((step) => ('c' in step ? { c: rewrite(...step.c) } : step)));

function reverseStep(step: JsonStep, fieldCount: number) {
  if ('c' in step) return { c: [fieldCount + 1 - step.c[1], fieldCount + 1 - step.c[0]] };
  if ('d' in step) return { d: step.d.toReversed() };
  return { u: step.u.toReversed() };
}

export const countFromTop: StepsRewrite = (steps, name, sent) => {
  if (name === null) return steps;
  const fieldCount = fieldsNamed(sent.fields, name).length;
  return steps.map((step) => reverseStep(step, fieldCount)).reverse();
};

export const withNameInLiterals: StepsRewrite = (steps, name) => {
  if (name === null) return steps;
  const withName = (value: string) => `${displayName(name)}:${value}`;
  return steps.map((step) => ('d' in step ? { d: step.d.map(withName) } : step));
};

/** The step as older drafts wrote it: a bare range, or "b" for base64. */
export function toRetiredStep(step: JsonStep) {
  if ('c' in step) return step.c;
  if ('u' in step) return { b: step.u };
  return { b: step.d.map((text) => bytesToBase64(textToBytes(text))) };
}
