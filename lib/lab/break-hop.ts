import { runAnalysis } from '../analysis/analysis.ts';
import { CATALOGUE, type MistakeCode } from '../diagnose/catalogue.ts';
import { givenKeys } from '../keys/source.ts';
import { type BreakageId, diagnosisOf, isMistake, isTampering, TAMPERINGS } from './breakages.ts';
import { type BuiltChain, buildChain, type HopPlan } from './build-chain.ts';
import { conditionFor } from './conditions.ts';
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

async function makeMistake(received: Uint8Array, hop: HopPlan, mistake: MistakeCode, number: number) {
  const attempt = async (changes: Partial<HopPlan>) => {
    const built = await buildChain(received, [{ ...hop, ...changes, mistake }]);
    const { report } = await runAnalysis(built.message, { now: hop.time }, givenKeys(built.records));
    return { built, shows: diagnosisOf(report, mistake, number) !== undefined };
  };
  const notes = injectionFor(mistake).prepare ? ['Before it signs, the hop gives the message what this needs.'] : [];
  const plain = await attempt({});
  if (plain.shows) return { ...plain.built, notes };

  const { does, edit } = conditionFor(mistake);
  const needsRecipe = hop.nullRecipe && CATALOGUE[mistake].check === 'recipe';
  const helped = await attempt({
    edit: inSequence(hop.edit ?? inSequence(), edit),
    nullRecipe: hop.nullRecipe && !needsRecipe,
  });
  if (!helped.shows) return { ...plain.built, notes };
  const recipe = needsRecipe ? ' It writes a full recipe in place of the null one.' : '';
  return { ...helped.built, notes: [`As it was, this would make no difference, so the hop also ${does}.${recipe}`] };
}

/** Signs one hop, as `i=number`, and breaks it. The message is changed only if a mistake would not show without that. */
export async function breakHop(
  received: Uint8Array,
  hop: HopPlan,
  id: BreakageId | null,
  number: number,
): Promise<SignedHop> {
  if (id && isMistake(id)) return makeMistake(received, hop, id, number);
  const changes = id && isTampering(id) ? TAMPERINGS[id].change(hop) : {};
  return { ...(await buildChain(received, [{ ...hop, ...changes }])), notes: [] };
}
