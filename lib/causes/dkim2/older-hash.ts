// The hash of the next older revision can tell apart causes that give the same octets in this one.
import { bytesToOctets, joinBytes, lowerAscii, octetsToBytes } from '../../base/octets.ts';
import { listed } from '../../base/words.ts';
import { bytesToBody, literalSegment, segmentsToBody } from '../../mail/body.ts';
import { areRelated } from '../../mail/domain.ts';
import { parseMessage } from '../../mail/message.ts';
import { signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { WrongForm } from '../forms/axes.ts';
import { bodyDifferences } from '../mismatch/differences.ts';
import { type Cause, headerContext } from '../mismatch/find-cause.ts';
import { changeSearch, type Undone } from '../mismatch/find-changes.ts';
import { isCopy } from '../recipes/steps.ts';
import { type Proof, passes, prove } from '../search/search.ts';
import { type PartTarget, withPart } from '../targets/target.ts';
import { type Descent, olderContent, targetOf } from './descent.ts';

const MOST_EMPTY_LINES = 100;
const SETTLING_PASSES = 4;
const COMPARING_WORK = 1024 * 1024;

interface FailedHash {
  check: InstanceCheck;
  target: PartTarget;
  content: Content;
}

export interface Settled {
  cause: Cause;
  /** The content from which the older revisions are rebuilt. */
  content: Content;
  isCountedByRecipe: boolean;
}

/** Empty lines at the end are not hashed, but the revision's own recipe may count them. */
function withCountedLines(content: Content, { instance }: InstanceCheck): Content {
  const steps = instance.recipe?.body;
  const { body } = content;
  if (!Array.isArray(steps) || !isKnown(body)) return content;
  const lacking = (steps.findLast(isCopy)?.to ?? 0) - body.lineCount;
  if (lacking < 1 || lacking > MOST_EMPTY_LINES) return content;
  return { ...content, body: segmentsToBody([...body.segments, literalSegment(Array(lacking).fill(''))]) };
}

/** What a wrong form hashed may also be the right form of another message. These changes would have made this one. */
async function asChanges({ input }: Proof, { target, content }: FailedHash, { run }: Descent): Promise<Undone | null> {
  const hashed = joinBytes(input);
  if (target.part === 'header') {
    const context = headerContext(
      'unchanged',
      parseMessage(octetsToBytes(`${bytesToOctets(hashed)}\r\n`)).fields.reverse(),
    );
    return changeSearch(target, content, context, [], run.budget).next(COMPARING_WORK);
  }
  const earlier = { ...content, body: bytesToBody(hashed) };
  const proof = await prove(target, earlier, run.budget);
  return proof && { content: earlier, changes: bodyDifferences(earlier, content).changes, proof };
}

/** Fields that the older revision has too, and that the recipe leaves alone, were not added: the hash leaves them out. */
function asFieldsLeftOut({ mistake, undone }: Cause, { check, target }: FailedHash): Cause['mistake'] {
  const named = check.instance.recipe?.headers;
  if (mistake || !undone?.changes.every(({ code }) => code === 'header-field-added') || !(named instanceof Map))
    return null;
  const names = [...new Set(undone.changes.flatMap(({ field }) => field ?? []))];
  const keys = names.map(lowerAscii);
  if (!keys.length || keys.some((key) => named.has(key))) return null;
  const condition = `${listed(names)} ${names.length > 1 ? 'are' : 'is'} left out`;
  const form: WrongForm = {
    choices: [{ code: 'header-wrong-fields', condition, rarity: 0 }],
    input: ({ fields, body }) =>
      target.input({ body, fields: isKnown(fields) ? fields.filter(({ key }) => !keys.includes(key)) : fields }),
    without: () => target.forms(undone.content).formWith([]),
  };
  return { proof: { ...undone.proof, form }, equivalents: [], isOnTop: false };
}

export async function settleByOlderHash(found: Cause, failed: FailedHash, descent: Descent): Promise<Settled> {
  const { check, target, content } = failed;
  const { verification } = descent;
  const m = check.instance.number;
  const older = verification.instances.find(({ instance }) => instance.number === m - 1);
  const olderTarget = older && targetOf(older, target.part, verification);
  const holdsBelow = async (tested: Content) =>
    olderTarget ? passes(olderTarget, olderContent(check.instance, tested, verification)) : false;
  const signedBy = async ({ undone, recipe }: Cause): Promise<Content> => {
    const signed = undone?.content ?? withPart(content, target.part, recipe?.content ?? content);
    const longer = target.part === 'body' ? withCountedLines(signed, check) : signed;
    return longer !== signed && (await holdsBelow(longer)) ? longer : signed;
  };
  const { mistake } = found;
  // Settling a cause, and putting it into words later, takes some more passes over the body.
  const { body } = found.recipe?.content ?? content;
  descent.run.budget.charge(
    target.part === 'body' && olderTarget && isKnown(body) ? SETTLING_PASSES * body.byteCount : 0,
  );

  if (!mistake || mistake.isOnTop) {
    const signed = await signedBy(found);
    const isCountedByRecipe = !(await holdsBelow(signed)) && (await holdsBelow(content));
    const leftOut = isCountedByRecipe && asFieldsLeftOut(found, failed);
    if (leftOut) return { cause: { mistake: leftOut, undone: null, recipe: null }, content, isCountedByRecipe: false };
    if (isCountedByRecipe) return { cause: { ...found, recipe: null }, content, isCountedByRecipe };
    // The steps were found for the shorter body, so they are made afresh.
    const isLonger = target.part === 'body' && signed.body !== (found.undone ?? found.recipe)?.content.body;
    const recipe = found.recipe && { ...found.recipe, content: signed, ...(isLonger && { lists: null }) };
    return { cause: { ...found, recipe }, content: signed, isCountedByRecipe };
  }

  const asMistake = { cause: found, content, isCountedByRecipe: false };
  if (!olderTarget) return asMistake;
  if (await holdsBelow(content)) {
    const isDisproved = (found.undone || found.recipe) && !(await holdsBelow(await signedBy(found)));
    return isDisproved ? { ...asMistake, cause: { mistake, undone: null, recipe: null } } : asMistake;
  }
  // One signer may well make its mistake twice. For two, one change that explains both hashes is likelier.
  if (areRelated(signerOf(verification.chain, m)?.domain ?? null, signerOf(verification.chain, m - 1)?.domain ?? null))
    return asMistake;
  const undone = found.undone ?? (found.recipe ? null : await asChanges(mistake.proof, failed, descent));
  const recipe = found.recipe ?? (undone && descent.above && { lists: null, content: undone.content });
  const cause = { mistake, undone, recipe };
  const signed = await signedBy(cause);
  return (undone || recipe) && (await holdsBelow(signed))
    ? { cause, content: signed, isCountedByRecipe: false }
    : asMistake;
}
