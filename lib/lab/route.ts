// Fills in each hop's domain and envelope, so that the chain of custody holds.
import { within } from '../mail/domain.ts';
import { textToPath } from '../mail/envelope.ts';
import { type HopSpec, readDomain } from './plan.ts';
import { PRESETS } from './presets.ts';
import type { SourceInfo } from './source-message.ts';

/** `number` is its place on the path. That is also its `i=`, unless an earlier hop does not sign. */
export type Routed<Spec extends HopSpec = HopSpec> = Spec & { number: number; isAuthor: boolean };

/** The domain that the user told this hop to send to, if any. */
function namedNext({ handOver, nextDomain, rcptTo: [first] }: HopSpec): string | null {
  if (handOver === 'nd') return nextDomain ? readDomain(nextDomain) : null;
  return (first && textToPath(first)?.address?.domain) || null;
}

/** The domain that must sign after these hops, if anything determines it. */
function expectedSigner(earlier: readonly HopSpec[], { signatures, from, sentTo }: SourceInfo): string | null {
  const lastSigner = earlier.findLast(({ unsigned }) => !unsigned);
  if (lastSigner) return namedNext(lastSigner);
  if (signatures) return sentTo;
  return from?.domain ?? 'author.example';
}

function withDomains<Spec extends HopSpec>(hops: readonly Spec[], sourceInfo: SourceInfo): Routed<Spec>[] {
  const routed: Routed<Spec>[] = [];
  for (const hop of hops) {
    const number = sourceInfo.signatures + routed.length + 1;
    const { label } = PRESETS[hop.preset];
    const isTaken = routed.some(({ domain }) => domain === `${label}.example`);
    const presetDomain = `${label}${isTaken ? number : ''}.example`;
    const expected = hop.unsigned ? null : expectedSigner(routed, sourceInfo);
    const domain = hop.domain ? readDomain(hop.domain) : (expected ?? presetDomain);
    routed.push({ ...hop, domain, number, isAuthor: number === 1 });
  }
  return routed;
}

/** Sends the author's mail to its To, unless the user has said where it goes. */
function withRecipients<Spec extends HopSpec>([author, ...later]: readonly Spec[], { to }: SourceInfo): Spec[] {
  if (!author) return [];
  const isDirected = author.rcptTo.length > 0 || Boolean(later.find(({ unsigned }) => !unsigned)?.domain);
  return [isDirected ? author : { ...author, rcptTo: to }, ...later];
}

/** The new hops, with nothing left empty. The first of `specs` is the author, who is left out if the message is signed. */
export function routeHops<Spec extends HopSpec>(specs: readonly Spec[], sourceInfo: SourceInfo): Routed<Spec>[] {
  const { signatures, from } = sourceInfo;
  const hops = withDomains(signatures ? specs.slice(1) : withRecipients(specs, sourceInfo), sourceInfo);
  return hops.map((hop, index) => {
    const nextSigner = hops.slice(index + 1).find(({ unsigned }) => !unsigned);
    const nextDomain = nextSigner?.domain ?? 'reader.example';
    const recipient = `${PRESETS[nextSigner?.preset ?? 'forward'].mailbox}@${nextDomain}`;
    const sender = hop.isAuthor && from && within(from.domain, hop.domain) ? from.address : `bounces@${hop.domain}`;
    return {
      ...hop,
      mailFrom: hop.mailFrom || sender,
      rcptTo: hop.rcptTo.length ? hop.rcptTo : [recipient],
      nextDomain: hop.nextDomain || nextDomain,
    };
  });
}
