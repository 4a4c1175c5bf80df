import type { Refusal } from '../intake/refusal.ts';
import { type Notice, warning } from '../mail/notice.ts';
import { checkBounce } from '../protocol/bounces/check.ts';
import { bounceFormFaults, findReturned } from '../protocol/bounces/parts.ts';
import { signatureNumbered } from '../protocol/dkim2/chain.ts';
import type { KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { chainOf, type Delivery, type Verification, verify } from '../protocol/dkim2/verify.ts';
import { resultMessage } from '../report/describe-verification.ts';
import type { Report } from '../report/schema.ts';
import { type Input, readStrictly } from './read-input.ts';

/** The message inside a bounce, and the time by which it had been delivered: that at which the bounce was signed. */
export async function openReturned(
  { message, draft }: Pick<Input, 'message' | 'draft'>,
  chosen: KnownDraft | undefined,
) {
  const returned = findReturned(message);
  const refusal: Refusal = { code: 'no-such-message', message: 'This is not a bounce that returns a message.' };
  if (!returned) return refusal;
  const input = await readStrictly(returned.bytes, chosen);
  if ('code' in input) return refusal;
  return { kind: returned.kind, input, time: signatureNumbered(chainOf(message, draft), 1)?.time ?? null };
}

/** Verifies the returned message as a chain of its own. */
export async function describeBounce(
  input: Input,
  delivery: Delivery,
  outer: Verification,
  chosen: KnownDraft | undefined,
): Promise<Report['bounce']> {
  const opened = await openReturned(input, chosen);
  if ('code' in opened) return null;
  const { message, received, draft } = opened.input;
  const inner = await verify({ ...delivery, message, received, now: opened.time ?? delivery.now, envelope: {} }, draft);
  const vouched = outer.signatures[0]?.state === 'pass' && inner.signatures.at(-1)?.state === 'pass';
  return {
    returned: opened.kind,
    result: inner.result,
    message: resultMessage(inner),
    instances: inner.instances.map(({ instance, header, body }) => ({ m: instance.number, header, body })),
    signatures: inner.signatures.map(({ signature, state }) => ({ i: signature.number, signature: state })),
    checks: [
      ...checkBounce(outer.chain, inner.chain, vouched),
      ...bounceFormFaults(input.message).map((detail) => ({ label: 'Form', state: 'fail' as const, detail })),
    ],
  };
}

/** The verdict is about the bounce's own signatures, and must not be taken for a word on what it returns. */
export function bounceNotices(bounce: Report['bounce']): Notice[] {
  const faults = [
    ...(bounce?.checks.filter(({ state }) => state === 'fail').map(({ detail }) => detail) ?? []),
    ...(bounce?.result === 'fail' || bounce?.result === 'permerror'
      ? [`What it returns does not verify: ${bounce.message}.`]
      : []),
  ];
  if (!faults.length) return [];
  const advice = 'Do not rely on this bounce: the result covers only its own signatures.';
  return [warning('bounce-unsound', [advice, ...faults].join(' '))];
}
