import { listed } from '../../base/words.ts';
import { displayName } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { ALL_DRAFTS, CURRENT_DRAFT } from '../../protocol/dkim2/drafts/index.ts';
import { isIgnored } from '../../protocol/dkim2/header-form.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

/** The checks that some draft lacks, the gravest first. Each name completes "It does not check ...". */
const CHECKS: { name: string; isMade(rules: Rules): boolean }[] = [
  { name: 'that From belongs to the signer', isMade: (rules) => rules.authenticFrom !== 'unchecked' },
  { name: 'the chain of custody', isMade: (rules) => rules.custody },
  { name: 'the age of a signature', isMade: (rules) => rules.expiry },
  { name: 'that a signature is not from the future', isMade: (rules) => rules.futureRefused },
  { name: 'that every change can be undone', isMade: (rules) => rules.nullRecipe !== 'tolerated' },
  { name: 'white space in the body', isMade: (rules) => rules.bodyForm === 'simple' },
  { name: 'that every algorithm is known', isMade: (rules) => rules.unknownAlgorithms === 'error' },
  { name: 'that no selector or hash repeats', isMade: (rules) => rules.repeatsRefused },
  { name: 'that i=1 has no exploded flag', isMade: (rules) => rules.explodedFirstRefused },
  {
    name: 'today’s stricter syntax',
    isMade: (rules) => rules.paddedKeys && rules.syntax.canonicalBase64 && !rules.spaceAroundBase64,
  },
];

/** The names that the draft leaves out of the header hash, and the newest draft does not. */
function unhashedNames({ ignored }: Rules): string[] {
  const names = [...ignored.names, ...ignored.prefixes.map((prefix) => `${prefix}*`)];
  return names.filter((name) => !isIgnored(CURRENT_DRAFT.ignored, name)).map(displayName);
}

function lackingChecks({ rules, chain }: Verification): string[] {
  const lacking = CHECKS.filter(({ isMade }) => isMade(CURRENT_DRAFT) && !isMade(rules)).map(({ name }) => name);
  const listsFields =
    chain.instances.some(({ hashedNames }) => hashedNames) || chain.signatures.some(({ signedNames }) => signedNames);
  if (listsFields) return ['header fields that the signer did not list', ...lacking];
  const unhashed = unhashedNames(rules);
  return unhashed.length ? [...lacking, `fields named ${unhashed.join(' or ')}`] : lacking;
}

/** An older draft checks less than the newest, and a sender could pick its format to avoid those checks. */
export function oldDraft(verification: Verification): Notice[] {
  const { rules, result } = verification;
  const draft = ALL_DRAFTS.find((known) => known === rules);
  if (!draft || draft === CURRENT_DRAFT || (result !== 'pass' && result !== 'localpass')) return [];
  const lacking = lackingChecks(verification);
  const difference = lacking.length
    ? `It does not check ${listed(lacking, lacking.length)}.`
    : `It makes all the checks that ${CURRENT_DRAFT.id} is known to make.`;
  return [warning('old-draft', `This passes under ${draft.id}, not the newest draft. ${difference}`)];
}
