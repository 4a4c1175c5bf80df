// A DKIM1 signature that fails. What the DKIM2 hashes have proved already is tried first, and is told only once.
import { lowerAscii } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { addCheck, type Diagnosis, type Inquiry } from '../diagnosis.ts';
import { changesContentFields, isHopChange } from '../dkim2/revisions.ts';
import { explainFailure, headerContext } from '../mismatch/find-cause.ts';
import type { Repair } from '../mismatch/find-changes.ts';
import { type Failure, recordAccount } from '../mismatch/record.ts';
import { holds } from '../search/search.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from '../targets/dkim1.ts';
import type { Target } from '../targets/target.ts';
import { fieldsOf } from '../undo/change.ts';
import { signingKey } from './key.ts';
import { type Dkim1Case, type KnownState, startingState } from './versions.ts';

interface PartOutcome {
  /** With this part's changes undone. */
  content: Content;
  result: 'sound' | 'unexplained' | Repair;
  found: Diagnosis[];
}

type Blame = Pick<Failure, 'signer' | 'stretch' | 'isAsReceived' | 'asFound'>;

/** Adds a failed check to the diagnoses that broke it. Changes to fields that it does not sign did not. */
function shareCauses(target: Target, carried: readonly Diagnosis[]): void {
  const isCovered = (name: string) => target.header?.covers(lowerAscii(name)) ?? true;
  for (const diagnosis of carried) {
    const named = fieldsOf(diagnosis.changes ?? []);
    const fields = named.length ? named : ['Content-Type', 'Content-Transfer-Encoding'];
    if (fields.some(isCovered)) addCheck(diagnosis, target.id);
  }
}

async function explainPart(
  target: Target | null,
  content: Content,
  body: PartOutcome['result'],
  blame: Blame,
  inquiry: Inquiry,
): Promise<PartOutcome> {
  if (!target?.input(content)) return { content, result: 'unexplained', found: [] };
  if (await holds(target, content)) return { content, result: 'sound', found: [] };
  const account = await explainFailure(target, content, headerContext(body, inquiry), inquiry);
  if (!account) {
    inquiry.giveUpOn(target.id);
    return { content, result: 'unexplained', found: [] };
  }
  const found = recordAccount(account, { target, content, ...blame }, inquiry);
  return {
    content: (account.repair ?? account.otherwise)?.content ?? content,
    result: account.repair ?? 'sound',
    found,
  };
}

const isSameContent = (a: Content, b: Content): boolean => a.fields === b.fields && a.body === b.body;

function recordHop(
  state: KnownState,
  before: Content,
  diagnoses: Diagnosis[],
  stretch: string,
  { hops }: Inquiry,
): void {
  // Changes that DKIM2 does not hash, or could not prove, belong to the hop that it found.
  const known = hops.find((hop) => isSameContent(hop.before, state.content) && hop.m !== null);
  if (known) {
    known.before = before;
    known.diagnoses.push(...diagnoses);
    return;
  }
  // The last part of a longer stretch of changes gets no hop of its own.
  const isInsideAnother = hops.some(({ after }) => isSameContent(after, state.content));
  if (diagnoses.length && !isInsideAnother) hops.push({ m: state.m, stretch, before, after: state.content, diagnoses });
}

/** Explains one signature. If that proves an earlier state of the message, it is added to `dkim1.states`. */
export async function diagnoseDkim1(dkim1: Dkim1Case, inquiry: Inquiry): Promise<void> {
  const { check, id, states } = dkim1;
  const { signature } = check;
  if (check.result === 'pass' || !signature.algorithm) return;
  const key = await signingKey(dkim1, inquiry);
  const isBroken = check.body === 'fail' || check.header === 'fail' || key !== check.key;
  const state = isBroken ? await startingState(dkim1, key) : undefined;
  if (!state) return;

  const signer = signature.domain ?? 'the signer';
  const blame = {
    signer,
    stretch: `after ${signer} signed`,
    isAsReceived: state.m === states[0]?.m,
    asFound: state.content,
  };
  const targets = { body: dkim1BodyTarget(signature, id), header: key && dkim1HeaderTarget(signature, key, id) };
  const body = await explainPart(targets.body, state.content, 'sound', blame, inquiry);
  // The body's repair may have put back Content fields that the signed header did not have.
  const keepsFields =
    targets.header && !(await holds(targets.header, body.content)) && (await holds(targets.header, state.content));
  const start = keepsFields ? { ...body.content, fields: state.content.fields } : body.content;
  const header = await explainPart(
    targets.header,
    start,
    isKnown(start.body) ? body.result : 'unexplained',
    blame,
    inquiry,
  );

  const inBoth = start.fields === state.content.fields ? [] : body.found.filter(changesContentFields);
  const carried = {
    body: [...state.carried.body, ...body.found],
    header: [...state.carried.header, ...inBoth, ...header.found],
  };
  if (targets.body && check.body === 'fail' && body.result !== 'unexplained') shareCauses(targets.body, carried.body);
  if (targets.header && check.header === 'fail' && header.result !== 'unexplained')
    shareCauses(targets.header, carried.header);
  if (isSameContent(header.content, state.content)) return;
  recordHop(state, header.content, [...body.found, ...header.found].filter(isHopChange), blame.stretch, inquiry);
  states.splice(states.indexOf(state) + 1, 0, { ...state, content: header.content, carried, isRepaired: true });
}
