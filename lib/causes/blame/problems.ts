// Orders the suspects for faults that need no search: those of form, time, custody, keys and From.
import { writtenTime } from '../../mail/date.ts';
import { fieldsNamed } from '../../mail/message.ts';
import type { Dkim1Fault } from '../../protocol/dkim1/faults.ts';
import { type Signature, signatureNumbered, signerOf } from '../../protocol/dkim2/chain.ts';
import { DAY } from '../../protocol/dkim2/checks/time.ts';
import type { Problem, ProblemCode } from '../../protocol/dkim2/problems.ts';
import type { CheckedMessage } from '../checked.ts';
import { dkim1Signer, dkim2Signer, inOrder, passesAt, type Signer, type Suspect, theCopy } from './suspects.ts';
import { traceAfter } from './traces.ts';

/** A problem, with the hop whose field it is in. */
interface Located {
  problem: Problem;
  checked: CheckedMessage;
  signature: Signature | undefined;
  signer: Signer;
}

type Rule = (located: Located) => Suspect[];

const neighbour = ({ checked, signature }: Located, step: number) =>
  signature && signatureNumbered(checked.verification.chain, signature.number + step);

const nobody: Rule = () => [];

/** A passing signature proves that its hop wrote the field so. Without one, the field may have been edited since. */
const wrote =
  (reason: string, fault?: 'recipe'): Rule =>
  ({ checked, signature, signer }) =>
    inOrder(
      signer.hop(reason, fault),
      !passesAt(checked, signature) && [signer.relayAfter('it edited the DKIM2 fields'), theCopy()],
    );

const illFormed = wrote('it wrote a field that breaks the draft');
const invalidRecipe = wrote('its recipe is invalid', 'recipe');

/** Either a hop numbered its field wrongly, or the field was removed. */
const missing: Rule = ({ problem, checked }) => {
  const { signatures } = checked.verification.chain;
  const { number } = problem.location;
  const next = signatures.find(
    (each) => (problem.code === 'signature-missing' ? each.number : (each.covers ?? 0)) >= number,
  );
  const relay = dkim2Signer(checked, signatures.at(-1)).relayAfter('it removed a DKIM2 field');
  const trace = next && traceAfter(signatures.at(-1) ?? next, checked);
  const hop = next && dkim2Signer(checked, next).hop('it numbered its fields wrongly, or dropped an earlier one');
  return inOrder(trace && !trace.isRecipients && relay, hop, relay, theCopy('it lacks some of the header'));
};

const unsignedInstance: Rule = ({ problem, checked }) => {
  const { instances, signatures } = checked.verification.chain;
  const top = signatures.at(-1);
  const [own = 0, ofTop = 0] = [instances.find((each) => each === problem.location), top].map(
    (entry) => entry?.field.offset ?? 0,
  );
  const signer = dkim2Signer(checked, top);
  const hop = top && signer.hop('its m= does not cover the instance that it added');
  return inOrder(
    own > ofTop && hop,
    signer.relayAfter('it added an instance without signing, or removed a signature'),
    hop,
  );
};

/** If t= agrees with the message's Date, the clock was right and the message is old. */
const expired: Rule = (located) => {
  const { checked, signature, signer } = located;
  const [field] = fieldsNamed(checked.delivery.message.fields, 'date');
  const date = field && writtenTime(field.value)?.seconds;
  const isClockRight = Boolean(date && signature?.time && Math.abs(date - signature.time) < DAY);
  const { signatures } = checked.verification.chain;
  const isOld = ({ id }: Signature) =>
    checked.verification.problems.some(({ code, location }) => code === 'expired' && location.id === id);
  const lastOld = signatures.findLast(isOld);
  const holder = lastOld && signatureNumbered(checked.verification.chain, lastOld.number + 1);
  const delay = [
    ...(holder ? [dkim2Signer(checked, holder).hop('it sent on mail that was over 14 days old')] : []),
    dkim2Signer(checked, lastOld).relayAfter('it held or replayed the message'),
  ];
  const lateCheck = theCopy('it is checked as of a later time than its delivery');
  const hasDeliveryTrace = fieldsNamed(checked.delivery.message.fields, 'received').length > 0;
  const clock = signer.hop('its clock or its t= is wrong');
  return isClockRight
    ? inOrder(!holder && !hasDeliveryTrace && lateCheck, delay, clock, lateCheck)
    : inOrder(clock, delay, lateCheck);
};

