// The sentences that explain why drafts give different results.
import { listed } from '../../base/words.ts';
import { displayName, type Message } from '../../mail/message.ts';
import { type Chain, hopName, type Signature, signerOf } from './chain.ts';
import type { RuleChange } from './draft.ts';
import { shortName } from './drafts/ids.ts';
import { draftOfField, isChainField, type KnownDraft } from './drafts/index.ts';
import { draftRanges } from './drafts/ranges.ts';
import { isIgnored } from './header-form.ts';
import type { Result } from './problems.ts';
import { isKnown } from './revisions.ts';
import type { Verification } from './verify.ts';

export interface DraftRow {
  draft: KnownDraft;
  verification: Verification;
}

/** A change of rule, with the message verified before and after it. */
export interface DecidingChange {
  change: RuleChange;
  before: Verification;
  after: Verification;
}

const VERBS: Record<Result, string> = {
  pass: 'passes',
  fail: 'fails',
  permerror: 'is a permerror',
  temperror: 'is a temperror',
  none: 'is “none”',
  localpass: 'is a localpass',
  incomplete: 'is incomplete',
};

/** For a change to the list of unhashed fields, names the fields of this message that it affects. */
function describeChange({ change, before, after }: DecidingChange): string {
  const fields = after.revisions.flatMap(({ fields }) => (isKnown(fields) ? fields : []));
  const names = new Map(fields.map(({ key, name }) => [key, name || displayName(key)]));
  const clauses = [...names].flatMap(([key, name]) => {
    const ignored = isIgnored(after.rules.ignored, key);
    if (ignored === isIgnored(before.rules.ignored, key)) return [];
    return ignored ? `${name} is not hashed` : `${name} is hashed`;
  });
  return listed(clauses) || change.says;
}

const describeRun = (run: readonly DraftRow[]): string =>
  `${VERBS[run[0]?.verification.result ?? 'none']} under ${draftRanges(run.map(({ draft }) => draft))}`;

/** `older` and `newer` are neighbouring runs of drafts, each with one result. */
export function describeBoundary(older: DraftRow[], newer: DraftRow[], changes: DecidingChange[]): string {
  const from = shortName(newer[0]?.draft.id ?? '');
  return `It ${describeRun(older)}; from ${from} ${listed(changes.map(describeChange))}, so it ${describeRun(newer)}.`;
}

/** Whether a draft finds no fault in the fields with these ids. A hash that it could not reach counts against it. */
function fits(ids: ReadonlySet<string>, { problems, instances }: Verification): boolean {
  const faulty = problems.filter(({ state }) => state !== 'temperror' && state !== 'localpass');
  const unreached = instances.filter(
    ({ content: { fields } }) => !isKnown(fields) && fields.unknown === 'broken-chain',
  );
  return (
    !faulty.some(({ location }) => ids.has(location.id)) && !unreached.some(({ instance }) => ids.has(instance.id))
  );
}

function draftsThatFit(signature: Signature, chain: Chain, rows: readonly DraftRow[]): KnownDraft[] {
  const ownInstances = chain.instances.filter(({ number }) => signerOf(chain, number) === signature);
  const ids = new Set([signature, ...ownInstances].map(({ id }) => id));
  return rows.filter(({ verification }) => fits(ids, verification)).map(({ draft }) => draft);
}

/** One sentence, if several hops each fit some draft and no draft fits them all. */
export function describeHops(rows: readonly DraftRow[], chain: Chain): string[] {
  if (rows.some(({ verification }) => !verification.problems.length)) return [];
  const hops = chain.signatures
    .map((signature) => ({ signature, drafts: draftsThatFit(signature, chain, rows) }))
    .filter(({ drafts }) => drafts.length);
  const oneFitsAll = rows.some(({ draft }) => hops.every(({ drafts }) => drafts.includes(draft)));
  if (oneFitsAll) return [];
  const clauses = hops.map(({ signature, drafts }) => `${hopName(signature)} fits ${draftRanges(drafts)}`);
  return [`The hops are on different drafts: ${clauses.join('; ')}.`];
}

/** One sentence, if the DKIM2 fields are in more than one wire format. */
export function describeFormats({ fields }: Message, { instances, signatures }: Chain): string[] {
  if (!instances.length && !signatures.length) return [];
  const names = new Map([...instances, ...signatures].map(({ field, id }) => [field, `${id[0]}=${id.slice(1)}`]));
  const formats = fields.filter(isChainField).flatMap((field) => {
    const format = draftOfField(field)?.family.id;
    return format ? { name: names.get(field) ?? field.name, format } : [];
  });
  if (new Set(formats.map(({ format }) => format)).size < 2) return [];
  const clauses = formats.reverse().map(({ name, format }) => `${name} is ${format}`);
  return [`The fields are in different wire formats, which no one draft reads: ${listed(clauses, 12)}.`];
}
