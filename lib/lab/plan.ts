// The hops as the user describes them, and what follows for whatever was left empty.
import { quoted } from '../base/words.ts';
import { ALGORITHMS } from '../crypto/algorithms.ts';
import type { Groups } from '../dkim2/chain.ts';
import { isDomain, toALabels, within } from '../mail/domain.ts';
import { textToPath } from '../mail/envelope.ts';
import type { BreakageId } from './breakages.ts';
import type { HashAlgorithm, SigningAlgorithm } from './keys/algorithms.ts';
import type { Origin } from './origin.ts';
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

/** Commas and spaces part addresses, except inside a quoted local part. */
export const splitAddresses = (text: string): string[] => text.match(/(?:"(?:[^"\\]|\\.)*"|[^\s,])+/g) ?? [];

/** Its prefix keeps a practice key from shadowing a real key of the chain that the message came with. */
export const practiceSelector = (algorithm: SigningAlgorithm): string => `lab-${ALGORITHMS[algorithm].keyType}`;

/** The user's newest key for a domain and algorithm. */
export const ownKeyFor = <Key extends { domain: string; algorithm: string }>(
  keys: readonly Key[],
  domain: string,
  algorithm: SigningAlgorithm,
): Key | undefined => keys.findLast((key) => key.domain === domain && key.algorithm === algorithm);

export type Routed<Spec extends HopSpec = HopSpec> = Spec & { number: number; isAuthor: boolean };

const READER = 'reader.example';

function namedNext({ handOver, nextDomain, rcptTo: [first] }: HopSpec): string | null {
  if (handOver === 'nd') return nextDomain ? readDomain(nextDomain) : null;
  return (first && textToPath(first)?.address?.domain) || null;
}

function domainsOf(hops: readonly HopSpec[], { signatures, from, sentTo }: Origin): string[] {
  const domains: string[] = [];
  for (const [index, { domain, preset }] of hops.entries()) {
    const previous = hops[index - 1];
    const implied = previous ? namedNext(previous) : signatures ? sentTo : (from?.domain ?? 'author.example');
    const { label } = PRESETS[preset];
    const own = domains.includes(`${label}.example`) ? `${label}${signatures + index + 1}.example` : `${label}.example`;
    domains.push(domain ? readDomain(domain) : (implied ?? own));
  }
  return domains;
}

/** The hops that sign, with nothing left empty. The first of `specs` is the author, who is left out if the message is signed. */
export function routeHops<Spec extends HopSpec>(specs: readonly Spec[], origin: Origin): Routed<Spec>[] {
  const { signatures, from } = origin;
  const hops = specs.slice(signatures ? 1 : 0);
  const domains = domainsOf(hops, origin);
  return hops.map((hop, index) => {
    const [domain = '', next = READER] = domains.slice(index);
    const isAuthor = !signatures && !index;
    const sender = isAuthor && from && within(from.domain, domain) ? from.address : `bounces@${domain}`;
    return {
      ...hop,
      isAuthor,
      domain,
      number: signatures + index + 1,
      mailFrom: hop.mailFrom || sender,
      rcptTo: hop.rcptTo.length ? hop.rcptTo : [`${PRESETS[hops[index + 1]?.preset ?? 'forward'].mailbox}@${next}`],
      nextDomain: hop.nextDomain || next,
    };
  });
}
