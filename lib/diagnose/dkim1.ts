// A DKIM1 signature that fails. What the DKIM2 hashes have proved already is tried first, and is told only once.
import { lowerAscii } from '../base/octets.ts';
import { type AlgorithmName, prepare } from '../crypto/algorithms.ts';
import type { PublicKey } from '../crypto/scheme.ts';
import { dkim1HeaderInput } from '../dkim1/canonical.ts';
import type { Dkim1Check } from '../dkim1/verify.ts';
import { type Content, isKnown } from '../dkim2/revisions.ts';
import type { KeyRing } from '../keys/ring.ts';
import type { Repair } from './changes.ts';
import { addCheck, type Diagnosis, type Inquiry } from './diagnosis.ts';
import { explainFailure, headerContext } from './failure.ts';
import { isHopChange, type RepairedRevision } from './hashes.ts';
import { diagnoseKey } from './keys.ts';
import { recordAccount } from './record.ts';
import { prove } from './search/search.ts';
import { wrongKeySentence } from './signatures.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from './targets/dkim1.ts';
import { type Target, VERIFY_WORK } from './targets/target.ts';
import { fieldsOf } from './undo/change.ts';

/** A state of the message that is known or proven. `m` is null for one that no Message-Instance describes. */
export interface KnownState extends Omit<RepairedRevision, 'm'> {
  m: number | null;
  /** The domains whose DKIM2 signatures cover it. */
  signers: string[];
}

export interface Dkim1Case {
  check: Dkim1Check;
  /** `dkim1` for the top-most DKIM-Signature. */
  id: string;
  /** Newest first; there is at least one. */
  states: KnownState[];
  keys: KeyRing;
}

/** The key that made the signature, mended if need be. Null when there is none to check with. */
async function signingKey({ check, id, states, keys }: Dkim1Case, inquiry: Inquiry): Promise<PublicKey | null> {
  const { signature, keyName } = check;
  const { value, algorithm, domain } = signature;
  if (!value || !algorithm || !domain || !keyName || !(await inquiry.budget.afford(VERIFY_WORK))) return check.key;
  const shared = { blame: domain, sameAs: null, octets: null };
  const record = (cause: Pick<Diagnosis, 'code' | 'explanation' | 'record'>) => {
    // A record that DKIM2 uses too is one fault.
    const known = inquiry.diagnoses.find(
      ({ code, explanation }) => code === cause.code && explanation === cause.explanation,
    );
    addCheck(known ?? inquiry.add({ ...shared, ...cause, checks: [] }), `${id}.header`);
  };
  if (check.key) {
    if (check.header === 'pass' || check.key.rsa?.recoverDigest(value) !== null) return check.key;
    record({ code: 'sig-wrong-key', explanation: wrongKeySentence(keyName) });
    return null;
  }
  const isSigner = async (key: PublicKey, own: AlgorithmName) => {
    if (key.rsa) return key.rsa.recoverDigest(value) !== null;
    const headers = states
      .map(({ content }) => content.fields)
      .filter(isKnown)
      .slice(-2);
    const inputs = await Promise.all(headers.map((fields) => prepare(own, dkim1HeaderInput(signature, fields))));
    return (await Promise.all(inputs.map((input) => key.verify(value, input)))).includes(true);
  };
  const finding = await diagnoseKey({ name: keyName, domain, algorithm, isSigner }, keys);
  for (const cause of finding?.causes ?? []) record(cause);
  return finding?.key ?? null;
}

const holds = async (target: Target | null, content: Content, { budget }: Inquiry): Promise<boolean> =>
  target?.input(content) == null || (await prove(target, content, budget))?.mistake === null;

/** The state that the signature holds in, or else the one that its signer most likely saw. */
async function startingState(targets: (Target | null)[], { check, states }: Dkim1Case, inquiry: Inquiry) {
  for (const state of states) {
    const known = targets.filter((target) => target?.input(state.content));
    const results = [];
    for (const target of known) results.push(await holds(target, state.content, inquiry));
    if (known.length && !results.includes(false)) return state;
  }
  const usable = states.filter(({ content }) => isKnown(content.fields));
  return usable.find(({ signers }) => signers.includes(check.signature.domain ?? '')) ?? usable.at(-1);
}

/** Adds a failed check to the diagnoses that broke it. Changes to fields that it does not sign did not. */
function shareCauses(target: Target, carried: readonly Diagnosis[]): void {
  const isCovered = (name: string) => target.header?.covers(lowerAscii(name)) ?? true;
  for (const diagnosis of carried) {
    const named = fieldsOf(diagnosis.changes ?? []);
    const fields = named.length ? named : ['Content-Type', 'Content-Transfer-Encoding'];
    if (fields.some(isCovered)) addCheck(diagnosis, target.id);
  }
}

/** Explains one signature. Returns the state that it proves, if that is an earlier one than any known. */
export async function diagnoseDkim1(dkim1: Dkim1Case, inquiry: Inquiry): Promise<KnownState | null> {
  const { check, id, states } = dkim1;
  const { signature } = check;
  if (check.result === 'pass' || !signature.algorithm) return null;
  const key = await signingKey(dkim1, inquiry);
  const targets = [dkim1BodyTarget(signature, id), key && dkim1HeaderTarget(signature, key, id)];
  const isBroken = check.body === 'fail' || check.header === 'fail' || key !== check.key;
  const state = isBroken ? await startingState(targets, dkim1, inquiry) : null;
  if (!state) return null;

  const signer = signature.domain ?? 'the signer';
  const stretch = `after ${signer} signed`;
  const carried = { body: [...state.carried.body], header: [...state.carried.header] };
  const found: Diagnosis[] = [];
  let { content } = state;
  let body: Repair | 'sound' | 'unexplained' = isKnown(content.body) ? 'sound' : 'unexplained';
  for (const target of targets.filter((known) => known !== null)) {
    const { part } = target;
    const isSound = await holds(target, content, inquiry);
    // The body's repair has put back Content fields that the signature may not want back.
    if (!isSound && part === 'header' && (await holds(target, state.content, inquiry)))
      content = { ...content, fields: state.content.fields };
    else if (!isSound) {
      const account = await explainFailure(target, content, headerContext(body, inquiry), inquiry);
      if (part === 'body') body = account ? (account.repair ?? 'sound') : 'unexplained';
      if (!account) {
        inquiry.giveUpOn(target.id);
        continue;
      }
      const failure = { target, content, signer, stretch, isAsReceived: state === states[0] };
      const own = recordAccount(account, failure, inquiry);
      const repaired = (account.repair ?? account.otherwise)?.content ?? content;
      if (part === 'body' && repaired.fields !== content.fields)
        carried.header.push(...own.filter(({ code }) => code === 'body-mime-wrapped' || code === 'body-reencoded'));
      content = repaired;
      carried[part].push(...own);
      found.push(...own);
    }
    if (check[part] === 'fail') shareCauses(target, carried[part]);
  }
  if (content.fields === state.content.fields && content.body === state.content.body) return null;
  const diagnoses = found.filter(isHopChange);
  // Changes that DKIM2 does not hash, or could not prove, belong to the hop that it found.
  const known = inquiry.hops.find(
    ({ before }) => before.fields === state.content.fields && before.body === state.content.body,
  );
  if (known) Object.assign(known, { before: content, diagnoses: [...known.diagnoses, ...diagnoses] });
  else if (diagnoses.length)
    inquiry.hops.push({ m: state.m, stretch, before: content, after: state.content, diagnoses });
  return { ...state, content, carried, isRepaired: true };
}
