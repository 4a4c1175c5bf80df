import type { BodyForm } from '../../mail/canonical-body.ts';
import type { AlgorithmName } from '../crypto/algorithms.ts';
import type { HashName } from '../crypto/hash.ts';
import type { Chain } from './chain.ts';
import type { Finding } from './checks/finding.ts';
import type { HeaderForm, IgnoreList } from './header-form.ts';
import type { WordingChanges } from './problems.ts';
import type { Family } from './read/family.ts';
import type { Syntax } from './read/syntax.ts';
import type { RecipeForm } from './recipe/recipe.ts';
import type { Content, Revision } from './revisions.ts';
import type { SigningForm } from './signing-input.ts';

/** One way in which implementations of a draft built a hashed form. */
export interface Variant<Form> {
  form: Form;
  /** Says how it differs; null for a draft's only form. */
  label: string | null;
}

/** Everything in which drafts differ. The checks read these and never a draft's id. */
export interface Rules {
  family: Family;
  syntax: Syntax;

  ignored: IgnoreList;
  headerForms: Variant<HeaderForm>[];
  bodyForm: BodyForm;
  signingForms: Variant<SigningForm>[];

  hashAlgorithms: readonly HashName[];
  /** By the name on the wire. */
  signatureAlgorithms: ReadonlyMap<string, AlgorithmName>;
  unknownAlgorithms: 'skipped' | 'error';
  repeatsRefused: boolean;
  mostPerAlgorithm: number;
  paddedKeys: boolean;
  /** A base64 value may start or end with white space. Where it may not, we accept that with a warning. */
  spaceAroundBase64: boolean;

  recipeForms: readonly RecipeForm[];
  recipesMayNameIgnored: boolean;
  nullRecipe: 'tolerated' | 'error' | 'error-unless-trusted';

  explodedFirstRefused: boolean;
  expiry: boolean;
  futureRefused: boolean;
  custody: boolean;
  authenticFrom: 'unchecked' | 'within' | 'policy';
  /** `donotmodify` and `donotexplode` are enforced. */
  requestFlags: boolean;
  extraChecks?: (chain: Chain, revisions: readonly Revision[], received: Content) => Promise<Finding[]>;

  wording: WordingChanges;
}

/** One rule by which a draft differs from the one before it. */
export interface RuleChange {
  /** Completes "from -05 ...". */
  says: string;
  apply(before: Rules): Partial<Rules>;
}

export interface Draft<Id extends string = string> extends Rules {
  id: Id;
  changes: readonly RuleChange[];
}

export const applyRuleChange = (rules: Rules, { apply }: RuleChange): Rules => ({ ...rules, ...apply(rules) });

/** States a draft as its differences from its predecessor. */
export function revise<Id extends string>(before: Rules, id: Id, changes: readonly RuleChange[]): Draft<Id> {
  return { ...changes.reduce(applyRuleChange, before), id, changes };
}

export const onlyForm = <Form>(form: Form): Variant<Form>[] => [{ form, label: null }];
