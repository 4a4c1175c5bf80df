// The diagnoses as the report's fields.
import { bytesToBase64 } from '../base/base64.ts';
import { textToBytes } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { listed, shorten } from '../base/words.ts';
import type { Attribution, UndeclaredChange } from '../causes/blame/attribute.ts';
import type { Blame } from '../causes/blame/suspects.ts';
import { CATALOGUE } from '../causes/catalogue/catalogue.ts';
import type { DiagnosisResult } from '../causes/diagnose.ts';
import type { Diagnosis } from '../causes/diagnosis.ts';
import { unusableKeys } from '../causes/keys/unusable.ts';
import type { CopyComparison } from '../causes/mismatch/sent-copy.ts';
import type { RecipeRepair } from '../causes/recipes/repair.ts';
import { contentToBytes } from '../causes/recovered.ts';
import { sentencesOf } from '../causes/undo/change.ts';
import { hintsFor } from '../causes/wording/hints.ts';
import { hopHeadline } from '../causes/wording/hop-headline.ts';
import { rewrittenFromNote } from '../causes/wording/rewritten-from.ts';
import { parseMessage } from '../mail/message.ts';
import type { IgnoreList } from '../protocol/dkim2/header-form.ts';
import { generateRecipe } from '../protocol/dkim2/recipe/generate.ts';
import { jsonToRecipe } from '../protocol/dkim2/recipe/read.ts';
import { describeAddedText } from './added-text.ts';
import { checkName } from './check-names.ts';
import { describeRecipe } from './describe-recipe.ts';
import type { ExplanationReport } from './explanation-schema.ts';

const LONGEST_SENTENCE = 1500;
const MOST_RECORDS = 6;
const LONGEST_WRITTEN = 65_536;

/** The catalogue is worded for DKIM2. This rewords an entry for a cause that broke only DKIM1. */
function rowForDkim1({ code }: Diagnosis): { title: string; mend: string; section: string } {
  const { title, mend, by, check, forDkim1 } = CATALOGUE[code];
  const signingSection = check === 'signature' ? '3.6' : '3.4';
  return { title, mend, ...forDkim1, section: `${by === 'signer' ? signingSection : '5.3'} of RFC 6376` };
}

function describeDiagnosis(
  diagnosis: Diagnosis,
  hops: readonly UndeclaredChange[],
): ExplanationReport['diagnoses'][number] {
  const { code, explanation, blame, checks, sameAs, octets, changes = [], record = null } = diagnosis;
  const hop = hops.findIndex(({ diagnoses }) => diagnoses.includes(diagnosis));
  const isDkim1Only = checks.length > 0 && checks.every((check) => check.startsWith('dkim'));
  const { title, mend, section } = isDkim1Only ? rowForDkim1(diagnosis) : CATALOGUE[code];
  return {
    code,
    title,
    explanation: shorten(explanation, LONGEST_SENTENCE),
    blame,
    mend: record ? `${mend} The record for ${record.name} is: ${record.text}` : mend,
    section,
    checks,
    sameAs,
    hasDiff: octets !== null,
    unsignedChange: hop < 0 ? null : hop,
    changes: sentencesOf(changes).map((sentence) => `${shorten(sentence, LONGEST_SENTENCE)}.`),
    added: hop < 0 ? describeAddedText([diagnosis]) : [],
    record,
  };
}

function recipeFor({ before, after }: UndeclaredChange, ignored: IgnoreList) {
  try {
    const recipe = generateRecipe(parseMessage(contentToBytes(before)), parseMessage(contentToBytes(after)), ignored);
    const json = JSON.stringify(recipe);
    return recipe && describeRecipe(jsonToRecipe(json, bytesToBase64(textToBytes(json))));
  } catch {
    // No recipe can restore a bare CR or LF, or a header line that is not a field.
    return null;
  }
}

export const checksOf = ({ diagnoses }: UndeclaredChange): string[] => [
  ...new Set(diagnoses.flatMap(({ checks }) => checks)),
];

