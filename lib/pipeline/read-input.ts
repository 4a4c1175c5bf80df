// From the input to the message that is checked.
import { count } from '../base/words.ts';
import { chooseReading } from '../intake/choose-reading.ts';
import { type History, type InputPart, NO_HISTORY } from '../intake/history.ts';
import { leftOutWarnings } from '../intake/left-out/warnings.ts';
import { type ListedMessage, listMessages } from '../intake/list-messages.ts';
import { whatWasGiven } from '../intake/missing-parts.ts';
import { oddities } from '../intake/oddities.ts';
import type { Refusal } from '../intake/refusal.ts';
import type { Message } from '../mail/message.ts';
import { info, type Notice, warning } from '../mail/notice.ts';
import { chosenDraft, detectDraft, type KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { withLinkOptions } from './link-settings.ts';

/** A message that is ready to be checked. */
export interface PreparedMessage {
  message: Message;
  draft: KnownDraft;
  /** Its header and body. Either is marked as unknown if it was not given. */
  received: Content;
  history: History;
  notices: Notice[];
}

/** `isExact`: the octets are known to be the whole message, so a missing body is an empty one. */
export async function prepareMessage(
  message: Message,
  history: History,
  chosen: KnownDraft | undefined,
  isExact: boolean,
): Promise<PreparedMessage> {
  const draft = chosen ?? detectDraft(message.fields);
  const given = await whatWasGiven(message, draft, isExact);
  const notices = [
    ...leftOutWarnings(history, message, draft),
    ...history.notices,
    ...given.notices,
    ...oddities(message),
  ];
  return { message, draft, history, received: given.received, notices };
}

/** Every message in the input. */
export const findMessages = (input: InputPart, options: AnalyzeOptions): Promise<ListedMessage[]> =>
  listMessages(input, ({ link }) => Boolean(withLinkOptions(options, link).strict));

/** One message of the input, with the notice that there are others, if there are. */
export interface PickedMessage extends ListedMessage {
  messageCount: number;
  notices: Notice[];
}

/** Adds the notice about the input's other messages. `picked` is undefined when `messageIndex` is past the last. */
export function describePick(
  picked: ListedMessage | undefined,
  messageCount: number,
  { messageIndex }: AnalyzeOptions,
  inputName = 'the input',
): PickedMessage | Refusal {
  const number = (messageIndex ?? 0) + 1;
  if (!picked)
    return {
      code: 'no-such-message',
      message: `There is no message ${number}: ${inputName} holds ${count(messageCount, 'message')}.`,
    };
  if (messageCount === 1) return { ...picked, messageCount, notices: [] };
  // Whoever did not pick one may not know that there are others.
  const notice = messageIndex === undefined ? warning : info;
  const text = `This is message ${number} of ${messageCount} in the input. The result says nothing about the others.`;
  return { ...picked, messageCount, notices: [notice('other-messages', text)] };
}

/** The message that `messageIndex` asks for. */
export async function pickMessage(input: InputPart, options: AnalyzeOptions): Promise<PickedMessage | Refusal> {
  const messages = await findMessages(input, options);
  return describePick(messages[options.messageIndex ?? 0], messages.length, options);
}

export async function readPicked(
  { unwrapped, notices }: PickedMessage,
  options: AnalyzeOptions,
): Promise<PreparedMessage | Refusal> {
  if (unwrapped.kind === 'refused') return unwrapped.refusal;
  const { draft, strict = false } = withLinkOptions(options, unwrapped.history.link);
  const chosen = chosenDraft({ draft });
  const { message, history } = await chooseReading(unwrapped, chosen);
  const input = await prepareMessage(message, history, chosen, strict);
  return { ...input, notices: [...notices, ...input.notices] };
}

/** Reads input that has to be a single message, such as the sender's copy or a message to sign. */
export async function readOneMessage(bytes: Uint8Array): Promise<PreparedMessage | Refusal> {
  const picked = await pickMessage({ name: '', bytes, history: NO_HISTORY }, {});
  if ('code' in picked) return picked;
  if (picked.messageCount > 1)
    return { code: 'no-such-message', message: `This holds ${picked.messageCount} messages. Give one at a time.` };
  return readPicked(picked, {});
}