const handover: Rule = (located) => {
  const { checked, signer } = located;
  const previous = neighbour(located, -1);
  const before = dkim2Signer(checked, previous);
  const relay = before.relayAfter('it sent the message on without signing');
  const hop = signer.hop('it signed for a domain to which the message was not sent');
  return inOrder(
    previous && traceAfter(previous, checked) && relay,
    hop,
    relay,
    before.hop('its rt= is not where it sent the message'),
  );
};

const envelope: Rule = ({ checked, signature, signer }) => {
  const trace = signature && traceAfter(signature, checked);
  const relay = signer.relayAfter('it forwarded or replayed the message without signing');
  return inOrder(
    trace && !trace.isRecipients && relay,
    signer.hop('it signed for another envelope than it used'),
    relay,
  );
};

const keyRecord =
  (reason: string): Rule =>
  ({ signer }) => [signer.key(reason), signer.hop('it names the wrong selector, domain or algorithm')];
const unusableKey = keyRecord('it holds no usable key');
const unreachable: Rule = ({ signer }) => [signer.key('it could not be fetched, which need not be its owner’s fault')];
const unusablePolicy: Rule = ({ signer }) => [
  { ...signer.key('it holds no usable policy'), name: 'the policy record of the From domain' },
];
const wrongFrom = wrote('it signed a From that is not its own');

/** The first hop after the one that set a flag, among those that fit `did`. */
const despiteFlag =
  (did: (later: Signature, flagged: Signature) => boolean): Rule =>
  ({ checked, signature }) => {
    const later = checked.verification.chain.signatures.filter(
      (each) => signature && each.number > signature.number && did(each, signature),
    );
    return inOrder(later.map((each) => dkim2Signer(checked, each).hop('it went against the flag of an earlier hop')));
  };

