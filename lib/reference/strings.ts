// The standard strings as the reference lists them: in the order of checking, with their earlier wordings.
import { ALL_DRAFTS, CURRENT_DRAFT, type KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { draftRanges } from '../protocol/dkim2/drafts/ranges.ts';
import { type ProblemCode, STANDARD_STRINGS, type Wording, wordingOf } from '../protocol/dkim2/problems.ts';

export interface StandardString extends Wording {
  code: ProblemCode;
  /** How this debugger words it under older drafts of the working group, where that differs. */
  earlier: { drafts: string; message: string }[];
}

const STEP_TITLES = [
  'The message as a whole',
  'The form of the fields',
  'Time',
  'Chain of custody',
  'Keys and signatures',
  'Hashes',
  'From, and requests to later hops',
  'Null recipes',
];

/** A draft inherits the wording even of checks that it does not make. These say which drafts make a check. */
const CAN_OCCUR: Partial<Record<ProblemCode, (draft: KnownDraft) => boolean>> = {
  expired: ({ expiry }) => expiry,
  future: ({ futureRefused }) => futureRefused,
  'nd-unexpected': ({ syntax }) => syntax.nextDomain,
  'nd-mismatch': ({ syntax }) => syntax.nextDomain,
};

const canOccur = (code: ProblemCode, draft: KnownDraft): boolean =>
  code.startsWith('from-') ? draft.authenticFrom !== 'unchecked' : (CAN_OCCUR[code]?.(draft) ?? true);

function messageUnder(draft: KnownDraft, code: ProblemCode): string {
  const { state, text } = wordingOf(code, draft.wording);
  return `${state.toUpperCase()}: ${text}`;
}

function describe(code: ProblemCode): StandardString {
  const drafts = ALL_DRAFTS.filter((draft) => draft.family === CURRENT_DRAFT.family && canOccur(code, draft));
  const messages = new Set(drafts.map((draft) => messageUnder(draft, code)));
  messages.delete(messageUnder(CURRENT_DRAFT, code));
  const earlier = [...messages].map((message) => ({
    message,
    drafts: draftRanges(drafts.filter((draft) => messageUnder(draft, code) === message)),
  }));
  return { code, ...wordingOf(code, CURRENT_DRAFT.wording), earlier };
}

const ALL_STRINGS = (Object.keys(STANDARD_STRINGS) as ProblemCode[]).map(describe);

export const STRING_GROUPS = STEP_TITLES.map((title, index) => ({
  title,
  strings: ALL_STRINGS.filter(({ step }) => Math.min(Math.floor(step), STEP_TITLES.length - 1) === index),
}));
