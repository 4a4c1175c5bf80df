// The JSON report. Scripts rely on it: add to it freely, and never take away.
import * as z from 'zod/mini';
import { WAYS_TO_READ } from '../intake/history.ts';
import { NOTICE_LEVELS } from '../mail/notice.ts';
import { DRAFT_IDS } from '../protocol/dkim2/drafts/ids.ts';
import { RESULTS, STATES } from '../protocol/dkim2/problems.ts';
import { KEY_ORIGINS } from '../protocol/keys/source.ts';
import { explanationSchema } from './explanation-schema.ts';
import { maybeNumber, maybeText, recipe, text, texts } from './schema-parts.ts';

const state = z.enum(STATES);
const hashState = z.enum(['pass', 'fail', 'unchecked']);
const result = z.enum(RESULTS);
const coded = z.object({ code: text, message: text });

const tag = z.object({ name: text, value: text, decoded: maybeText });
const finding = z.object({ code: text, label: text, state, detail: text, location: text });
const comparison = z.object({ state: hashState, claimed: maybeText, computed: maybeText, reason: maybeText });

const instance = z.object({
  id: text,
  m: z.number(),
  header: hashState,
  body: hashState,
  /** The `i` of the lowest signature that covers it. */
  signedBy: maybeNumber,
  tags: z.array(tag),
  hashes: z.array(z.object({ group: z.number(), algorithm: text, state, header: comparison, body: comparison })),
  variant: maybeText,
  recipe: z.nullable(recipe),
  checks: z.array(finding),
});

const signatureItem = z.object({
  group: z.number(),
  selector: text,
  algorithm: text,
  state,
  detail: text,
  keyName: maybeText,
  key: maybeText,
  encoding: maybeText,
  variant: maybeText,
  /** RSA only, in hex: the digest of our signing input, and the one inside the signature. */
  digests: z.nullable(z.object({ computed: text, recovered: maybeText })),
});

const signature = z.object({
  id: text,
  i: z.number(),
  signature: state,
  reason: maybeText,
  m: maybeNumber,
  domain: maybeText,
  time: maybeNumber,
  mailFrom: maybeText,
  rcptTo: texts,
  nextDomain: maybeText,
  flags: texts,
  tags: z.array(tag),
  items: z.array(signatureItem),
  checks: z.array(finding),
});

const problem = z.object({
  code: text,
  state: result,
  message: text,
  detail: text,
  section: text,
  location: text,
  /** The DNS name of the key, if the problem is in a key or a signature value. */
  keyName: maybeText,
});

const dkim1Result = z.enum(['pass', 'fail', 'permerror', 'temperror', 'incomplete']);

const dkim1 = z.object({
  id: text,
  domain: text,
  selector: text,
  result: dkim1Result,
  message: maybeText,
  problems: z.array(coded),
  header: hashState,
  body: comparison,
  keyName: maybeText,
  key: maybeText,
  tags: z.array(tag),
  notes: texts,
  validAt: z.nullable(z.object({ m: z.number(), sentence: text })),
});

const coverage = z.object({
  /** The names in `h=` that the message has, and those that it signs as absent. */
  signed: texts,
  signedAbsent: texts,
  /** Fields that a reader sees and `h=` leaves out. */
  unsigned: texts,
  fromDomain: maybeText,
  /** Whether `d=` aligns with `fromDomain`, as DMARC means it. */
  alignment: z.enum(['strict', 'relaxed', 'none', 'unchecked']),
});

const bounce = z.object({
  returned: z.enum(['message', 'headers']),
  result,
  message: maybeText,
  instances: z.array(z.pick(instance, { m: true, header: true, body: true })),
  signatures: z.array(z.pick(signature, { i: true, signature: true })),
  checks: z.array(z.omit(finding, { code: true, location: true })),
});

const messageName = z.object({ from: maybeText, subject: maybeText, date: maybeText });

const attached = z.object({
  /** From 1, as the `attached` option takes it. */
  number: z.number(),
  fileName: maybeText,
  ...messageName.shape,
  result,
  message: maybeText,
  dkim1: z.array(z.object({ domain: text, result: dkim1Result })),
  warnings: z.array(coded),
});

const claim = z.object({
  field: text,
  by: text,
  result: maybeText,
  details: z.array(z.object({ name: text, value: text })),
  disagreement: maybeText,
});

export const reportSchema = z.object({
  reportVersion: z.literal(1),
  draft: z.enum(DRAFT_IDS),
  result,
  message: maybeText,
  /** Set when the input could not be read as mail. Nothing was checked then. */
  refusal: z.nullable(coded),
  /** §13.2; null when a part of it was not checked. */
  provisional: z.nullable(z.boolean()),
  deliveryTime: z.object({
    seconds: z.number(),
    source: z.enum(['given', 'received', 'mbox', 'jmap', 'clock', 'bounce']),
  }),
  envelope: z.object({ mailFrom: maybeText, rcptTo: texts }),
  /** What the receiver's unsigned fields say that the envelope was. No check uses them. */
  envelopeHints: z.array(z.object({ field: text, command: z.enum(['MAIL FROM', 'RCPT TO']), path: text })),
  messageCount: z.number(),
  /** Names the message that the result is about, with encoded words decoded. Null when there is none. */
  checkedMessage: z.nullable(messageName),
  /** The way from the input to that message, outermost wrapper first. */
  intake: z.array(z.object({ readAs: z.enum(WAYS_TO_READ), form: text })),
  attached: z.array(attached),
  instances: z.array(instance),
  signatures: z.array(signature),
  /** Ascending. `header` and `body` say why that part could not be rebuilt. */
  revisions: z.array(z.object({ m: z.number(), header: maybeText, body: maybeText })),
  /** A recipe that was given on its own. */
  recipe: z.nullable(recipe),
  problems: z.array(problem),
  ...explanationSchema.shape,
  notices: z.array(z.object({ code: text, level: z.enum(NOTICE_LEVELS), message: text })),
  drafts: z.partialRecord(z.enum(DRAFT_IDS), result),
  draftNotes: texts,
  /** The hops or fields follow different drafts, so that no one draft fits them all. */
  draftsConflict: z.boolean(),
  keys: z.array(z.object({ name: text, origin: z.enum(KEY_ORIGINS), records: z.nullable(texts), error: maybeText })),
  dkim1: z.array(z.extend(dkim1, { coverage })),
  bounce: z.nullable(bounce),
  claims: z.array(claim),
  authenticationResults: maybeText,
  advice: z.array(z.object({ code: text, section: text, message: text })),
});

/** What `analyze` returns and `verify --json` prints. `docs/command-line.md` describes each field. */
export type Report = z.infer<typeof reportSchema>;
export type InstanceReport = Report['instances'][number];
export type SignatureReport = Report['signatures'][number];
export type Dkim1Report = z.infer<typeof dkim1>;
export type Dkim1Coverage = z.infer<typeof coverage>;
export type RecipeReport = z.infer<typeof recipe>;
export type TagReport = z.infer<typeof tag>;
export type FindingReport = z.infer<typeof finding>;
export type ComparisonReport = z.infer<typeof comparison>;