/** A mismatch has no rule: the search has a failure for it. */
const RULES: Record<ProblemCode, Rule> = {
  'no-fields': nobody,
  'limit-exceeded': nobody,
  'instance-missing': missing,
  'instance-syntax': illFormed,
  'instance-tag-missing': illFormed,
  'instance-unsigned': unsignedInstance,
  'instance-duplicated': (located) => {
    const { checked, problem } = located;
    const covering = checked.verification.chain.signatures
      .filter(({ covers }) => covers === problem.location.number)
      .reverse();
    return inOrder(
      covering.map((each) => dkim2Signer(checked, each).hop('it used an m= that was taken')),
      illFormed(located),
    );
  },
  'hash-algorithm-duplicated': illFormed,
  'recipe-json': invalidRecipe,
  'recipe-step': invalidRecipe,
  'recipe-too-complex': invalidRecipe,
  'recipe-range': invalidRecipe,
  'signature-missing': missing,
  'signature-syntax': illFormed,
  'signature-tag-missing': illFormed,
  'signature-tag-unexpected': illFormed,
  'signature-duplicated': illFormed,
  'exploded-first': illFormed,
  'selector-duplicated': illFormed,
  'too-many-selectors': illFormed,
  expired,
  future: ({ signer }) => [
    signer.hop('its clock or its t= is wrong'),
    theCopy('it is checked as of an earlier time than its delivery'),
  ],
  'nd-unexpected': ({ signer }) => [
    signer.hop('it named a next signer, which did not sign'),
    signer.relayAfter('it removed the next signature'),
  ],
  'mail-from-mismatch': envelope,
  'rcpt-to-mismatch': envelope,
  'nd-mismatch': (located) =>
    inOrder(
      dkim2Signer(located.checked, neighbour(located, 1)).hop('it is not the signer that nd= named'),
      located.signer.hop('its nd= names the wrong domain'),
    ),
  'mf-rt-mismatch': handover,
  'd-rt-mismatch': handover,
  'mf-d-mismatch': wrote('its MAIL FROM is not in its own domain'),
  'key-unavailable': unreachable,
  'key-missing': keyRecord('there is no key at that name'),
  'key-multiple': unusableKey,
  'key-syntax': unusableKey,
  'key-algorithm-mismatch': keyRecord('its key is for another algorithm'),
  'key-revoked': keyRecord('its key has been revoked'),
  'key-malformed': unusableKey,
  'key-too-short': keyRecord('its key is too short'),
  'signature-incorrect': wrote('it signs wrongly'),
  'no-signature-group': wrote('it signs wrongly'),
  'signature-algorithm-unknown': wrote('it names an algorithm that the draft does not have'),
  'signature-body-mismatch': ({ signer }) => [
    signer.relayAfter('it changed the body'),
    signer.hop('it hashed the body wrongly'),
    theCopy(),
  ],
  'header-mismatch': nobody,
  'body-mismatch': nobody,
  'no-hash-group': nobody,
  'hash-algorithm-unknown': wrote('it names a hash that the draft does not have'),
  'field-uncovered': ({ signer }) => [
    signer.relayAfter('it added a field'),
    signer.hop('it left a field out of its list'),
  ],
  'part-mismatch': ({ signer }) => [
    signer.relayAfter('it changed that part'),
    signer.hop('it hashed that part wrongly'),
  ],
  'from-multiple': wrongFrom,
  'from-literal': wrongFrom,
  'from-not-authentic': wrongFrom,
  'policy-strict': wrongFrom,
  'policy-multiple': unusablePolicy,
  'policy-malformed': unusablePolicy,
  'policy-unavailable': (located) =>
    unreachable(located).map((suspect) => ({ ...suspect, name: 'the policy record of the From domain' })),
  'modified-despite-flag': despiteFlag((later, flagged) => (later.covers ?? 0) > (flagged.covers ?? 0)),
  'exploded-despite-flag': despiteFlag(({ flags }) => flags.includes('exploded')),
  'null-recipe': wrote('its recipe says that the earlier message is lost', 'recipe'),
  'null-recipe-trusted': nobody,
};

export function problemSuspects(problem: Problem, checked: CheckedMessage): Suspect[] {
  const { chain } = checked.verification;
  const { id, number } = problem.location;
  const signature = id.startsWith('m') ? signerOf(chain, number) : chain.signatures.find((each) => each.id === id);
  return RULES[problem.code]({ problem, checked, signature, signer: dkim2Signer(checked, signature) });
}

/** Empty for a mismatch: the search has a failure for that, unless a hop's recipe accounts for it. */
export function dkim1FaultSuspects({ code, result }: Dkim1Fault, index: number, checked: CheckedMessage): Suspect[] {
  const signer = dkim1Signer(checked, index);
  if (code === 'key-unavailable') return [signer.key('it could not be fetched, which need not be its owner’s fault')];
  if (code.startsWith('key-'))
    return [signer.key('it holds no usable key'), signer.hop('it names the wrong selector or domain')];
  if (code === 'expired')
    return [
      theCopy('it is checked as of a later time than its delivery'),
      signer.relayAfter('it held or replayed the message'),
      signer.hop('its x= is too early'),
    ];
  if (code === 'limit' || result === 'fail') return [];
  return [
    signer.hop('it wrote a field that breaks RFC 6376'),
    signer.relayAfter('it edited the signature’s field'),
    theCopy(),
  ];
}
