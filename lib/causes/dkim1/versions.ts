// The known versions of a message. A DKIM1 signer may have signed any of them.

import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { checkBody, checkHeader, type Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import type { CheckedMessage } from '../checked.ts';
import type { RepairedRevision } from '../dkim2/revisions.ts';

/** A version of the message that is known or proven. `m` is null if no Message-Instance describes it. */
export interface KnownVersion extends Omit<RepairedRevision, 'm'> {
  m: number | null;
  /** The domains whose DKIM2 signatures cover it. */
  signers: string[];
}

/** One DKIM1 signature, with what is needed to explain it. */
export interface Dkim1Case {
  check: Dkim1Check;
  /** `dkim1` for the top-most DKIM-Signature. */
  id: string;
  /** Its place among the DKIM-Signature fields, from 0. */
  index: number;
  /** Newest first; there is at least one. */
  versions: KnownVersion[];
  keys: KeyRing;
}

/** The message as received, then each revision with its proven changes undone. */
export function knownVersions(
  { verification, delivery }: CheckedMessage,
  revisions: readonly RepairedRevision[],
): KnownVersion[] {
  const signersOf = (m: number) =>
    verification.chain.signatures.flatMap(({ covers, domain }) => (covers === m && domain ? [domain] : []));
  const versions = revisions.map((revision) => ({ ...revision, signers: signersOf(revision.m) }));
  const [top] = versions;
  if (top && !top.isRepaired) return versions;
  const received = {
    m: top?.m ?? null,
    content: delivery.received,
    isRepaired: false,
    undone: { header: [], body: [] },
    signers: [],
  };
  return [received, ...versions];
}

/** The version on which the signature passes, or else the one that its signer most likely saw. */
export async function likeliestVersion(
  { check, versions }: Dkim1Case,
  key: PublicKey | null,
): Promise<KnownVersion | undefined> {
  const { signature } = check;
  const usable = versions.filter(({ content }) => isKnown(content.fields));
  const withPassingHeader: KnownVersion[] = [];
  for (const version of usable) {
    const header = await checkHeader(signature, key, version.content);
    const body = header === false ? null : await checkBody(signature, version.content);
    if (header) withPassingHeader.push(version);
    const isSignedVersion = header ? body?.matches !== false : body?.matches;
    if (isSignedVersion) return version;
  }
  const candidates = withPassingHeader.length ? withPassingHeader : usable;
  return candidates.findLast(({ signers }) => signers.includes(signature.domain ?? '')) ?? candidates.at(-1);
}
