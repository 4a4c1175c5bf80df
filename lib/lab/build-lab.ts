import { errorText } from '../base/words.ts';
import { type KeyAnswer, withOrigin } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { openCase } from '../share/open.ts';
import { algorithmFor } from './break-hop.ts';
import { removeSignatures } from './breakages.ts';
import type { OwnKey } from './keys/own-key.ts';
import { routeHops } from './route.ts';
import { type BuiltHop, type LabHop, runHop } from './run-hop.ts';
import { readSourceMessage, type SourceInfo } from './source-message.ts';

export interface LabPlan {
  /** The first is the author. */
  hops: LabHop[];
  ownKeys: OwnKey[];
  /** The present, in Unix seconds. */
  clock: number;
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
  sourceInfo: SourceInfo;
  hops: BuiltHop[];
  /** The hop that could not sign. There is no message then. */
  failure: { id: number; message: string } | null;
  delivery: LabDelivery | null;
}

/** A message, or the one in a link or case file. Throws an error that says why it cannot be signed. */
export async function openSource(input: Uint8Array) {
  const opened = openCase(input);
  return { opened, ...(await readSourceMessage(opened?.input ?? input)) };
}

/** Passes the input through the planned hops, and gives the result with the keys, time and envelope to check it with. */
export async function buildLab(input: Uint8Array, plan: LabPlan): Promise<BuiltLab> {
  const { opened, sourceInfo, ...source } = await openSource(input);
  const routed = routeHops(plan.hops, sourceInfo);
  // New hops follow the last signature in time, so that an old chain does not expire in the lab.
  const start = sourceInfo.signedAt ?? plan.clock;
  const labKeys: Record<string, KeyAnswer> = {};
  const hops: BuiltHop[] = [];
  const stripped: number[] = [];
  let { message } = source;
  for (const [index, hop] of routed.entries()) {
    try {
      const sent = await runHop(message, hop, start + index + 1, plan.ownKeys);
      for (const [name, record] of Object.entries(sent.records)) {
        // A hop that publishes a wrong record keeps it, even if its domain signs again.
        if (!labKeys[name] || algorithmFor(hop.breakage)) labKeys[name] = { records: [record], origin: 'lab' };
      }
      message = sent.message;
      hops.push(sent.built);
      if (hop.breakage === 'tamper-strip' && !hop.unsigned) stripped.push(sent.built.i);
    } catch (error) {
      return { sourceInfo, hops, failure: { id: hop.id, message: errorText(error) }, delivery: null };
    }
  }

  const signers = routed.filter(({ unsigned }) => !unsigned);
  const last = signers.at(-1);
  const trusted = signers.filter((hop) => hop.nullRecipe && hop.trusted).map(({ domain }) => domain);
  const options: AnalyzeOptions = {
    now: start + routed.length + 1,
    trustNull: [...(opened?.options.trustNull ?? []), ...trusted],
    ...(last?.handOver === 'envelope' && { mailFrom: last.mailFrom, rcptTo: last.rcptTo }),
  };
  // Until a new hop signs, a case keeps its own delivery time and envelope.
  const unchanged = opened && !last ? { ...opened.options, returned: undefined } : null;
  const delivery = {
    message: removeSignatures(stripped)(message),
    options: unchanged ?? options,
    labKeys,
    caseKeys: opened && withOrigin(opened.keys, 'link'),
  };
  return { sourceInfo, hops, failure: null, delivery };
}
