import { CATALOGUE, type MistakeCode } from '../causes/catalogue/catalogue.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { type BreakageId, isMistake, isTampering, TAMPERINGS } from './breakages.ts';
import { type BuiltChain, buildChain, type HopPlan } from './build-chain.ts';
import { conditionFor } from './conditions.ts';
import { diagnosisOf } from './detection.ts';
import { inSequence } from './edit.ts';
import { injectionFor } from './inject.ts';
import { SIGNING_ALGORITHMS, type SigningAlgorithm } from './keys/algorithms.ts';

export interface SignedHop extends BuiltChain {
  /** What else had to change for the mistake to show. */
  notes: string[];
}

/** The one algorithm with which a breakage can be made, if it needs one. */
export function algorithmFor(id: BreakageId | null): SigningAlgorithm | undefined {
  const needed = id && isMistake(id) && injectionFor(id).algorithm;
  return (Object.keys(SIGNING_ALGORITHMS) as SigningAlgorithm[]).find((name) => name === needed);
}

/** Signs with the mistake, and asks the debugger whether it shows. */
async function tryMistake(received: Uint8Array, hop: HopPlan, mistake: MistakeCode, number: number) {
  const built = await buildChain(received, [{ ...hop, mistake }]);
  const { report } = await runAnalysis(built.message, { now: hop.time }, givenKeys(built.records));
  return { built, shows: diagnosisOf(report, mistake, number) !== undefined };
}

const PREPARED = 'The hop also edits the message before it signs, so that this mistake breaks a check.';

/** If the mistake breaks no check of the message as it is, tries again with an edit that makes it matter. */
async function makeMistake(received: Uint8Array, hop: HopPlan, mistake: MistakeCode, number: number) {
  const plain = await tryMistake(received, hop, mistake, number);
  const withoutEdit = { ...plain.built, notes: injectionFor(mistake).prepare ? [PREPARED] : [] };
  if (plain.shows) return withoutEdit;

  const { does, edit } = conditionFor(mistake);
  const needsRecipe = hop.nullRecipe && CATALOGUE[mistake].check === 'recipe';
  const editingHop = {
    ...hop,
    edit: inSequence(hop.edit ?? inSequence(), edit),
    nullRecipe: hop.nullRecipe && !needsRecipe,
  };
  const edited = await tryMistake(received, editingHop, mistake, number);
  if (!edited.shows) return withoutEdit;
  const recipe = needsRecipe ? ' It writes a full recipe in place of the null one.' : '';
  return {
    ...edited.built,
    notes: [`This mistake would not affect the message as it was, so the hop also ${does}.${recipe}`],
  };
}

/** Signs one hop, as `i=number`, and breaks it. The message is changed only if a mistake would not show without that. */
export async function breakHop(
  received: Uint8Array,
  hop: HopPlan,
  id: BreakageId | null,
  number: number,
): Promise<SignedHop> {
  if (id && isMistake(id)) return makeMistake(received, hop, id, number);
  const changes = id && isTampering(id) ? TAMPERINGS[id].overrides(hop) : {};
  return { ...(await buildChain(received, [{ ...hop, ...changes }])), notes: [] };
}
