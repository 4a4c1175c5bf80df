import type { AnalyzeOptions } from '../analysis/options.ts';
import { errorText } from '../base/words.ts';
import { CURRENT_DRAFT } from '../dkim2/drafts/index.ts';
import { chainOf } from '../dkim2/verify.ts';
import { loadSigningKey, type SigningKey } from '../keys/signing-key.ts';
import { type KeyAnswer, withOrigin } from '../keys/source.ts';
import { parseMessage } from '../mail/message.ts';
import { openCase } from '../share/open.ts';
import { algorithmFor, breakHop } from './break-hop.ts';
import { whyImpossible } from './breakages.ts';
import type { HopPlan } from './build-chain.ts';
import { applyHandEdit, type HandEdit, type HandEditOutcome } from './hand-edit.ts';
import { SIGNING_ALGORITHMS, type SigningAlgorithm } from './keys/algorithms.ts';
import type { OwnKey } from './keys/own-key.ts';
import { practiceKey } from './keys/practice-key.ts';
import { type Origin, readOrigin } from './origin.ts';
import { type HopSpec, ownKeyFor, practiceSelector, type Routed, routeHops, toGroups } from './plan.ts';
import { PRESETS } from './presets.ts';

export interface LabHop extends HopSpec {
  /** Made before the hop signs, and declared in its recipe. */
  edit: HandEdit | null;
  /** Made after it has signed, if its breakage is `by-hand`. */
  tampering: HandEdit | null;
}

export interface LabPlan {
  /** The first is the author. */
  hops: LabHop[];
  ownKeys: OwnKey[];
  /** The present, in Unix seconds. */
  clock: number;
}

export interface BuiltHop {
  id: number;
  /** The `i=` that it signed with, and the `m=` of the instance that it added. */
  i: number;
  m: number | null;
  edit: HandEditOutcome;
  tampering: HandEditOutcome | null;
  notes: string[];
}

export interface LabDelivery {
  message: Uint8Array;
  options: AnalyzeOptions;
  /** The records of the new hops' keys. */
  labKeys: Record<string, KeyAnswer>;
  /** The answers in the link or case file that the message came in, if it did. */
  caseKeys: Record<string, KeyAnswer> | null;
}

export interface BuiltLab {
  origin: Origin;
  hops: BuiltHop[];
  /** The hop that could not sign. There is no message then. */
  failure: { id: number; message: string } | null;
  delivery: LabDelivery | null;
}

async function keyFor(domain: string, algorithm: SigningAlgorithm, ownKeys: readonly OwnKey[]): Promise<SigningKey> {
  const own = ownKeyFor(ownKeys, domain, algorithm);
  if (own) return loadSigningKey(algorithm, own.selector, own.secret);
  return { ...(await practiceKey(domain, algorithm)), selector: practiceSelector(algorithm) };
}

const chainIn = (message: Uint8Array) => chainOf(parseMessage(message), CURRENT_DRAFT);

async function signLabHop(received: Uint8Array, hop: Routed<LabHop>, time: number, ownKeys: readonly OwnKey[]) {
  const { domain, mailFrom, rcptTo, nextDomain, hashes, algorithms } = hop;
  const before = chainIn(received);
  const i = (before.signatures.at(-1)?.number ?? 0) + 1;
  const breakage = hop.breakage && !whyImpossible(hop.breakage, i) ? hop.breakage : null;
  const needed = algorithmFor(breakage);
  const keys = await Promise.all((needed ? [needed] : algorithms.names).map((name) => keyFor(domain, name, ownKeys)));
  const { message: sent, ...edit } = applyHandEdit(PRESETS[hop.preset].edit(domain)(received), hop.edit);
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
  const { message: signed, records, notes } = await breakHop(received, plan, breakage, i);
  if (needed && algorithms.names.join() !== needed)
    notes.unshift(`This needs ${SIGNING_ALGORITHMS[needed]}, so the hop signs with that alone.`);

  const { instances, signatures } = chainIn(signed);
  const own = signatures.find(({ number }) => number === i);
  if (own?.flags.includes('exploded') && !hop.flags.includes('exploded'))
    notes.push('It sends to several recipients, so it must set the flag exploded, and does.');

  const m = instances.length > before.instances.length ? (instances.at(-1)?.number ?? null) : null;
  const built: BuiltHop = { id: hop.id, i, m, edit, tampering: null, notes };
  if (breakage !== 'by-hand') return { message: signed, records, built };
  const { message, ...tampering } = applyHandEdit(signed, hop.tampering);
  return { message, records, built: { ...built, tampering } };
}

/** A message, or the one in a link or case file. Throws an error that says why it cannot be signed. */
export async function openSource(input: Uint8Array) {
  const opened = openCase(input);
  return { opened, ...(await readOrigin(opened?.input ?? input)) };
}

/** Passes the input through the planned hops, and says in which circumstances the result is delivered. */
export async function buildLab(input: Uint8Array, plan: LabPlan): Promise<BuiltLab> {
  const { opened, origin, ...source } = await openSource(input);
  const routed = routeHops(plan.hops, origin);
  // New hops follow the last signature in time, so that an old chain does not expire in the lab.
  const start = origin.signedAt ?? plan.clock;
  const labKeys: Record<string, KeyAnswer> = {};
  const hops: BuiltHop[] = [];
  let { message } = source;
  for (const [index, hop] of routed.entries()) {
    try {
      const signed = await signLabHop(message, hop, start + index + 1, plan.ownKeys);
      for (const [name, record] of Object.entries(signed.records)) {
        // A hop that publishes a wrong record keeps it, even if its domain signs again.
        if (!labKeys[name] || algorithmFor(hop.breakage)) labKeys[name] = { records: [record], origin: 'lab' };
      }
      message = signed.message;
      hops.push(signed.built);
    } catch (error) {
      return { origin, hops, failure: { id: hop.id, message: errorText(error) }, delivery: null };
    }
  }

  const last = routed.at(-1);
  const trusted = routed.filter((hop) => hop.nullRecipe && hop.trusted).map(({ domain }) => domain);
  const options: AnalyzeOptions = {
    now: start + routed.length + 1,
    trustNull: [...(opened?.options.trustNull ?? []), ...trusted],
    ...(last?.handOver === 'envelope' && { mailFrom: last.mailFrom, rcptTo: last.rcptTo }),
  };
  // Until a hop is added, a case is delivered as its sender saw it.
  const unchanged = opened && !last ? { ...opened.options, returned: undefined } : null;
  const delivery = {
    message,
    options: unchanged ?? options,
    labKeys,
    caseKeys: opened && withOrigin(opened.keys, 'link'),
  };
  return { origin, hops, failure: null, delivery };
}
