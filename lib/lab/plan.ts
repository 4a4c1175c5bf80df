// The hops as the user describes them, and the defaults for whatever was left empty.
import { quoted } from '../base/words.ts';
import { isDomain, toALabels } from '../mail/domain.ts';
import { ALGORITHMS } from '../protocol/crypto/algorithms.ts';
import type { Groups } from '../protocol/dkim2/chain.ts';
import type { BreakageId } from './breakages.ts';
import type { HashAlgorithm, SigningAlgorithm } from './keys/algorithms.ts';
import { PRESETS, type PresetId } from './presets.ts';

/** One or more algorithms, of which all or any one must pass. */
export interface Selection<Name> {
  names: Name[];
  need: 'all' | 'any';
}

export const toGroups = <Member>(members: Member[], need: 'all' | 'any'): Groups<Member> =>
  need === 'all' ? [members] : members.map((member) => [member]);

/** An empty domain or address is filled in so that custody holds. */
export interface HopSpec {
  id: number;
  preset: PresetId;
  /** It makes its changes, and passes the message on with the same envelope and without a signature. */
  unsigned: boolean;
  domain: string;
  handOver: 'envelope' | 'nd';
  mailFrom: string;
  rcptTo: string[];
  nextDomain: string;
  flags: string[];
  hashes: Selection<HashAlgorithm>;
  algorithms: Selection<SigningAlgorithm>;
  nullRecipe: boolean;
  /** The receiver accepts this hop's null recipe. */
  trusted: boolean;
  breakage: BreakageId | null;
}

export const FLAGS = ['exploded', 'feedback', 'feedhere'] as const;

export function presetSettings(preset: PresetId): Pick<HopSpec, 'preset' | 'flags' | 'nullRecipe'> {
  const { flags, nullRecipe } = PRESETS[preset];
  return { preset, flags, nullRecipe };
}

export const newHop = (id: number, preset: PresetId): HopSpec => ({
  id,
  ...presetSettings(preset),
  unsigned: false,
  domain: '',
  handOver: 'envelope',
  mailFrom: '',
  rcptTo: [],
  nextDomain: '',
  hashes: { names: ['sha256'], need: 'all' },
  algorithms: { names: ['ed25519-sha256'], need: 'all' },
  trusted: true,
  breakage: null,
});

export function domainFault(text: string): string | null {
  return isDomain(toALabels(text.trim()) ?? '') ? null : `${quoted(text)} is not a domain name such as list.example.`;
}

/** The A-labels of a domain that a user typed. */
export function readDomain(text: string): string {
  const fault = domainFault(text);
  if (fault) throw new Error(fault);
  return toALabels(text.trim()) ?? '';
}

/** The prefix keeps a practice key from replacing a real key of the same domain. */
export const practiceSelector = (algorithm: SigningAlgorithm): string => `lab-${ALGORITHMS[algorithm].keyType}`;

/** The user's newest key for a domain and algorithm. */
export const ownKeyFor = <Key extends { domain: string; algorithm: string }>(
  keys: readonly Key[],
  domain: string,
  algorithm: SigningAlgorithm,
): Key | undefined => keys.findLast((key) => key.domain === domain && key.algorithm === algorithm);
