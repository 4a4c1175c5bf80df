// Decides which message is checked, and as of when: the outer one, an attached one, or the one that a bounce returns.
import type { Arrival } from '../intake/history.ts';
import type { Refusal } from '../intake/refusal.ts';
import { receivedTime } from '../mail/date.ts';
import type { Envelope } from '../mail/envelope.ts';
import type { Message } from '../mail/message.ts';
import { chosenDraft } from '../protocol/dkim2/drafts/index.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { openAttached } from './attached.ts';
import { type ChosenTime, chooseTime } from './delivery-time.ts';
import type { PreparedMessage } from './read-input.ts';
import { openReturned } from './returned.ts';

export interface ChosenMessage extends Omit<ChosenTime, 'notices'> {
  input: PreparedMessage;
  envelope: Envelope;
  /** An attached message goes by its own Received field, or else came with the message around it. */
  timeOfAttached(attached: Message): ChosenTime;
}

function arrivalOf({ fields }: Message, otherwise: Arrival | null): Arrival | null {
  const received = receivedTime(fields);
  return received ? { ...received, source: 'received' } : otherwise;
}

/** `options` include those of a link, and `userOptions` are only those that the user set. */
export async function chooseMessage(
  outer: PreparedMessage,
  options: AnalyzeOptions,
  userOptions: AnalyzeOptions,
): Promise<ChosenMessage | Refusal> {
  const draft = chosenDraft(options);
  const input = options.attached ? await openAttached(outer, options.attached, draft) : outer;
  if ('code' in input) return input;
  const { link } = outer.history;
  const arrival = arrivalOf(input.message, arrivalOf(outer.message, outer.history.arrival));
  const { notices: timeNotices, ...time } = chooseTime(userOptions, link, arrival);
  const timeOfAttached = (attached: Message) => chooseTime(userOptions, link, arrivalOf(attached, arrival));

  if (options.returned) {
    const returned = await openReturned(input, draft);
    if ('code' in returned) return returned;
    const steps = [...input.history.steps, ...returned.input.history.steps];
    const notices = [...input.history.notices, ...returned.input.notices];
    return {
      input: { ...returned.input, notices, history: { ...returned.input.history, steps } },
      ...(returned.time === null
        ? time
        : { deliveryTime: { seconds: returned.time, source: 'bounce' }, otherTimes: [] }),
      // Any envelope that was given is the bounce's own.
      envelope: {},
      timeOfAttached,
    };
  }

  // An envelope from a link or a container belongs to the outer message, so an attached one takes only the user's.
  const { mailFrom, rcptTo } = options.attached ? userOptions : options;
  const contained = input.history.envelope;
  const envelope = { mailFrom: mailFrom ?? contained?.mailFrom, rcptTo: rcptTo?.length ? rcptTo : contained?.rcptTo };
  return { input: { ...input, notices: [...input.notices, ...timeNotices] }, ...time, envelope, timeOfAttached };
}
