// The verdict under each draft of a family, and the rules that divide them.
import { memo } from '../base/memo.ts';
import { listed } from '../base/words.ts';
import { displayName } from '../mail/message.ts';
import { hopName, signerOf } from './chain.ts';
import { applyChange, type Change, type Rules } from './draft.ts';
import { type DraftId, shortName } from './drafts/ids.ts';
import { ALL_DRAFTS, draftOfField, isChainField, type KnownDraft } from './drafts/index.ts';
import { isIgnored } from './header-form.ts';
import { narrowed } from './narrow.ts';
import type { Result } from './problems.ts';
import { isKnown } from './revisions.ts';
import { type Delivery, type Verification, verify } from './verify.ts';

export interface Matrix {
  results: Partial<Record<DraftId, Result>>;
  /** One sentence for each point at which the result changes, then one for each hop if hops disagree. */
  notes: string[];
  /** The hops are on different drafts or wire formats, so that no one draft fits them all. */
  conflict: boolean;
}

interface Row {
  draft: KnownDraft;
  verification: Verification;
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

/** "-03 to -06 and -11", from drafts in any order. */
export function draftRanges(drafts: readonly KnownDraft[]): string {
  const runs: string[][] = [];
  for (const draft of ALL_DRAFTS.toReversed()) {
    if (!drafts.includes(draft) || !draft.id.startsWith('ietf') || draft.id === 'ietf-00') runs.push([]);
    if (drafts.includes(draft)) runs.at(-1)?.push(shortName(draft.id));
  }
  return listed(runs.flatMap((run) => (run.length > 1 ? `${run[0]} to ${run.at(-1)}` : run)));
}

/** A change of the ignore list is told by the fields that this very message has. */
function describe(change: Change, before: Rules, after: Rules, { revisions }: Verification): string {
  if (before.ignored === after.ignored) return change.says;
  const fields = revisions.flatMap(({ fields }) => (isKnown(fields) ? fields : []));
  const moved = new Map(fields.map(({ key, name }) => [key, name || displayName(key)]));
  const clauses = [...moved].flatMap(([key, name]) => {
    const ignored = isIgnored(after.ignored, key);
    return ignored === isIgnored(before.ignored, key) ? [] : `${name} is ${ignored ? 'not ' : ''}hashed`;
  });
  return listed(clauses) || change.says;
}

/** Applies the newer draft's changes one by one, and names those that move the result. */
async function dividingRule(delivery: Delivery, older: Row, newer: KnownDraft): Promise<string> {
  const reasons: string[] = [];
  let rules: Rules = older.draft;
  let { result } = older.verification;
  for (const change of newer.changes) {
    const changed = applyChange(rules, change);
    const verification = await verify(delivery, changed);
    if (verification.result !== result) reasons.push(describe(change, rules, changed, verification));
    ({ rules, result } = verification);
  }
  return listed(reasons);
}

function hopNotes(rows: readonly Row[], { chain }: Verification): string[] {
  if (rows.some(({ verification }) => !verification.problems.length)) return [];
  const hops = chain.signatures.map((signature) => {
    const own = new Set([signature.id]);
    for (const { id, number } of chain.instances) if (signerOf(chain, number) === signature) own.add(id);
    const fitting = rows.filter(
      ({ verification: { problems, instances } }) =>
        !problems.some(({ subject, state }) => own.has(subject.id) && state !== 'temperror' && state !== 'localpass') &&
        // A hash that this draft could not reach is no evidence for it.
        !instances.some(
          ({ instance, content: { fields } }) =>
            own.has(instance.id) && !isKnown(fields) && fields.unknown === 'broken-chain',
        ),
    );
    return { signature, drafts: fitting.map(({ draft }) => draft) };
  });
  const sound = hops.filter(({ drafts }) => drafts.length);
  if (sound.length < 2 || rows.some(({ draft }) => sound.every(({ drafts }) => drafts.includes(draft)))) return [];
  const each = sound.map(({ signature, drafts }) => `${hopName(signature)} fits ${draftRanges(drafts)}`);
  return [`The hops are on different drafts: ${each.join('; ')}.`];
}

function familyNotes({ message }: Delivery, { chain }: Verification): string[] {
  if (!chain.signatures.length && !chain.instances.length) return [];
  const entries = new Map(
    [...chain.instances, ...chain.signatures].map(({ field, id }) => [field, id.replace(/^./, '$&=')]),
  );
  const formats = message.fields.filter(isChainField).flatMap((field) => {
    const format = draftOfField(field)?.family.id;
    return format ? { name: entries.get(field) ?? field.name, format } : [];
  });
  if (new Set(formats.map(({ format }) => format)).size < 2) return [];
  const each = formats.reverse().map(({ name, format }) => `${name} is ${format}`);
  return [`The fields are in different wire formats, which no one draft reads: ${listed(each, 12)}.`];
}

async function verifyUnderEach(delivery: Delivery, headline: Verification): Promise<Matrix> {
  const drafts = ALL_DRAFTS.filter(({ family }) => family === headline.rules.family);
  const rows: Row[] = await Promise.all(
    drafts.map(async (draft) => ({
      draft,
      verification:
        draft === headline.rules ? headline : await verify(delivery, narrowed(draft, headline.rules, delivery.message)),
    })),
  );
  const runs: Row[][] = [];
  for (const row of rows.toReversed()) {
    if (runs.at(-1)?.[0]?.verification.result !== row.verification.result) runs.push([]);
    runs.at(-1)?.push(row);
  }
  const told = (run: Row[]) =>
    `${VERBS[run[0]?.verification.result ?? 'none']} under ${draftRanges(run.map(({ draft }) => draft))}`;
  const notes: string[] = [];
  for (const [index, newer] of runs.slice(1).entries()) {
    const older = runs[index] ?? [];
    const [last, first] = [older.at(-1), newer[0]];
    if (!last || !first) continue;
    notes.unshift(
      `It ${told(older)}; from ${shortName(first.draft.id)} ${await dividingRule(delivery, last, first.draft)}, so it ${told(newer)}.`,
    );
  }
  const conflicts = [...familyNotes(delivery, headline), ...hopNotes(rows, headline)];
  return {
    results: Object.fromEntries(rows.map(({ draft, verification }) => [draft.id, verification.result])),
    notes: [...conflicts, ...notes],
    conflict: conflicts.length > 0,
  };
}

const withoutDkim2 = memo((_family: Rules['family']): { matrix?: Promise<Matrix> } => ({}));

/** Hashes and signature checks are remembered by their inputs, so the other drafts repeat none of them. */
export function compareDrafts(delivery: Delivery, headline: Verification): Promise<Matrix> {
  // Most mail has no DKIM2 field, and all such mail has the same matrix.
  const slot = headline.problems[0]?.code === 'no-fields' ? withoutDkim2(headline.rules.family) : {};
  slot.matrix ??= verifyUnderEach(delivery, headline);
  return slot.matrix;
}
