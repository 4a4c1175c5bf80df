// All that "Break it" offers: the catalogue's mistakes, and tampering that no known mistake explains.
import { CATALOGUE, type CatalogueEntry, MISTAKE_CODES, type MistakeCode } from '../causes/catalogue/catalogue.ts';
import { parseField, parseMessage } from '../mail/message.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { SIGNATURE_KEY } from '../protocol/dkim2/read/family.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';
import type { HopPlan } from './build-chain.ts';
import { type Edit, editBody, editHeader } from './edit.ts';

const topSignature = (fields: string[]) => fields.findIndex((raw) => parseField(raw).key === SIGNATURE_KEY);

/** Tampering that is repeated at a later hop must change the message again, and never back. */
const forged = (before: string, forgery: string, again: string): string =>
  before.startsWith(forgery) ? before + again : forgery;

const isSubject = (raw: string): boolean => parseField(raw).key === 'subject';

const forgeSubject = editHeader((fields) => [
  ...fields.filter((raw) => !isSubject(raw)),
  forged(fields.find(isSubject) ?? '', 'Subject: Your invoice is overdue', '!'),
]);

const backdate = editHeader((fields) => {
  const top = topSignature(fields);
  return fields.map((raw, index) => (index === top ? raw.replace(/\bt=(\d+)/, (_, time) => `t=${time - 60}`) : raw));
});

const replaceFirstWord = editBody((body) => body.replace(/\w*/, (word) => forged(word, 'Psst', 't')));

/** Removes the signatures with these values of `i=`, and leaves the others as they are. */
export const removeSignatures =
  (numbers: readonly number[]): Edit =>
  (message) => {
    if (!numbers.length) return message;
    const { signatures } = chainOf(parseMessage(message), CURRENT_DRAFT);
    const removed = signatures.filter(({ number }) => numbers.includes(number)).map(({ field }) => field.raw);
    return editHeader((fields) => fields.filter((raw) => !removed.includes(raw)))(message);
  };

const ELSEWHERE = 'elsewhere.example';

interface Tampering {
  title: string;
  /** The settings that replace the hop's own. */
  overrides(hop: HopPlan): Partial<HopPlan>;
}

export const TAMPERINGS = {
  'tamper-body': {
    title: 'A word of the body is changed',
    overrides: () => ({ tamper: replaceFirstWord }),
  },
  'tamper-subject': { title: 'The Subject is replaced', overrides: () => ({ tamper: forgeSubject }) },
  'tamper-signature': { title: 'The signature’s t= is altered', overrides: () => ({ tamper: backdate }) },
  'tamper-strip': {
    title: 'This hop’s signature is removed',
    overrides: () => ({ tamper: editHeader((fields) => fields.toSpliced(topSignature(fields), 1)) }),
  },
  replay: {
    title: 'It was signed for someone else, and is replayed',
    overrides: ({ route }) => ({
      route: 'nextDomain' in route ? { nextDomain: ELSEWHERE } : { ...route, rcptTo: [`someone@${ELSEWHERE}`] },
    }),
  },
} satisfies Record<string, Tampering>;

export type BreakageId = MistakeCode | keyof typeof TAMPERINGS | 'by-hand';

export const isMistake = (id: string): id is MistakeCode => Object.hasOwn(CATALOGUE, id);
export const isTampering = (id: string): id is keyof typeof TAMPERINGS => Object.hasOwn(TAMPERINGS, id);

const mistakes = (wanted: (mistake: CatalogueEntry) => boolean) =>
  MISTAKE_CODES.filter((id) => wanted(CATALOGUE[id])).map((id) => ({ id, title: CATALOGUE[id].title }));

const ofSigner = (part: CatalogueEntry['check']) => mistakes(({ by, check }) => by === 'signer' && check === part);

export const BREAKAGE_GROUPS: Record<string, { id: string; title: string }[]> = {
  'Tampering in transit': [
    ...Object.entries(TAMPERINGS).map(([id, { title }]) => ({ id, title })),
    { id: 'by-hand', title: 'I edit the message myself, after it is signed' },
  ],
  'Accidents in transit': mistakes(({ by }) => by !== 'signer'),
  'The signer’s header hash': ofSigner('header'),
  'The signer’s body hash': ofSigner('body'),
  'The signer’s signature or key': ofSigner('signature'),
  'The signer’s recipe': ofSigner('recipe'),
};

/** Why a mistake cannot be made by the hop that signs as `i=number`. */
export function whyImpossible(id: string, number: number): string | null {
  if (number > 1 || !isMistake(id)) return null;
  if (CATALOGUE[id].check === 'recipe') return 'The first hop writes no recipe. Choose this at a later hop.';
  if (id !== 'sig-wire-order' && id !== 'sig-interleaved') return null;
  return 'The first hop signs only its own two fields, so it cannot get their order wrong. Choose this at a later hop.';
}
