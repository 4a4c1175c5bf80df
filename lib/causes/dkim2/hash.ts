// One failed hash of one revision: the recipe above, then the signer, then the way in between.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { type Diagnosis, type Inquiry, MOST_ACCOUNTS } from '../diagnosis.ts';
import { accountOf, explainFailure, findChanges, findSecondAccount } from '../mismatch/find-cause.ts';
import type { HeaderContext, Repair } from '../mismatch/find-changes.ts';
import { type Failure, octetsOf, recordAccount, recordChanges, recordMistakes } from '../mismatch/record.ts';
import { prove } from '../search/search.ts';
import type { Target } from '../targets/target.ts';
import { sentencesOf } from '../undo/change.ts';
import type { Rereading } from './recipe.ts';

export interface HashFailure extends Failure {
  m: number;
  /** The hop that wrote the recipe above, where there is one. */
  reviser: { name: string; rereadings: Rereading[] } | null;
  /** The instance's other hash, if that one matches as the message stands. */
  soundOther: Target | null;
}

export interface Explained {
  /** The content that the revisions below are rebuilt from. */
  content: Content;
  /** The diagnoses whose repair `content` carries, and which also explain the hashes below that it mends. */
  carried: Diagnosis[];
  /** The changes on the way that were proven, or that would account for it as well. */
  repair: Repair | null;
  /** The content before `repair`, where that is not the failing content. */
  unrepaired?: Content;
}

/** A recipe mistake together with changes gets this share of the work of a search. */
const REREADING_SHARE = 1 / 4;

function recordRereadings(found: readonly Rereading[], failure: HashFailure, also: string, inquiry: Inquiry) {
  const { target, content, m, reviser } = failure;
  // An invalid recipe rebuilds nothing to compare with.
  const octets = target.input(content) && octetsOf(failure, () => (found[0] ? target.input(found[0].content) : null));
  const say = (condition: string) => `The recipe of m=${m + 1} rebuilds m=${m} if ${condition}${also}.`;
  return recordMistakes(found, { blame: reviser?.name ?? '', checks: [target.id], octets }, say, inquiry);
}

async function byRecipe(failure: HashFailure, context: HeaderContext, inquiry: Inquiry): Promise<Explained | null> {
  const { target, soundOther, reviser } = failure;
  const matches = async (tested: Target, { content }: Rereading) =>
    (await prove(tested, content, inquiry.budget))?.mistake === null;
  const found: Rereading[] = [];
  for (const rereading of reviser?.rereadings ?? []) {
    if (found.some(({ code }) => code === rereading.code) || !(await matches(target, rereading))) continue;
    // A reading that mends one hash and breaks the other is a coincidence.
    if (!soundOther || (await matches(soundOther, rereading))) found.push(rereading);
  }
  const [first] = found;
  if (!first) return null;
  const carried = recordRereadings(found.slice(0, MOST_ACCOUNTS), failure, '', inquiry);
  // One added line and a range that is one too long give the same octets, and another hop is then to blame.
  // That cannot be so when both hashes need the same reading.
  const isInDoubt = soundOther && found.length < MOST_ACCOUNTS;
  const otherwise = isInDoubt ? await findSecondAccount(target, failure.content, context, inquiry) : null;
  const twin = { octets: carried[0]?.octets ?? null, sameAs: first.code };
  if (otherwise) carried.push(...recordChanges(otherwise.changes, failure, twin, inquiry));
  return { content: first.content, carried, repair: null };
}

async function byRecipeAndChanges(
  failure: HashFailure,
  context: HeaderContext,
  inquiry: Inquiry,
): Promise<Explained | null> {
  const { target, reviser } = failure;
  const { budget } = inquiry;
  const searched = [target.input(failure.content)].flatMap((input) => (input ? [joinBytes(input)] : []));
  for (const rereading of reviser?.rereadings ?? []) {
    const input = budget.isSpent ? null : target.input(rereading.content);
    if (!input || searched.some((other) => sameBytes(other, joinBytes(input)))) continue;
    searched.push(joinBytes(input));
    const reach = { budget, allowance: budget.share * REREADING_SHARE, mistakes: [], isOptional: true };
    const repair = await findChanges(target, rereading.content, context, reach);
    if (!repair?.changes.length) continue;
    const mistakes = recordRereadings([rereading], failure, ', once the changes on the way are undone', inquiry);
    const changes = recordAccount(
      accountOf(repair),
      { ...failure, content: rereading.content, asFound: rereading.content },
      inquiry,
    );
    return { content: repair.content, carried: [...mistakes, ...changes], repair, unrepaired: rereading.content };
  }
  return null;
}

/** Below the top, added fields may as well be the next hop's own, which its recipe forgot. */
function asForgottenFields(repair: Repair, failure: HashFailure, inquiry: Inquiry): Explained {
  const { m, target, reviser } = failure;
  const octets = octetsOf(failure, () => repair.proof.input);
  const code = 'recipe-incomplete';
  const explanation = `${sentencesOf(repair.changes)} after m=${m}, and the recipe of m=${m + 1} does not undo that. With that undone, the header hash matches.`;
  const forgotten = inquiry.add({
    code,
    blame: reviser?.name ?? '',
    octets,
    sameAs: null,
    explanation,
    checks: [target.id],
  });
  const added = recordChanges(repair.changes, failure, { octets, sameAs: code }, inquiry);
  return { content: repair.content, carried: [forgotten, ...added], repair };
}

export async function explainHash(
  failure: HashFailure,
  context: HeaderContext,
  inquiry: Inquiry,
): Promise<Explained | null> {
  const { target, content, reviser } = failure;
  const reread = await byRecipe(failure, context, inquiry);
  if (reread) return reread;
  const account = target.input(content) && (await explainFailure(target, content, context, inquiry));
  if (!account) return byRecipeAndChanges(failure, context, inquiry);

  const { repair, otherwise, mistakes } = account;
  const isOnlyAddedFields = repair?.changes.length && repair.changes.every(({ code }) => code === 'header-field-added');
  if (isOnlyAddedFields && reviser && !mistakes.length && !context.isBodyChanged)
    return asForgottenFields(repair, failure, inquiry);
  const carried = recordAccount(account, failure, inquiry);
  return { content: repair?.content ?? content, carried, repair: repair ?? otherwise };
}
