import { capitalized } from '../base/words.ts';
import { addFields } from '../lab/edit.ts';
import { ANN, authorHop, listHop } from '../lab/plan-hop.ts';
import type { DraftId } from '../protocol/dkim2/drafts/ids.ts';
import { ALL_DRAFTS, DRAFTS } from '../protocol/dkim2/drafts/index.ts';
import { withOrigin } from '../protocol/keys/source.ts';
import { readCaseFile } from '../share/case-file.ts';
import { deliver, type LessonMessage, withOptions } from './delivery.ts';
import { buildFromMessage } from './from.ts';

/** Gives the text of one of the debugger's example cases. */
export type ExampleLoader = (id: string) => Promise<string>;

const SAMPLES = {
  plain: () => deliver([authorHop(), listHop()]),
  'auto-submitted': () =>
    deliver([
      authorHop({ edit: addFields('Auto-Submitted: auto-generated'), quirks: { ignored: DRAFTS['ietf-07'].ignored } }),
    ]),
  subdomain: () => buildFromMessage({ from: ANN, domain: 'mail.author.example', strict: false, list: 'keeps' }),
  'null-recipe': () => deliver([authorHop(), listHop({ nullRecipe: true })]),
  // The signer writes only today's format.
  'old-format': async (load) => {
    const { input, keys, options } = readCaseFile(await load('clayton-08'));
    return { message: input, keys: withOrigin(keys, 'example'), options };
  },
} satisfies Record<string, (load: ExampleLoader) => Promise<LessonMessage>>;

export interface HistorySettings {
  sample: keyof typeof SAMPLES;
  /** Null for the newest draft of the message's own format. */
  draft: DraftId | null;
}

export async function buildHistoryMessage(
  { sample, draft }: HistorySettings,
  load: ExampleLoader,
): Promise<LessonMessage> {
  return withOptions(await SAMPLES[sample](load), draft ? { draft } : {});
}

/** For the drafts whose profiles state no difference from a predecessor. */
const SUMMARIES: Partial<Record<DraftId, string>> = {
  'mail-version': 'November 2025: a Mail-Version field, with DKIM1’s list of signed names and its relaxed body',
  'jan-2026': 'January 2026: Message-Instance, with a sorted hash of nearly the whole header',
  'clayton-08': 'March 2026: hashes, envelope and signatures are each base64 of JSON',
  'march-2026': 'Later in March: hashes and signatures become lists with colons',
  'ietf-00': 'The working group’s first draft: m=, mf= and rt= as they are today',
};

const NO_CHANGE = 'No change that a verifier can see in one message';

// A tag or a name keeps its case at the start of a sentence.
const asSentence = (says: string): string => (/^(?:\w+=|\w+\d|donot)/.test(says) ? says : capitalized(says));

/** Oldest first. The sentences come from the verifier's own draft profiles. */
export const DRAFT_HISTORY: { id: DraftId; changes: string[] }[] = ALL_DRAFTS.toReversed().map(({ id, changes }) => ({
  id,
  changes: changes.length ? changes.map(({ says }) => asSentence(says)) : [SUMMARIES[id] ?? NO_CHANGE],
}));
