// The report's fields that say why a check failed.
import * as z from 'zod/mini';
import { maybeNumber, maybeText, recipe, text, texts } from './schema-parts.ts';

const diagnosis = z.object({
  code: text,
  title: text,
  explanation: text,
  blame: text,
  mend: text,
  section: text,
  checks: texts,
  sameAs: maybeText,
  hasDiff: z.boolean(),
});

/** What a hop changed without signing, as far as a matching hash proves it. */
const unsignedChange = z.object({
  /** The revision that the hop received. Null when the message has only DKIM1 signatures. */
  m: maybeNumber,
  /** One sentence on who changed what. */
  headline: text,
  /** The checks that it broke. */
  checks: texts,
  /** The recipe that the hop should have written. */
  recipe: z.nullable(recipe),
});

export const explanationSchema = z.object({
  diagnoses: z.array(diagnosis),
  unexplained: z.nullable(z.object({ checks: texts, hints: texts, tried: texts, exhausted: z.boolean() })),
  unsignedChanges: z.array(unsignedChange),
});

export type ExplanationReport = z.infer<typeof explanationSchema>;

export const blankExplanation = (): ExplanationReport => ({ diagnoses: [], unexplained: null, unsignedChanges: [] });
