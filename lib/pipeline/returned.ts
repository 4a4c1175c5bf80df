import { type History, NO_HISTORY } from '../intake/history.ts';
import type { Refusal } from '../intake/refusal.ts';
import { parseMessage } from '../mail/message.ts';
import { type Notice, warning } from '../mail/notice.ts';
import { checkBounce } from '../protocol/bounces/check.ts';
import { bounceFormFaults, findReturned } from '../protocol/bounces/parts.ts';
import { signatureNumbered } from '../protocol/dkim2/chain.ts';
import type { KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { chainOf, type Delivery, type Verification, verify } from '../protocol/dkim2/verify.ts';
import { resultMessage } from '../report/describe-verification.ts';
import type { Report } from '../report/schema.ts';
import { type PreparedMessage, prepareMessage } from './read-input.ts';

const NOT_A_BOUNCE: Refusal = { code: 'no-such-message', message: 'This is not a bounce that returns a message.' };
const RETURNED: History = { ...NO_HISTORY, steps: [{ readAs: 'strict', form: 'returned' }] };

/** The message inside a bounce. `time` is when the bounce was signed, which serves as that message's delivery time. */
export async function openReturned(
  { message, draft }: Pick<PreparedMessage, 'message' | 'draft'>,
  chosen: KnownDraft | undefined,
) {
  const returned = findReturned(message);
  if (!returned) return NOT_A_BOUNCE;
  // The octets get no repairs, but they may not be the whole message: a bounce often leaves off the body.
  const input = await prepareMessage(parseMessage(returned.bytes), RETURNED, chosen, false);
  return { kind: returned.kind, input, time: signatureNumbered(chainOf(message, draft), 1)?.time ?? null };
}

/** Verifies the returned message as a chain of its own. */
export async function describeBounce(
  input: PreparedMessage,
  delivery: Delivery,
  outer: Verification,
  chosen: KnownDraft | undefined,
): Promise<Report['bounce']> {
  const opened = await openReturned(input, chosen);
  if ('code' in opened) return null;
  const { message, received, draft } = opened.input;
  const inner = await verify({ ...delivery, message, received, now: opened.time ?? delivery.now, envelope: {} }, draft);
  const bothSignaturesPass = outer.signatures[0]?.state === 'pass' && inner.signatures.at(-1)?.state === 'pass';
  return {
    returned: opened.kind,
    result: inner.result,
    message: resultMessage(inner),
    instances: inner.instances.map(({ instance, header, body }) => ({ m: instance.number, header, body })),
    signatures: inner.signatures.map(({ signature, state }) => ({ i: signature.number, signature: state })),
    checks: [
      ...checkBounce(outer.chain, inner.chain, bothSignaturesPass),
      ...bounceFormFaults(input.message).map((detail) => ({ label: 'Form', state: 'fail' as const, detail })),
    ],
  };
}

/** The verdict covers only the bounce's own signatures, so warn when there is a fault in what it returns. */
export function bounceNotices(bounce: Report['bounce']): Notice[] {
  if (!bounce) return [];
  const faults = bounce.checks.filter(({ state }) => state === 'fail').map(({ detail }) => detail);
  if (bounce.result === 'fail' || bounce.result === 'permerror')
    faults.push(`What it returns does not verify: ${bounce.message}.`);
  if (!faults.length) return [];
  const advice = 'Do not rely on this bounce: the result covers only its own signatures.';
  return [warning('bounce-unsound', [advice, ...faults].join(' '))];
}
