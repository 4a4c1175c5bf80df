import { LIMITS } from '../../../base/limits.ts';
import type { Field } from '../../../mail/message.ts';
import type { Draft } from '../draft.ts';
import { SIGNATURE_KEY } from '../read/family.ts';
import { CURRENT_DRAFT_ID, DRAFT_IDS, type DraftId } from './ids.ts';
import * as profiles from './profiles.ts';

export type KnownDraft = Draft<DraftId>;

function profileOf(id: DraftId): KnownDraft {
  const profile = Object.values<KnownDraft>(profiles).find((draft) => draft.id === id);
  if (!profile) throw new Error(`${id} is listed in ids.ts, but profiles.ts does not export its rules.`);
  return profile;
}

/** Newest first. */
export const ALL_DRAFTS: readonly KnownDraft[] = DRAFT_IDS.map(profileOf);

export const DRAFTS = Object.fromEntries(ALL_DRAFTS.map((draft) => [draft.id, draft])) as Record<DraftId, KnownDraft>;

export const CURRENT_DRAFT: KnownDraft = profileOf(CURRENT_DRAFT_ID);

/** The draft that the options ask for. Undefined means that it is to be detected. */
export const chosenDraft = ({ draft }: { draft?: DraftId | undefined }): KnownDraft | undefined =>
  draft && DRAFTS[draft];

const NEWEST_OF_EACH_FAMILY = ALL_DRAFTS.filter(({ family }, index) => family !== ALL_DRAFTS[index - 1]?.family);

const CHAIN_KEYS = new Set([SIGNATURE_KEY, ...ALL_DRAFTS.flatMap(({ family }) => family.instanceKeys)]);

/** An instance or signature field of any family. */
export const isChainField = ({ key }: Field): boolean => CHAIN_KEYS.has(key);

/** The newest draft of the family in whose format a field is written. */
export const draftOfField = (field: Field): KnownDraft | undefined =>
  NEWEST_OF_EACH_FAMILY.find(({ family }) => family.recognizes(field));

/** The newest format that any field is in. An older, laxer one is never picked to make a message pass. */
export function detectDraft(fields: readonly Field[]): KnownDraft {
  const chainFields = fields.filter(isChainField).slice(0, LIMITS.instances + LIMITS.signatures);
  const seen = new Set(chainFields.map(draftOfField));
  return NEWEST_OF_EACH_FAMILY.find((draft) => seen.has(draft)) ?? CURRENT_DRAFT;
}
