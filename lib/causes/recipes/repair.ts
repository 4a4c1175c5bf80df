// Puts together the recipe that an instance should have had, and says what is wrong with the one that it has.
import { joinBytes, type Octets, sameBytes } from '../../base/octets.ts';
import { capitalized } from '../../base/words.ts';
import { recipeFaults } from '../../protocol/dkim2/checks/form.ts';
import { jsonToRecipe } from '../../protocol/dkim2/recipe/read.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import type { Failure, SuspectRecipe } from '../diagnosis.ts';
import { passes } from '../search/search.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { PartName } from '../targets/target.ts';
import { stepFlaws } from './patterns.ts';
import { BODY, type Flaw, itemsOf, rebuildPart, type StepLists } from './steps.ts';
import { generateLists, listsToJson } from './write.ts';

/** The most written lists that are kept in a recipe made afresh, and the most revisions that a recipe may skip. */
const MOST_KEPT = 32;
const MOST_SKIPPED = 3;
const PARTS = ['header', 'body'] as const;

export interface RecipeRepair {
  m: number;
  /** The recipe's JSON as it stands in the message. Null when the instance has none. */
  written: Octets | null;
  /** The whole recipe that works. Null unless hashes prove both of its parts. */
  json: string | null;
  flaws: Flaw[];
  /** The revision that it should rebuild. */
  older: Content;
  /** The failures that the recipe caused. */
  failures: Failure[];
}

const ofPart = (lists: StepLists, part: PartName): StepLists =>
  new Map([...lists].filter(([key]) => (key === BODY) === (part === 'body')));

class Repairer {
  constructor(
    private readonly recipe: SuspectRecipe,
    private readonly failures: Failure[],
    private readonly verification: Verification,
  ) {}

  private targetAt(m: number, part: PartName) {
    const { instances, rules, chain } = this.verification;
    const check = instances.find(({ instance }) => instance.number === m);
    return (check && instanceTarget(check, part, rules, chain)) ?? null;
  }

  /** Whether two contents give the same input to a hash. */
  private isSame(part: PartName, a: Content | null, b: Content): boolean {
    const [first, second] = [a, b].map((content) => content && this.targetAt(this.recipe.m - 1, part)?.input(content));
    return Boolean(first && second && sameBytes(joinBytes(first), joinBytes(second)));
  }

  private isAllowed(lists: StepLists): boolean {
    const location = { id: '', number: this.recipe.m };
    return !lists.size || !recipeFaults(jsonToRecipe(listsToJson(lists), ''), location, this.verification.rules).length;
  }

  /** The lists that work for one part. They keep as much of the written ones as they can. */
  private workingLists(part: PartName): StepLists {
    const { written, newer, older, provenParts, failures: all } = this.recipe;
    const isOfPart = ({ place }: Failure) => place.kind === 'hash' && place.part === part;
    const own = this.failures.find(isOfPart);
    // Another party changed this part or hashed it wrongly, so the recipe is right about it.
    if (!provenParts.includes(part) || (!own && all.some(isOfPart))) return written.lists[part];
    const rebuilds = (lists: StepLists) =>
      this.isSame(part, rebuildPart(newer, part, lists), older) && this.isAllowed(lists);
    const edited = own ? own.recipe?.lists : written.lists[part];
    if (edited && rebuilds(edited)) return edited;
    const lists = new Map(ofPart(generateLists(older, newer, this.verification.rules.ignored), part));
    for (const [key, steps] of part === 'header' ? [...written.lists.header].slice(0, MOST_KEPT) : [])
      if (rebuilds(new Map([...lists, [key, steps]]))) lists.set(key, steps);
    return lists;
  }

