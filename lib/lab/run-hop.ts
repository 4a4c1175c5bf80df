// Passes a message through one hop of the lab.

import { parseMessage } from '../mail/message.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';
import { loadSigningKey, type SigningKey } from '../protocol/keys/signing-key.ts';
import { algorithmFor, breakHop } from './break-hop.ts';
import { whyImpossible } from './breakages.ts';
import type { HopPlan } from './build-chain.ts';
import { applyHandEdit, type HandEdit, type HandEditOutcome } from './hand-edit.ts';
import { SIGNING_ALGORITHMS, type SigningAlgorithm } from './keys/algorithms.ts';
import type { OwnKey } from './keys/own-key.ts';
import { practiceKey } from './keys/practice-key.ts';
import { type HopSpec, ownKeyFor, practiceSelector, toGroups } from './plan.ts';
import { PRESETS } from './presets.ts';
import { changedParts, type HashedPart } from './unsigned-hop.ts';

export interface LabHop extends HopSpec {
  /** Made before the hop signs, and declared in its recipe. */
  edit: HandEdit | null;
  /** Made after it has signed, if its breakage is `by-hand`. */
  tampering: HandEdit | null;
}

export interface BuiltHop {
  id: number;
  /** The `i=` that it signed with. For a hop that does not sign, the last `i=` before it. */
  i: number;
  /** The `m=` of the instance that it added or, if it does not sign, that it broke. Null if there is none. */
  m: number | null;
  /** What changed with no signature to cover it: by a hop that does not sign, or by hand after one that does. */
  changed: HashedPart[];
  edit: HandEditOutcome;
  tampering: HandEditOutcome | null;
  notes: string[];
}

interface HopOutput {
  message: Uint8Array;
  /** The DNS records of its keys. */
  records: Record<string, string>;
  built: BuiltHop;
}

async function keyFor(domain: string, algorithm: SigningAlgorithm, ownKeys: readonly OwnKey[]): Promise<SigningKey> {
  const own = ownKeyFor(ownKeys, domain, algorithm);
  if (own) return loadSigningKey(algorithm, own.selector, own.secret);
  return { ...(await practiceKey(domain, algorithm)), selector: practiceSelector(algorithm) };
}

const chainIn = (message: Uint8Array) => chainOf(parseMessage(message), CURRENT_DRAFT);

/** The preset's changes, and then what the user typed. */
const applyEdits = (received: Uint8Array, { preset, domain, edit }: LabHop, time: number) =>
  applyHandEdit(PRESETS[preset].edit(domain, time)(received), edit);

function relayWithoutSigning(received: Uint8Array, hop: LabHop, time: number): HopOutput {
  const { message, ...edit } = applyEdits(received, hop, time);
  const { signatures, instances } = chainIn(received);
  const i = signatures.at(-1)?.number ?? 0;
  const changed = changedParts(received, message);
  const m = changed.length ? (instances.at(-1)?.number ?? null) : null;
  return { message, records: {}, built: { id: hop.id, i, m, changed, edit, tampering: null, notes: [] } };
}

async function sign(received: Uint8Array, hop: LabHop, time: number, ownKeys: readonly OwnKey[]): Promise<HopOutput> {
  const { domain, mailFrom, rcptTo, nextDomain, hashes, algorithms } = hop;
  const before = chainIn(received);
  const i = (before.signatures.at(-1)?.number ?? 0) + 1;
  const breakage = hop.breakage && !whyImpossible(hop.breakage, i) ? hop.breakage : null;
  const needed = algorithmFor(breakage);
  const keys = await Promise.all((needed ? [needed] : algorithms.names).map((name) => keyFor(domain, name, ownKeys)));
  const { message: sent, ...edit } = applyEdits(received, hop, time);
  const plan: HopPlan = {
    domain,
    time,
    keys: toGroups(keys, algorithms.need),
    hashes: toGroups(hashes.names, hashes.need),
    route: hop.handOver === 'nd' ? { nextDomain } : { mailFrom, rcptTo },
    flags: hop.flags,
    nullRecipe: hop.nullRecipe,
    edit: () => sent,
  };
  // `buildLab` removes a signature after the last hop. Otherwise the next hop would take its number.
  const madeNow = breakage === 'tamper-strip' ? null : breakage;
  const { message: signed, records, notes } = await breakHop(received, plan, madeNow, i);
  if (needed && algorithms.names.join() !== needed)
    notes.unshift(`This needs ${SIGNING_ALGORITHMS[needed]}, so the hop signs with that algorithm only.`);

  const { instances, signatures } = chainIn(signed);
  const own = signatures.find(({ number }) => number === i);
  if (own?.flags.includes('exploded') && !hop.flags.includes('exploded'))
    notes.push('The hop sends to several recipients, so it also sets the flag exploded.');

  const m = instances.length > before.instances.length ? (instances.at(-1)?.number ?? null) : null;
  const built: BuiltHop = { id: hop.id, i, m, changed: [], edit, tampering: null, notes };
  if (breakage !== 'by-hand') return { message: signed, records, built };
  const { message, ...tampering } = applyHandEdit(signed, hop.tampering);
  return { message, records, built: { ...built, tampering, changed: changedParts(signed, message) } };
}

export async function runHop(received: Uint8Array, hop: LabHop, time: number, ownKeys: readonly OwnKey[]) {
  return hop.unsigned ? relayWithoutSigning(received, hop, time) : sign(received, hop, time, ownKeys);
}
