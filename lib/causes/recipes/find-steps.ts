// Searches for the steps that a recipe should have had for one part, by editing those that it has.
import { LIMITS } from '../../base/limits.ts';
import type { Octets } from '../../base/octets.ts';
import { typeParameter } from '../../mail/mime.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { bodyText } from '../forms/body.ts';
import { usualForms } from '../forms/find-form.ts';
import type { SearchBudget } from '../search/budget.ts';
import { type Choices, cached, map, only, pairs, ranked } from '../search/choices.ts';
import { MatchSearch, type Proof } from '../search/search.ts';
import type { PartName, PartTarget } from '../targets/target.ts';
import { emptyLineCosts, type Literal, likelyOctets, literalEdits } from './literal-edits.ts';
import { replacedItems } from './literal-guide.ts';
import { charsetRule, LITERAL_RULES } from './literal-rules.ts';
import { RangeScan } from './range-scan.ts';
import { stepEdits } from './step-edits.ts';
import { type Items, isLiteral, itemsOf, mapLists, rebuildPart, type StepLists } from './steps.ts';

/** The text in which other 8-bit octets and a charset are looked for. */
const SAMPLED_OCTETS = 262_144;
/** Past this size, with an allowance for each string, only the ranges of a recipe are varied. */
const LARGEST_VARIED = 256 * 1024;
const LITERAL_OVERHEAD = 32;
// Planning the edits of a step or a literal takes about as long as hashing this many octets.
const PLANNING_WORK = 1024;
const STEP_WORK = 128;

/** Steps that rebuild one part of the older revision as it was signed. */
export interface WorkingSteps {
  lists: StepLists;
  hasOtherLiterals: boolean;
  content: Content;
  proof: Proof;
}

const literalsIn = (lists: StepLists): Octets[] =>
  [...lists.values()]
    .flat()
    .filter(isLiteral)
    .flatMap(({ items }) => items);

function sampleOf({ fields, body }: Content): Octets {
  const header = isKnown(fields) ? fields.map(({ raw }) => raw.slice(0, 1000)).join('\n') : '';
  return header.slice(0, SAMPLED_OCTETS) + (isKnown(body) && body.byteCount < SAMPLED_OCTETS ? bodyText(body) : '');
}

function literalChoices(written: StepLists, newer: Content, itemsFor: (key: string) => Items): Choices<Octets[][]> {
  const literals = [...written].flatMap(([key, steps]): Literal[] => {
    const texts = steps.filter(isLiteral).flatMap(({ items }) => items);
    const guides = texts.length ? replacedItems(steps, itemsFor(key)) : [];
    const costs = emptyLineCosts(texts);
    return texts.map((text, index) => ({ key, text, guides, emptyLineCost: costs[index] ?? 0 }));
  });
  const size = literals.reduce((sum, { text }) => sum + text.length + LITERAL_OVERHEAD, 0);
  if (!literals.length || size > LARGEST_VARIED) return only(literals.map(({ text }) => [text]));
  const sample = sampleOf(newer);
  const declared = isKnown(newer.fields) ? typeParameter(newer.fields, 'charset') : undefined;
  const charset = declared ?? /charset="?([\w-]{1,30})/i.exec(sample)?.[1];
  const rules = charset ? [...LITERAL_RULES, charsetRule(charset.slice(0, 30))] : LITERAL_RULES;
  return literalEdits(literals, rules, likelyOctets(new Set(sample.match(/[\x80-\xff]/g))));
}

/** The strings of each literal step, by its path. `texts` has those that replace each written string in turn. */
function textsByPath(written: StepLists, texts: readonly Octets[][], isReversed: boolean): Map<string, Octets[]> {
  let next = 0;
  const byPath = new Map<string, Octets[]>();
  for (const { path, items } of [...written.values()].flat().filter(isLiteral)) {
    const own = texts.slice(next, next + items.length).flat();
    byPath.set(path, isReversed ? own.reverse() : own);
    next += items.length;
  }
  return byPath;
}

const withTexts = (lists: StepLists, byPath: ReadonlyMap<string, Octets[]>): StepLists =>
  mapLists(lists, (steps) =>
    steps.flatMap((step): Step | Step[] => {
      const items = isLiteral(step) ? byPath.get(step.path) : undefined;
      if (!items) return step;
      return items.length ? { kind: 'literal', items, path: step.path } : [];
    }),
  );

/** Every guess at one part's lists, likeliest first. Their shapes and their texts vary independently. */
function editedLists(written: StepLists, part: PartName, newer: Content, budget: SearchBudget): Choices<StepLists> {
  const itemsFor = itemsOf(newer);
  const steps = [...written.values()].flat();
  const size = steps.length + literalsIn(written).length;
  budget.charge(PLANNING_WORK * size);
  const work = STEP_WORK * size + literalsIn(written).reduce((sum, { length }) => sum + length, 0);
  const canReverse = steps.some((step) => isLiteral(step) && step.items.length > 1);
  const reversals = ranked([{ cost: 0, value: false }, ...(canReverse ? [{ cost: 1.5, value: true }] : [])]);
  const texts = map(pairs(literalChoices(written, newer, itemsFor), reversals), ([each, isReversed]) =>
    textsByPath(written, each, isReversed),
  );
  return map(pairs(stepEdits(written, part, itemsFor), cached(texts)), ([lists, byPath]) => {
    budget.charge(work);
    return withTexts(lists, byPath);
  });
}

/** A search that can be carried on in stages, so that likelier causes of other kinds get their turn in between. */
export class StepSearch {
  private readonly candidates: Choices<StepLists>;
  private readonly edits: MatchSearch<StepLists>;
  private readonly scan: RangeScan | null;

  constructor(
    private readonly target: PartTarget,
    /** The revision that the recipe is applied to, as it was signed. */
    readonly newer: Content,
    private readonly written: StepLists,
    budget: SearchBudget,
  ) {
    const candidates = editedLists(written, target.part, newer, budget);
    const contentOf = (lists: StepLists) => rebuildPart(newer, target.part, lists);
    const isHuge = isKnown(newer.body) && newer.body.byteCount > LIMITS.rewrittenBodyBytes;
    const forms = isHuge ? [] : usualForms(target.forms(newer));
    this.candidates = candidates;
    this.edits = new MatchSearch(target, { candidates, contentOf, forms }, budget);
    this.scan = target.part === 'body' ? new RangeScan(target, newer, written, budget) : null;
  }

  get hasMore(): boolean {
    return this.edits.hasMore;
  }

  /** `allowance` is the most work to spend, in octets hashed. */
  async next(allowance: number): Promise<WorkingSteps | null> {
    const edited = await this.edits.next(this.scan ? allowance / 2 : allowance);
    if (edited) {
      const { candidate: lists, content, proof } = edited;
      const written = new Set(literalsIn(this.written));
      return { lists, content, proof, hasOtherLiterals: literalsIn(lists).some((text) => !written.has(text)) };
    }
    const scanned = await this.scan?.next(allowance / 2);
    return scanned ? { ...scanned, hasOtherLiterals: false } : null;
  }

  /** What the likeliest guesses rebuild, for other searches to start from. */
  *likeliestContents(most: number): Generator<Content> {
    for (let rank = 0; rank < most; rank++) {
      const lists = this.candidates(rank)?.build();
      const content = lists && rebuildPart(this.newer, this.target.part, lists);
      if (content) yield content;
    }
  }
}
