import { type Chain, hopName, type Instance, signerOf } from '../dkim2/chain.ts';
import { NO_CHANGE } from '../dkim2/recipe/recipe.ts';
import { type Content, isUnknown, undo } from '../dkim2/revisions.ts';
import type { Verification } from '../dkim2/verify.ts';
import { type Casebook, type Diagnosis, MOST_ACCOUNTS } from './diagnosis.ts';
import { HashTrial, type PartName } from './hash-trial.ts';
import { findRecipeMistakes, findSignerMistakes, findTransitChange, type Hypothesis } from './hypotheses.ts';

/** The revision above, as it stood once its own damage was undone. */
interface Above {
  instance: Instance;
  content: Content;
}

interface Explained {
  content: Content;
  /** The diagnoses whose repair `content` carries, and which also explain the hashes below that it mends. */
  carried: Diagnosis[];
}

// A failure that is already explained is worth a second search only while that is quick.
const SECOND_ACCOUNT_OCTETS = 1024 * 1024;

/** Where on the path revision `m` can have been damaged. */
export function stretchAfter(chain: Chain, m: number): string {
  const [signer, next] = [signerOf(chain, m), signerOf(chain, m + 1)];
  if (!signer) return `after m=${m} was made`;
  if (!next) return `after ${hopName(signer)} signed`;
  return next === signer
    ? `within ${hopName(signer)}`
    : `after ${hopName(signer)} signed, and at or before ${hopName(next)}`;
}

async function explain(
  trial: HashTrial,
  content: Content,
  above: Above | null,
  chain: Chain,
): Promise<Explained | null> {
  const { book, part, check } = trial;
  const m = check.instance.number;
  const record = (found: Omit<Diagnosis, 'checks'>) => book.add({ ...found, checks: [trial.id] });
  const octetsOf = (signer: () => Uint8Array) => ({ verifier: () => trial.inputBytes(content), signer });
  const recordAll = (
    accounts: Hypothesis[],
    blame: string,
    say: (condition: string) => string,
    octets: Diagnosis['octets'],
  ) =>
    accounts.slice(0, MOST_ACCOUNTS).map(({ code, condition }, index) =>
      record({
        code,
        blame,
        octets,
        explanation: say(condition),
        sameAs: index ? (accounts[0]?.code ?? null) : null,
      }),
    );

  const blame = stretchAfter(chain, m);
  /** One added line and a range that is one too long give the same octets, and another hop is then to blame. */
  const asChangeInTransit = async (found: Diagnosis[], octets: Diagnosis['octets']) => {
    const isWorthIt = found.length < MOST_ACCOUNTS && trial.inputBytes(content).length <= SECOND_ACCOUNT_OCTETS;
    const causes = (isWorthIt && (await findTransitChange(trial, content, 'likeliest'))?.causes) || [];
    return causes
      .filter(({ code }) => !found.some((diagnosis) => diagnosis.code === code))
      .map(({ code, change }) =>
        record({ code, blame, octets, explanation: `${change} ${blame}.`, sameAs: found[0]?.code ?? null }),
      );
  };

  const reread = above && (await findRecipeMistakes(trial, above));
  if (reread) {
    const say = (condition: string) => `The recipe of m=${m + 1} rebuilds m=${m} if ${condition}.`;
    // An invalid recipe rebuilds nothing to compare with.
    const octets = trial.input(content) && octetsOf(() => trial.inputBytes(reread.content));
    const carried = recordAll(reread.accounts, hopName(signerOf(chain, m + 1)), say, octets);
    // A misread recipe that shows in both hashes is no coincidence, and needs no second account.
    if (trial.soundOther) carried.push(...(await asChangeInTransit(carried, octets)));
    return { content: reread.content, carried };
  }

  const { accounts, hashed } = await findSignerMistakes(trial, content);
  if (accounts.length) {
    const say = (condition: string) => `The ${hashed ? `${part} ` : ''}hash of m=${m} matches if ${condition}.`;
    const octets = hashed && octetsOf(() => hashed);
    const recorded = recordAll(accounts, hopName(signerOf(chain, m)), say, octets);
    if (octets) await asChangeInTransit(recorded, octets);
    return { content, carried: [] };
  }

  const repair = await findTransitChange(trial, content, 'all');
  if (!repair) return null;
  const octets = octetsOf(() => trial.inputBytes(repair.content));
  const [first, second] = repair.causes;
  // Below the top, an added field may as well be the next hop's own, which its recipe forgot.
  const forgotten = first?.code === 'header-field-added' && !second && above?.instance.recipe;
  const carried = forgotten
    ? [
        record({
          code: 'recipe-incomplete',
          blame: hopName(signerOf(chain, m + 1)),
          octets,
          sameAs: null,
          explanation: `${first.change} after m=${m}, and the recipe of m=${m + 1} does not undo that. With that undone, the header hash matches.`,
        }),
      ]
    : [];
  for (const { code, change } of repair.causes) {
    const explanation = `${change} ${blame}. With ${second ? 'both changes' : 'that'} undone, the ${part} hash matches.`;
    carried.push(record({ code, blame, octets, explanation, sameAs: forgotten ? 'recipe-incomplete' : null }));
  }
  return { content: repair.content, carried };
}

const KEYS = { body: 'body', header: 'fields' } as const;

/** Walks down the revisions, carrying each repair along, so that damage is blamed where it first shows and only there. */
export async function diagnoseHashes(
  { chain, instances, revisions, rules }: Verification,
  book: Casebook,
): Promise<void> {
  let above: Above | null = null;
  const carried: Record<PartName, Diagnosis[]> = { header: [], body: [] };
  for (const revision of revisions) {
    const check = instances.find(({ instance }) => instance === revision.instance);
    if (!check) continue;
    if (above?.instance.number !== revision.m + 1) above = null;
    let content: Content = above
      ? undo(above.content, above.instance.recipe ?? NO_CHANGE, revision.m + 1, rules)
      : revision;

    // The body goes first, since its re-encoding explains a changed header field.
    for (const part of ['body', 'header'] as const) {
      const key = KEYS[part];
      const trial = check.state === 'pass' || check[part] === 'pass' ? null : HashTrial.open(check, part, rules, book);
      let found: Explained | null = { content: revision, carried: [] };
      const current = content[key];
      if (trial && (!isUnknown(current) || current.unknown === 'broken-chain')) {
        const mended = carried[part].length > 0 && (await trial.matches(trial.input(content)));
        for (const diagnosis of mended ? carried[part] : []) diagnosis.checks.push(trial.id);
        found = mended ? { content, carried: carried[part] } : await explain(trial, content, above, chain);
      }
      if (!found && trial && check[part] === 'fail') book.unexplained.push(trial.id);
      if (!found) continue;
      content = { ...content, [key]: found.content[key] };
      carried[part] = found.carried;
    }
    above = { instance: check.instance, content };
  }
}
