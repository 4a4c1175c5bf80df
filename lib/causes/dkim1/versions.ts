// The earlier forms of a message that are known, any of which a DKIM1 signer may have seen.

import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { checkBody, checkHeader, type Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import type { Checked } from '../checked.ts';
import type { RepairedRevision } from '../dkim2/revisions.ts';

/** A state of the message that is known or proven. `m` is null for one that no Message-Instance describes. */
export interface KnownState extends Omit<RepairedRevision, 'm'> {
  m: number | null;
  /** The domains whose DKIM2 signatures cover it. */
  signers: string[];
}

export interface Dkim1Case {
  check: Dkim1Check;
  /** `dkim1` for the top-most DKIM-Signature. */
  id: string;
  /** Newest first; there is at least one. */
  states: KnownState[];
  keys: KeyRing;
}

/** The message as received, then each revision with its proven changes undone. */
export function knownStates({ verification, delivery }: Checked, revisions: readonly RepairedRevision[]): KnownState[] {
  const signersOf = (m: number) =>
    verification.chain.signatures.flatMap(({ covers, domain }) => (covers === m && domain) || []);
  const states = revisions.map((revision) => ({ ...revision, signers: signersOf(revision.m) }));
  const [top] = states;
  if (top && !top.isRepaired) return states;
  const received = {
    m: top?.m ?? null,
    content: delivery.received,
    isRepaired: false,
    carried: { header: [], body: [] },
    signers: [],
  };
  return [received, ...states];
}

/** The state that the signature holds in, or else the one that its signer most likely saw. */
export async function startingState(
  { check, states }: Dkim1Case,
  key: PublicKey | null,
): Promise<KnownState | undefined> {
  const { signature } = check;
  const usable = states.filter(({ content }) => isKnown(content.fields));
  const withSoundHeader: KnownState[] = [];
  for (const state of usable) {
    const header = await checkHeader(signature, key, state.content);
    const body = header === false ? null : await checkBody(signature, state.content);
    if (header) withSoundHeader.push(state);
    if (header ? body?.matches !== false : body?.matches) return state;
  }
  const candidates = withSoundHeader.length ? withSoundHeader : usable;
  return candidates.findLast(({ signers }) => signers.includes(signature.domain ?? '')) ?? candidates.at(-1);
}