function copySentence({ state, checks }: CopyComparison): string {
  if (state === 'differs')
    return 'The sender’s copy matches none of the signed hashes. It may be another message, or have been changed before it was signed.';
  const matched = `The sender’s copy matches the ${listed(checks.map(checkName))}`;
  return state === 'matches'
    ? `${matched}, including both hashes of one signer. That alone does not prove who signed it.`
    : `${matched}, but it does not match both hashes of any one signer.`;
}

const describeBlame = ({ checks, suspects, recipe }: Blame) => ({
  checks,
  suspects: suspects.map(({ party, i, name, reason }) => ({ party, i, name, reason })),
  recipe: recipe ?? null,
});

function describeRepair({ m, json, written }: RecipeRepair): ExplanationReport['repairs'] {
  if (json === null) return [];
  const shown = written === null ? null : visibleOctets(written.slice(0, LONGEST_WRITTEN));
  return [{ m, json, encoded: bytesToBase64(textToBytes(json)), written: shown }];
}

/** The sender's copy can supply lost text. If the signer's own code is the first suspect, only its octets help. */
function nextStepFor(unexplained: readonly string[], blame: readonly Blame[], hasCopy: boolean) {
  const entry = blame.find(({ checks }) => checks.some((check) => unexplained.includes(check)));
  const check = entry?.checks.find((each) => unexplained.includes(each)) ?? unexplained[0] ?? '';
  const isSigners = check.endsWith('.signature') || entry?.suspects[0]?.fault === 'signing';
  return { action: isSigners || hasCopy ? ('compare' as const) : ('sent-copy' as const), check };
}

function describeUnexplained(
  { checked, run }: DiagnosisResult,
  blame: readonly Blame[],
  copy: CopyComparison | null,
): ExplanationReport['unexplained'] {
  const { unexplained: checks, budget } = run;
  if (!checks.length) return null;
  const hints = hintsFor(checked, checks);
  return {
    checks,
    hints: hints.map((hint) => hint.text),
    hintChecks: hints.map((hint) => hint.checks),
    tried: [...run.tried],
    exhausted: budget.exhausted && !budget.cancelled,
    cancelled: budget.cancelled,
    sentCopyWouldHelp: copy?.state !== 'matches' && checks.some((check) => !check.endsWith('.signature')),
    nextStep: nextStepFor(checks, blame, copy?.state === 'matches'),
  };
}

export const isByRelay = ({ by }: UndeclaredChange): boolean => by.party === 'relay';

export function describeExplanation(
  outcome: DiagnosisResult,
  blame: readonly Blame[],
  { diagnoses, changes, repairs }: Attribution,
  copy: CopyComparison | null,
): ExplanationReport {
  const { checked, recovered } = outcome;
  const hops = changes.filter(isByRelay);
  return {
    diagnoses: diagnoses.map((diagnosis) => describeDiagnosis(diagnosis, hops)),
    unexplained: describeUnexplained(outcome, blame, copy),
    blame: blame.map(describeBlame),
    repairs: repairs.flatMap(describeRepair),
    unsignedChanges: hops.map((hop) => ({
      m: hop.m,
      after: hop.by.i,
      headline: hopHeadline(hop),
      added: describeAddedText(hop.diagnoses),
      checks: checksOf(hop),
      recipe: recipeFor(hop, checked.verification.rules.ignored),
    })),
    recoverable: recovered !== null,
    sentCopy: copy && { ...copy, sentence: copySentence(copy) },
    unusableKeys: unusableKeys(checked).map(({ records, ...key }) => ({
      ...key,
      // The hint is a guess, so drop it when the cause is proven.
      hint: diagnoses.some(({ record }) => record?.name === key.name) ? null : key.hint,
      published: records.slice(0, MOST_RECORDS).map((text) => shorten(text, 4096)),
    })),
    fromNote: rewrittenFromNote(outcome),
  };
}
