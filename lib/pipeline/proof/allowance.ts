// A signer's mistake makes a check fail, yet the signature still shows what was signed.
import { CATALOGUE } from '../../causes/catalogue/catalogue.ts';
import type { CheckedMessage } from '../../causes/checked.ts';
import type { Diagnosis } from '../../causes/diagnosis.ts';
import type { KeyRing } from '../../protocol/keys/ring.ts';
import type { Evidence } from '../evidence.ts';
import { explain } from '../explain.ts';
import { recheck } from '../recheck.ts';

export interface Allowance {
  checked: CheckedMessage;
  /** For each check that passes once a proven mistake is allowed for, the code of that mistake. */
  mistakes: ReadonlyMap<string, string>;
}

const isAllowed = ({ code }: Diagnosis): boolean => CATALOGUE[code].by === 'signer' && !CATALOGUE[code].leavesUnsigned;

/** A record that was published wrongly is replaced by its corrected text, so that the signature is really checked. */
function withCorrectedKeys(keys: KeyRing, diagnoses: readonly Diagnosis[]): KeyRing {
  const lookUp: KeyRing['lookUp'] = async (name) => {
    const faults = diagnoses.filter(({ record }) => record?.name === name);
    const text = faults.every(isAllowed) && faults[0]?.record?.text;
    return text ? { records: [text] } : keys.lookUp(name);
  };
  return { ...keys, lookUp };
}

/** Searches again, on these very octets: the first search may have proved a mistake on another version of them. */
export async function allowForMistakes(failing: CheckedMessage, evidence: Evidence): Promise<Allowance> {
  if (!evidence.diagnoses.some(isAllowed)) return { checked: failing, mistakes: new Map() };
  const { delivery, verification } = failing;
  const keys = withCorrectedKeys(delivery.keys, evidence.diagnoses);
  const checked = await recheck(delivery.message.bytes, { delivery: { ...delivery, keys }, verification });
  const copyState = { end: 'exact', mayHaveLostText: false } as const;
  const { explanation, report } = await explain({ ...checked, sent: null, effort: 1, copyState });
  // If the search had to undo something, what it proved is about other octets.
  const diagnoses = explanation.recovered ? [] : explanation.diagnoses;
  const mistakes = new Map(diagnoses.flatMap(({ checks, code }) => checks.map((check) => [check, code] as const)));
  const unproven = diagnoses.filter((diagnosis) => !isAllowed(diagnosis)).flatMap(({ checks }) => checks);
  for (const check of [...unproven, ...(report.unexplained?.checks ?? [])]) mistakes.delete(check);
  return { checked, mistakes };
}
