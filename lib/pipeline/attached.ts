// Attached messages have verdicts of their own. The outer message's says nothing about them.

import { LIMITS } from '../base/limits.ts';
import { sameBytes } from '../base/octets.ts';
import { count, listed, shorten } from '../base/words.ts';
import { NO_HISTORY } from '../intake/history.ts';
import { lacksCrlf } from '../intake/pastes/characters.ts';
import type { Refusal } from '../intake/refusal.ts';
import { type AttachedMessage, findAttached } from '../mail/attached.ts';
import { toCrlf } from '../mail/line-endings.ts';
import { type Message, parseMessage } from '../mail/message.ts';
import { info, isWarning, type Notice, warning } from '../mail/notice.ts';
import { findReturned } from '../protocol/bounces/check.ts';
import { isChainField, type KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { type Delivery, type Verification, verify } from '../protocol/dkim2/verify.ts';
import { nameMessage } from '../report/checked-message.ts';
import { resultMessage } from '../report/describe-verification.ts';
import type { Report } from '../report/schema.ts';
import { checkWarnings } from './check-warnings.ts';
import { type ChosenTime, timeWarnings } from './delivery-time.ts';
import { checkDkim1 } from './dkim1.ts';
import { type PreparedMessage, prepareMessage } from './read-input.ts';

const NAMING_OCTETS = 65_536;
const FIELD_WORK = 1024;
const SIGNATURE_WORK = 512 * 1024;
const NO_WORK_LEFT = 'Not checked: the attached messages above it reached the limit of work. Open it on its own.';
// Read strictly, its header would be one long field, and the signer would be blamed for the syntax.
const NOT_CRLF =
  'This attachment was not checked, because its lines do not end in CRLF. It was probably saved that way before it was attached, which is no fault of its signer. Attachments are never repaired: save it, and open it as a file of its own.';

/** Leaves out the message that a bounce returns, which the report has under `bounce`. */
function attachedTo(message: Message): AttachedMessage[] {
  const all = findAttached(message);
  const returned = all.length ? findReturned(message) : null;
  const index = returned ? all.findIndex((each) => sameBytes(each.message.bytes, returned.bytes)) : -1;
  return all.filter((_, at) => at !== index);
}

const isSigned = ({ message }: AttachedMessage): boolean =>
  // A header with bare LFs is parsed as one long field, so look inside each field too.
  message.fields.some((field) => isChainField(field) || /(?:^|\n)dkim2?-signature[ \t]*:/i.test(field.raw));

export function attachedWarnings(message: Message): Notice[] {
  const numbers = attachedTo(message).flatMap((attached, index) => (isSigned(attached) ? `${index + 1}` : []));
  if (!numbers.length) return [];
  const which =
    numbers.length === 1 ? `Attached message ${numbers[0]} has` : `Attached messages ${listed(numbers)} have`;
  return [warning('attached-message', `${which} separate signatures. This result is for the outer message alone.`)];
}

const readAttached = (
  { message, isHeaderOnly }: AttachedMessage,
  chosen: KnownDraft | undefined,
): Promise<PreparedMessage> =>
  prepareMessage(message, { ...NO_HISTORY, steps: [{ readAs: 'strict', form: 'attached' }] }, chosen, !isHeaderOnly);

/** `number` counts from 1. */
export async function openAttached(
  outer: PreparedMessage,
  number: number,
  chosen: KnownDraft | undefined,
): Promise<PreparedMessage | Refusal> {
  const all = attachedTo(outer.message);
  const attached = all[number - 1];
  if (!attached)
    return {
      code: 'no-such-message',
      message: `There is no attached message ${number}: this has ${count(all.length, 'attached message')}.`,
    };
  if (lacksCrlf(attached.message)) return { code: 'line-endings', message: NOT_CRLF };
  const input = await readAttached(attached, chosen);
  const opened = info(
    'attached',
    `This is attached message ${number} of ${all.length}. Its octets are checked as they are.`,
  );
  const steps = [...outer.history.steps, ...input.history.steps];
  return {
    ...input,
    history: { ...input.history, steps },
    notices: [...outer.history.notices, opened, ...input.notices],
  };
}

function describeUnchecked({ bytes }: Message): Omit<Report['attached'][number], 'number' | 'fileName'> {
  return {
    ...nameMessage(parseMessage(toCrlf(bytes.subarray(0, NAMING_OCTETS))).fields),
    result: 'permerror',
    message: 'PERMERROR: not checked, because its lines do not end in CRLF',
    dkim1: [],
    warnings: [{ code: 'line-endings', message: NOT_CRLF }],
  };
}

/** Roughly what checking a message has cost, in octets hashed. */
function workOf({ bytes, fields }: Message, { revisions, signatures }: Verification, dkim1Count: number): number {
  const values = signatures.flatMap(({ items }) => items.flat()).length + dkim1Count;
  const passes = revisions.length + dkim1Count;
  return passes * (bytes.length + FIELD_WORK * fields.length) + values * SIGNATURE_WORK;
}

export async function describeAttached(
  outer: Delivery,
  timeOf: (attached: Message) => ChosenTime,
  chosen: KnownDraft | undefined,
): Promise<Report['attached']> {
  const described: Report['attached'] = [];
  let work = 0;
  for (const [index, attached] of attachedTo(outer.message).slice(0, LIMITS.attachedMessages).entries()) {
    const place = { number: index + 1, fileName: attached.fileName && shorten(attached.fileName, 200) };
    if (lacksCrlf(attached.message)) {
      described.push({ ...place, ...describeUnchecked(attached.message) });
      continue;
    }
    if (work > LIMITS.attachedWork) {
      const name = nameMessage(attached.message.fields);
      described.push({ ...place, ...name, result: 'incomplete', message: NO_WORK_LEFT, dkim1: [], warnings: [] });
      continue;
    }
    const { message, received, draft, notices } = await readAttached(attached, chosen);
    const { deliveryTime, otherTimes } = timeOf(message);
    const delivery = {
      ...outer,
      message,
      received,
      envelope: {},
      onProgress: undefined,
      now: deliveryTime.seconds,
    };
    const [verification, dkim1] = await Promise.all([verify(delivery, draft), checkDkim1(delivery)]);
    work += workOf(message, verification, dkim1.length) * (1 + otherTimes.length);
    const checked = { delivery, verification, dkim1 };
    const ofTime = await timeWarnings(otherTimes, checked);
    const all = [...notices, ...ofTime, ...checkWarnings(checked), ...attachedWarnings(message)];
    described.push({
      ...place,
      ...nameMessage(message.fields),
      result: verification.result,
      message: resultMessage(verification),
      dkim1: dkim1.map(({ signature, result }) => ({ domain: signature.domain ?? '', result })),
      warnings: all.filter(isWarning).map(({ code, message }) => ({ code, message })),
    });
  }
  return described;
}
