// What a permalink or a case file holds. Version 1 is pinned by tests and must open in every later release.
import * as z from 'zod/mini';
import { LIMITS } from '../base/limits.ts';
import { DRAFT_IDS } from '../protocol/dkim2/drafts/ids.ts';
import type { KeyAnswer } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

export const CASE_VERSION = 1;

const seconds = z.optional(z.number());

const contextSchema = z.object({
  options: z.object({
    now: seconds,
    clock: seconds,
    mailFrom: z.optional(z.string()),
    rcptTo: z.optional(z.readonly(z.array(z.string()))),
    draft: z.optional(z.enum(DRAFT_IDS)),
    trustNull: z.optional(z.readonly(z.array(z.string()))),
    returned: z.optional(z.boolean()),
    strict: z.optional(z.boolean()),
    effort: z.optional(z.number().check(z.gt(0), z.lte(LIMITS.effort))),
  }),
  keys: z.record(z.string(), z.union([z.object({ records: z.array(z.string()) }), z.object({ error: z.string() })])),
  mayBeDamaged: z.optional(z.boolean()),
  view: z.object({
    unsigned: z.optional(z.number()),
    revision: z.optional(z.number()),
    check: z.optional(z.string()),
    tab: z.optional(z.string()),
    panel: z.optional(z.string()),
  }),
});

/** What was selected when the link was made. A member added to its schema is kept by reloads and carried by links. */
export type CaseView = z.infer<typeof contextSchema>['view'];

/** A message with everything that its report depends on. */
export interface Case {
  input: Uint8Array;
  options: AnalyzeOptions;
  /** Every DNS answer that was used, negative ones too. */
  keys: Record<string, KeyAnswer>;
  view: CaseView;
  /** The message came from a container that may have lost some of it. */
  mayBeDamaged?: boolean | undefined;
}

/** A link or case file that cannot be opened. The message names the cause. */
export class CaseError extends Error {}

export const newerVersion = (what: string, version: unknown): CaseError =>
  new CaseError(
    `This ${what} is of version ${version}, and this release reads version ${CASE_VERSION}. Open it with a newer DKIM2 Debugger.`,
  );

/** Checks the options, keys and view of a case, and drops any property that the format does not have. */
export function parseContext(value: unknown, what: string): Omit<Case, 'input'> {
  const { data, error } = contextSchema.safeParse(value);
  if (data) return data;
  const path = error?.issues[0]?.path.join('.');
  if (path === 'options.draft') throw new CaseError(`This ${what} names a draft that this release does not know.`);
  throw new CaseError(`This ${what} is damaged: ${path || 'its content'} is missing or has the wrong form.`);
}
