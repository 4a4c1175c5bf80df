/** Newest first. The rules are kept apart, in profiles.ts, so that a page can list the drafts without loading them. */
export const DRAFT_IDS = [
  'ietf-11',
  'ietf-09',
  'ietf-08',
  'ietf-07',
  'ietf-06',
  'ietf-05',
  'ietf-04',
  'ietf-03',
  'ietf-02',
  'ietf-01',
  'ietf-00',
  'march-2026',
  'clayton-08',
  'jan-2026',
  'mail-version',
] as const;

export type DraftId = (typeof DRAFT_IDS)[number];

/** The draft that gives the verdict unless another is chosen. */
export const CURRENT_DRAFT_ID: DraftId = DRAFT_IDS[0];

export const isDraftId = (id: string): id is DraftId => (DRAFT_IDS as readonly string[]).includes(id);

/** "-05" for `ietf-05`; the older families go by their ids. */
export const shortName = (id: string): string => id.replace(/^ietf/, '');
