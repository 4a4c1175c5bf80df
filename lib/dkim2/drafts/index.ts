import { LIMITS } from '../../base/limits.ts';
import type { Field } from '../../mail/message.ts';
import type { Draft } from '../draft.ts';
import { SIGNATURE_KEY } from '../read/family.ts';
import { clayton08, jan2026, mailVersion, march2026 } from './early.ts';
import { DRAFT_IDS, type DraftId } from './ids.ts';
import { ietf00 } from './ietf-00.ts';
import { ietf01, ietf02, ietf03, ietf04, ietf05, ietf06 } from './ietf-01-to-06.ts';
import { ietf07 } from './ietf-07.ts';
import { ietf08 } from './ietf-08.ts';
import { ietf09 } from './ietf-09.ts';
import { ietf11 } from './ietf-11.ts';

export type KnownDraft = Draft<DraftId>;

export const DRAFTS: { [Id in DraftId]: Draft<Id> } = {
  'ietf-11': ietf11,
  'ietf-09': ietf09,
  'ietf-08': ietf08,
  'ietf-07': ietf07,
  'ietf-06': ietf06,
  'ietf-05': ietf05,
  'ietf-04': ietf04,
  'ietf-03': ietf03,
  'ietf-02': ietf02,
  'ietf-01': ietf01,
  'ietf-00': ietf00,
  'march-2026': march2026,
  'clayton-08': clayton08,
  'jan-2026': jan2026,
  'mail-version': mailVersion,
};

export const CURRENT_DRAFT: KnownDraft = DRAFTS[DRAFT_IDS[0]];

/** Newest first. */
export const ALL_DRAFTS: readonly KnownDraft[] = DRAFT_IDS.map((id) => DRAFTS[id]);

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
