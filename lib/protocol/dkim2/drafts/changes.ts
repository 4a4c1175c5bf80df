// Shorthand for the kinds of change that drafts make.
import type { AlgorithmName } from '../../crypto/algorithms.ts';
import type { RuleChange, Rules } from '../draft.ts';
import { amendIgnored } from '../header-form.ts';
import type { ProblemCode, WordingChanges } from '../problems.ts';
import type { Syntax } from '../read/syntax.ts';
import type { RecipeForm } from '../recipe/recipe.ts';

export const rule = (says: string, rules: Partial<Rules>): RuleChange => ({ says, apply: () => rules });

export const syntax = (says: string, changed: Partial<Syntax>): RuleChange => ({
  says,
  apply: (before) => ({ syntax: { ...before.syntax, ...changed } }),
});

export const ignoring = (says: string, added: readonly string[], removed: readonly string[] = []): RuleChange => ({
  says,
  apply: (before) => ({ ignored: amendIgnored(before.ignored, added, removed) }),
});

export const recipeForms = (
  says: string,
  added: readonly RecipeForm[],
  removed: readonly RecipeForm[],
): RuleChange => ({
  says,
  apply: (before) => ({ recipeForms: [...before.recipeForms.filter((form) => !removed.includes(form)), ...added] }),
});

export const algorithms = (says: string, added: AlgorithmName, removed?: AlgorithmName): RuleChange => ({
  says,
  apply: (before) => ({
    signatureAlgorithms: new Map([...before.signatureAlgorithms].filter(([name]) => name !== removed)).set(
      added,
      added,
    ),
  }),
});

/** The listed problems take the wording of the standard table again. */
export const standardWording = (
  says: string,
  codes: readonly ProblemCode[],
  other: WordingChanges = {},
): RuleChange => ({
  says,
  apply: (before) => ({
    wording: {
      ...Object.fromEntries(Object.entries(before.wording).filter(([code]) => !codes.includes(code as ProblemCode))),
      ...other,
    },
  }),
});
