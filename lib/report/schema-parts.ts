// The pieces that several parts of the report's schema share.
import * as z from 'zod/mini';

export const text = z.string();
export const maybeText = z.nullable(text);
export const maybeNumber = z.nullable(z.number());
export const texts = z.array(text);

export const recipe = z.object({
  encoded: text,
  json: maybeText,
  /** `fault` says why a step is invalid. */
  steps: z.array(z.object({ path: text, sentence: text, fault: maybeText })),
  /** The three above were cut short. */
  truncated: z.boolean(),
});
