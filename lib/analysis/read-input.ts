// From input to the message that is checked, and to what is known to be missing from it.

import { LIMITS } from '../base/limits.ts';
import { memo } from '../base/memo.ts';
import { bytesToOctets, CR, LF } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { strip } from '../base/whitespace.ts';
import { quoted } from '../base/words.ts';
import { readDkim1 } from '../dkim1/read.ts';
import { checkBody } from '../dkim1/verify.ts';
import { checkHashes } from '../dkim2/checks/hashes.ts';
import { detectDraft, isChainField, type KnownDraft } from '../dkim2/drafts/index.ts';
import type { Content, Unknown } from '../dkim2/revisions.ts';
import { chainOf } from '../dkim2/verify.ts';
import { linesToBody } from '../mail/body.ts';
import { type Intake, intake, type Reading } from '../mail/intake/intake.ts';
import type { Refusal } from '../mail/intake/refusal.ts';
import { indexLines } from '../mail/lines.ts';
import { fieldsNamed, type Message, parseMessage } from '../mail/message.ts';
import type { Notice } from '../mail/notice.ts';

export interface Input extends Omit<Intake, 'alternatives'> {
  draft: KnownDraft;
  received: Content;
}

const wholeContent = memo(({ fields, body }: Message): Content => ({ fields, body: linesToBody(body) }));

const LONGEST_STRAY = 64;

const notGiven = (why: string): Unknown => ({ unknown: 'not-given', why });

/** Whether the header and the body are those that the last hop hashed. */
async function topHashes(message: Message, draft: KnownDraft): Promise<{ header: boolean; body: boolean }> {
  const content = wholeContent(message);
  const top = chainOf(message, draft).instances.at(-1);
  if (top) {
    const { header, body } = await checkHashes(top, content, draft);
    return { header: header === 'pass', body: body === 'pass' };
  }
  const dkim1 = fieldsNamed(message.fields, 'dkim-signature').slice(0, LIMITS.dkim1Signatures);
  const bodies = await Promise.all(dkim1.map((field) => checkBody(readDkim1(field), content)));
  return { header: true, body: bodies.some((body) => body?.matches) };
}

async function bestReading(read: Intake, chosen: KnownDraft | undefined): Promise<Reading> {
  if (!read.alternatives.length) return read;
  const matches = async ({ message }: Reading) => {
    const { header, body } = await topHashes(message, chosen ?? detectDraft(message.fields));
    return header && body;
  };
  // Only a reading under which both hashes match is preferred: a partial match proves nothing about the input.
  if (await matches(read)) return read;
  for (const alternative of read.alternatives) {
    const reading = alternative();
    if (reading.message.fields.length > 1 && (await matches(reading))) return reading;
  }
  return read;
}

function oddities({ fields, body }: Message): Notice[] {
  const notices: Notice[] = [];
  const stray = fields.find(({ key }) => !key);
  if (stray) {
    const line = quoted(visibleOctets(stray.raw.slice(0, 120)));
    notices.push({
      code: 'malformed-line',
      level: 'warning',
      message: `The header has a line that is not a field, ${line}, and it is hashed as it stands. A fold may have lost its indent, or the empty line before the body may be missing.`,
    });
  }
  if (!fields.some(isChainField) && /^(?:> ?)*DKIM2-Signature:/im.test(bytesToOctets(body.bytes.subarray(0, 16_384)))) {
    notices.push({
      code: 'signed-message-in-body',
      level: 'warning',
      message: 'The body holds a DKIM2 signature. To check that message, remove everything above its header.',
    });
  }
  return notices;
}

async function whatWasGiven(message: Message, draft: KnownDraft): Promise<{ received: Content; notices: Notice[] }> {
  const whole = wholeContent(message);
  const { bytes } = message.body;
  const bodyIsEmpty = bytes.every((octet) => octet === CR || octet === LF);
  // A stray space after pasted headers is no body, unless the signed one was that, or was empty.
  const bodyIsBlank =
    bodyIsEmpty ||
    (bytes.length <= LONGEST_STRAY &&
      !strip(bytesToOctets(bytes)) &&
      !(await topHashes({ ...message, body: indexLines(new Uint8Array()) }, draft)).body);
  if (!bodyIsBlank) return { received: whole, notices: [] };
  if (message.fields.every(isChainField)) {
    const missing = notGiven('only the DKIM2 fields were given');
    const notice =
      'Only DKIM2 fields were given. They are decoded, and signatures are checked where the fields suffice; hashes are not.';
    return {
      received: { fields: missing, body: missing },
      notices: [{ code: 'fragment', level: 'info', message: notice }],
    };
  }
  if ((await topHashes(message, draft)).body) return { received: whole, notices: [] };
  const notice = 'There is no body, so no body hash is checked. Everything that needs only the header is.';
  return {
    received: { ...whole, body: notGiven('the body was not given') },
    notices: [{ code: 'headers-only', level: 'info', message: notice }],
  };
}

/** Mail that came inside mail or over SMTP: its octets are the message. */
export async function readStrictly(bytes: Uint8Array, chosen: KnownDraft | undefined): Promise<Input | Refusal> {
  const message = parseMessage(bytes);
  const draft = chosen ?? detectDraft(message.fields);
  const { received, notices } = await whatWasGiven(message, draft);
  return { message, draft, envelope: null, messageCount: 1, received, notices: [...notices, ...oddities(message)] };
}

export async function readInput(
  bytes: Uint8Array,
  index: number,
  chosen: KnownDraft | undefined,
): Promise<Input | Refusal> {
  const read = intake(bytes, index);
  if ('code' in read) return read;
  const { message, notices } = await bestReading(read, chosen);
  const draft = chosen ?? detectDraft(message.fields);
  const given = await whatWasGiven(message, draft);
  const { envelope, messageCount } = read;
  return {
    message,
    draft,
    envelope,
    messageCount,
    received: given.received,
    notices: [...notices, ...given.notices, ...oddities(message)],
  };
}