  /** A flaw of the recipe as a whole, which makes its single steps not worth comparing. */
  private async wholeFlaw(): Promise<Flaw | null> {
    const { m, written, newer, older } = this.recipe;
    const parts = PARTS.filter((part) => this.failures.some(({ place }) => 'part' in place && place.part === part));
    if (parts.some((part) => !written.lists[part].size)) return null;
    const isForwards = (part: PartName) => this.isSame(part, rebuildPart(older, part, written.lists[part]), newer);
    const writtenParts = PARTS.filter((part) => written.lists[part].size);
    if (writtenParts.every(isForwards) && !parts.some((part) => this.isSame(part, older, newer)))
      return { code: 'recipe-forwards', sentence: `It is the wrong way round: it makes m=${m} out of m=${m - 1}` };
    // A part that the hop below left alone has the same hash in both of its revisions.
    if (parts.every((part) => this.isSame(part, rebuildPart(newer, part, written.lists[part]), older))) return null;
    const lower = this.verification.instances.filter(({ instance }) => instance.number < m - 1);
    for (const { instance } of new Set([...lower.slice(-MOST_SKIPPED), ...lower.slice(0, 1)])) {
      const landsThere = await Promise.all(
        parts.map((part) => {
          const [target, rebuilt] = [
            this.targetAt(instance.number, part),
            rebuildPart(newer, part, written.lists[part]),
          ];
          return target && rebuilt && passes(target, rebuilt);
        }),
      );
      if (landsThere.every(Boolean))
        return { code: 'recipe-wrong-base', sentence: `It rebuilds m=${instance.number}, not m=${m - 1}` };
    }
    return null;
  }

  private async flawsOfSteps(working: StepLists): Promise<Flaw[]> {
    const { written, newer } = this.recipe;
    const whole = await this.wholeFlaw();
    const asWritten = new Map([...written.lists.header, ...written.lists.body]);
    return whole ? [whole] : stepFlaws(asWritten, working, itemsOf(newer));
  }

  /** The verifier's own words, for a flaw that the lenient reader did not notice. */
  private verifiersFlaws(): Flaw[] {
    const { problems } = this.verification;
    const own = problems.filter(({ location, part }) => location.id === `m${this.recipe.m}` && part?.startsWith('r'));
    return own
      .slice(0, 1)
      .map(({ detail }) => ({ code: 'recipe-malformed', sentence: capitalized(detail.replace(/\.$/, '')) }));
  }

  async repair(): Promise<RecipeRepair> {
    const { m, written, older, provenParts } = this.recipe;
    const repair = { m, older, written: written.text, failures: this.failures };
    let working: StepLists;
    try {
      working = new Map(PARTS.flatMap((part) => [...this.workingLists(part)]));
    } catch {
      const sentence =
        'The older revision has a bare CR or LF, or a header line that is no field, which no recipe can restore';
      return { ...repair, json: null, flaws: [...written.flaws, { code: 'recipe-wrong-steps', sentence }] };
    }
    const ofSteps = written.isUnreadable ? [] : await this.flawsOfSteps(working);
    // A change that the recipe knows nothing of may call for many other steps. That is one flaw, not many.
    const isUnaware =
      this.failures.every(({ recipe, changes }) => !recipe?.lists && changes.length) && ofSteps.length > 1;
    const unaware: Flaw = { code: 'recipe-incomplete', sentence: `It does not undo every change since m=${m - 1}` };
    const flaws = [...written.flaws, ...(isUnaware ? [unaware] : ofSteps)];
    const isWhole = provenParts.length === PARTS.length && this.isAllowed(working);
    return {
      ...repair,
      json: isWhole ? this.jsonOf(working) : null,
      flaws: flaws.length ? flaws : this.verifiersFlaws(),
    };
  }

  /** A recipe must have a part, so one that changes nothing copies the whole body. */
  private jsonOf(lists: StepLists): string {
    const lines = itemsOf(this.recipe.newer)(BODY).count;
    return lists.size ? listsToJson(lists) : JSON.stringify({ b: lines ? [{ c: [1, lines] }] : [] });
  }
}

/** `failures` are those of the recipe's failures for which its hop is the first suspect. */
export const repairRecipe = (
  recipe: SuspectRecipe,
  failures: Failure[],
  verification: Verification,
): Promise<RecipeRepair> => new Repairer(recipe, failures, verification).repair();
