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
  /** For a change on the way: what was done, one sentence for each field or place. */
  changes: texts,
  /** Its place in `unsignedChanges`, if it is one of a hop's changes. */
  unsignedChange: maybeNumber,
  /** For a mangled key: the TXT record to publish. */
  record: z.nullable(z.object({ name: text, text })),
});

/** `name` completes "it added ...". */
const addedText = z.object({ name: text, lines: texts, isCut: z.boolean() });

export type AddedText = z.infer<typeof addedText>;

/** What a hop changed without signing, as far as a matching hash proves it. */
const unsignedChange = z.object({
  /** The revision that the hop received. Null when the message has only DKIM1 signatures. */
  m: maybeNumber,
  /** One sentence on who changed what. */
  headline: text,
  added: z.array(addedText),
  /** The checks that it broke. */
  checks: texts,
  /** The recipe that the hop should have written. */
  recipe: z.nullable(recipe),
});

const unexplained = z.object({
  checks: texts,
  hints: texts,
  /** For each hint, in the same order, the checks that it describes. */
  hintChecks: z.array(texts),
  tried: texts,
  /** The search ran out of work, and more effort may find the cause. */
  exhausted: z.boolean(),
  cancelled: z.boolean(),
  /** A hash is unexplained, and no sender's copy that matches was given. */
  sentCopyWouldHelp: z.boolean(),
});

const sentCopy = z.object({
  /** `matches`: both hashes of some signer match the copy. `partly`: some hash does. */
  state: z.enum(['matches', 'partly', 'differs']),
  /** The checks that hold for the copy as it is. */
  checks: texts,
  sentence: text,
});

/** A name whose TXT records were of no use as a key. */
const unusableKey = z.object({ name: text, problem: text, published: texts, hint: maybeText });

export const explanationSchema = z.object({
  diagnoses: z.array(diagnosis),
  unexplained: z.nullable(unexplained),
  /** Oldest first. */
  unsignedChanges: z.array(unsignedChange),
  /** Some change was proven, so `recover` gives an earlier message. */
  recoverable: z.boolean(),
  /** Null unless the sender's copy was given. */
  sentCopy: z.nullable(sentCopy),
  unusableKeys: z.array(unusableKey),
  /** Says that the From check fails because From was rewritten on the way. */
  fromNote: z.nullable(z.object({ sentence: text, isProven: z.boolean() })),
});

export type ExplanationReport = z.infer<typeof explanationSchema>;

export const blankExplanation = (): ExplanationReport => ({
  diagnoses: [],
  unexplained: null,
  unsignedChanges: [],
  recoverable: false,
  sentCopy: null,
  unusableKeys: [],
  fromNote: null,
});
