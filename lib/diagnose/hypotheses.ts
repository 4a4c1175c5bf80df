// The three kinds of explanation for a failed hash: the signer hashed other octets, the recipe above
// rebuilds other content, or the content was changed on the way.
import { joinBytes, sameBytes } from '../base/octets.ts';
import { listed } from '../base/words.ts';
import type { Instance } from '../dkim2/chain.ts';
import { ALL_DRAFTS } from '../dkim2/drafts/index.ts';
import { isIgnored } from '../dkim2/header-form.ts';
import { draftRanges } from '../dkim2/matrix.ts';
import { type Content, isKnown, undo } from '../dkim2/revisions.ts';
import { type Field, parseField } from '../mail/message.ts';
import { BODY_FORM_MISTAKES, bodyRepairs, findAppended } from './body-mistakes.ts';
import type { MistakeCode } from './catalogue.ts';
import type { Repair } from './diagnosis.ts';
import type { HashTrial } from './hash-trial.ts';
import { HEADER_FORM_MISTAKES, headerRepairs } from './header-mistakes.ts';
import { RECIPE_MISTAKES } from './recipe-mistakes.ts';

export interface Hypothesis {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
}

interface Candidate extends Hypothesis {
  input: Uint8Array[];
}

function* otherDrafts(trial: HashTrial, fields: readonly Field[]): Generator<Candidate> {
  const own = trial.rules.ignored;
  const present = [...new Map(fields.map(({ key, name }) => [key, name]))];
  const draftsByDifference = new Map<string, typeof ALL_DRAFTS>();
  for (const draft of ALL_DRAFTS.filter(({ family }) => family === trial.rules.family)) {
    const moved = present.filter(([key]) => isIgnored(own, key) !== isIgnored(draft.ignored, key));
    const difference = listed(moved.map(([key, name]) => `${name} is ${isIgnored(own, key) ? 'hashed' : 'left out'}`));
    if (difference) draftsByDifference.set(difference, [...(draftsByDifference.get(difference) ?? []), draft]);
  }
  for (const [difference, drafts] of draftsByDifference) {
    const condition = `${difference}, as under ${draftRanges(drafts)}`;
    yield { code: 'header-other-draft', condition, input: trial.headerInput(fields, {}, drafts[0]?.ignored) };
  }
}

function* signerCandidates(trial: HashTrial, { fields, body }: Content): Generator<Candidate> {
  if (trial.part === 'body' && isKnown(body)) {
    for (const { input, ...hypothesis } of BODY_FORM_MISTAKES) yield { ...hypothesis, input: input(body) };
  }
  if (trial.part === 'header' && isKnown(fields)) {
    yield* otherDrafts(trial, fields);
    for (const { forms, ...hypothesis } of HEADER_FORM_MISTAKES) {
      for (const form of forms) yield { ...hypothesis, input: trial.headerInput(fields, form) };
    }
  }
}

/** The signer's mistakes that match, which all give the same octets, and those octets. */
export async function findSignerMistakes(trial: HashTrial, content: Content) {
  const miswritten = await trial.miswritten(content);
  if (miswritten) return { accounts: [miswritten], hashed: null };
  const accounts: Hypothesis[] = [];
  let hashed: Uint8Array | null = null;
  for (const { input, code, condition } of signerCandidates(trial, content)) {
    if (trial.book.exhausted) break;
    if (accounts.some((account) => account.code === code)) continue;
    if (hashed ? !sameBytes(hashed, joinBytes(input)) : !(await trial.matches(input, code))) continue;
    hashed = joinBytes(input);
    accounts.push({ code, condition });
  }
  return { accounts, hashed };
}

/** The readings of the recipe above under which the hash matches, and the content that they rebuild. */
export async function findRecipeMistakes(trial: HashTrial, above: { instance: Instance; content: Content }) {
  const { recipe, number } = above.instance;
  const accounts: Hypothesis[] = [];
  let rebuilt: Content | null = null;
  const fields = isKnown(above.content.fields) ? above.content.fields : [];
  for (const { code, condition, reread } of recipe ? RECIPE_MISTAKES : []) {
    if (!recipe || accounts.some((account) => account.code === code) || !trial.book.afford(recipe.encoded.length * 8))
      continue;
    const content = undo(above.content, reread(recipe, fields), number, trial.rules);
    trial.book.tried.add(code);
    if (!(await trial.matches(trial.input(content)))) continue;
    // A reading that mends one hash and breaks the other is a coincidence.
    const other = trial.soundOther;
    if (other && !(await other.matches(other.input(content)))) continue;
    rebuilt ??= content;
    accounts.push({ code, condition });
  }
  return rebuilt && { accounts, content: rebuilt };
}

/** A relay that encodes a body also rewrites, or adds, the field that declares the encoding. */
function* undeclaredEncodings(fields: readonly Field[]): Generator<Repair<Field[]>> {
  const others = fields.filter(({ key }) => key !== 'content-transfer-encoding');
  const causes = [{ code: 'body-reencoded', change: 'The body was given a transfer encoding' }] as const;
  for (const original of others.length < fields.length ? ['8bit', '8BIT', '7bit', 'binary', null] : []) {
    yield {
      content: original ? [...others, parseField(`Content-Transfer-Encoding: ${original}`)] : others,
      causes: [...causes],
    };
  }
}

function* repairs(trial: HashTrial, content: Content): Generator<Repair<Content>> {
  const reencoded = trial.book.diagnoses.some(({ code }) => code === 'body-reencoded');
  const { fields, body } = content;
  if (trial.part === 'header' && isKnown(fields)) {
    const isHashed = ({ key }: Field) => !isIgnored(trial.rules.ignored, key);
    for (const source of [
      reencoded ? undeclaredEncodings(fields) : [],
      headerRepairs(fields, isHashed, trial.check.instance.field),
    ]) {
      for (const repair of source) yield { ...repair, content: { body, fields: repair.content } };
    }
  }
  if (trial.part === 'body' && isKnown(body)) {
    for (const repair of bodyRepairs(body, isKnown(fields) ? fields : []))
      yield { ...repair, content: { fields, body: repair.content } };
  }
}

const LIKELIEST_REPAIRS = 16;

/** The change in transit whose undoing makes the hash match. */
export async function findTransitChange(
  trial: HashTrial,
  content: Content,
  reach: 'likeliest' | 'all',
): Promise<Repair<Content> | null> {
  let tries = reach === 'all' ? Number.POSITIVE_INFINITY : LIKELIEST_REPAIRS;
  for (const repair of repairs(trial, content)) {
    if (tries-- === 0) break;
    if (await trial.matches(trial.input(repair.content), ...repair.causes.map(({ code }) => code))) return repair;
    if (trial.book.exhausted) return null;
  }
  const { body } = content;
  // Each line costs the finishing of a hash, which is two blocks at most.
  if (trial.part !== 'body' || !isKnown(body) || !trial.book.afford(body.byteCount + 128 * body.lineCount)) return null;
  trial.book.tried.add('body-appended');
  const appended = findAppended(body, trial.hash, trial.claimed);
  return appended && { ...appended, content: { ...content, body: appended.content } };
}
