// The report's fields that say why a check failed.
import * as z from 'zod/mini';
import { PARTIES } from '../causes/blame/parties.ts';
import { maybeNumber, maybeText, recipe, text, texts } from './schema-parts.ts';

/** `name` completes "it added ...". */
const addedText = z.object({ name: text, lines: texts, isCut: z.boolean() });

export type AddedText = z.infer<typeof addedText>;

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
  /** The text that those changes added, unless `unsignedChanges` has it. */
  added: z.array(addedText),
  /** Its place in `unsignedChanges`, if it is one of a hop's changes. */
  unsignedChange: maybeNumber,
  /** For a mangled key: the TXT record to publish. */
  record: z.nullable(z.object({ name: text, text })),
});

/** What a relay changed without signing, as far as a matching hash proves it. */
const unsignedChange = z.object({
  /** The revision that the hop received. Null when the message has only DKIM1 signatures. */
  m: maybeNumber,
  /** The hop after which it stands. Null for DKIM1. */
  after: maybeNumber,
  /** One sentence on who changed what. */
  headline: text,
  added: z.array(addedText),
  /** The checks that it broke. */
  checks: texts,
  /** The recipe that the hop should have written. */
  recipe: z.nullable(recipe),
});

const suspect = z.object({
  party: z.enum(PARTIES),
  /** The hop; for a relay, the hop before it. Null for DKIM1. */
  i: maybeNumber,
  /** "list.example (i=2)". It is hedged unless that signature passes. */
  name: text,
  /** What it would have done. */
  reason: text,
});

/** One separate fault, explained or not. */
const blame = z.object({
  /** The checks that it broke, and the locations of the problems that it caused. */
  checks: texts,
  /** The likeliest first. */
  suspects: z.array(suspect),
  /** The `m` of the instance whose recipe is the first suspect, if one is. */
  recipe: maybeNumber,
});

/** The whole recipe that an instance should have had. */
const repair = z.object({
  m: z.number(),
  json: text,
  /** As the value of `r=`. */
  encoded: text,
  /** The JSON that it has, with escapes for what cannot be shown. Null when it has none that can be read. */
  written: maybeText,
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
  /** What would help most: the sender's copy, or the octets that the signer's own code made for `check`. */
  nextStep: z.object({ action: z.enum(['sent-copy', 'compare']), check: text }),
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
  blame: z.array(blame),
  repairs: z.array(repair),
  /** Oldest first. Only those for which a relay is the first suspect. */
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
  blame: [],
  repairs: [],
  unsignedChanges: [],
  recoverable: false,
  sentCopy: null,
  unusableKeys: [],
  fromNote: null,
});
