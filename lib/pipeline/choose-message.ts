// Decides which message is checked, and as of when: the outer one, an attached one, or the one that a bounce returns.
import { clockSeconds } from '../base/clock.ts';
import type { Refusal } from '../intake/refusal.ts';
import { receivedTime } from '../mail/date.ts';
import type { Envelope } from '../mail/envelope.ts';
import { chosenDraft } from '../protocol/dkim2/drafts/index.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import type { Report } from '../report/schema.ts';
import { openAttached } from './attached.ts';
import { linkTimeWarnings } from './link-settings.ts';
import type { PreparedMessage } from './read-input.ts';
import { openReturned } from './returned.ts';

type DeliveryTime = Report['deliveryTime'];

export interface ChosenMessage {
  input: PreparedMessage;
  deliveryTime: DeliveryTime;
  envelope: Envelope;
}

export function deliveryTimeOf({ now, clock }: AnalyzeOptions, received: number | null): DeliveryTime {
  if (now !== undefined) return { seconds: now, source: 'given' };
  if (received !== null) return { seconds: received, source: 'received' };
  return { seconds: clock ?? clockSeconds(), source: 'clock' };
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
  const received = receivedTime(input.message.fields) ?? receivedTime(outer.message.fields);
  const deliveryTime = deliveryTimeOf(options, received);

  if (options.returned) {
    const returned = await openReturned(input, draft);
    if ('code' in returned) return returned;
    const steps = [...input.history.steps, ...returned.input.history.steps];
    const notices = [...input.history.notices, ...returned.input.notices];
    return {
      input: { ...returned.input, notices, history: { ...returned.input.history, steps } },
      deliveryTime: returned.time === null ? deliveryTime : { seconds: returned.time, source: 'bounce' },
      // Any envelope that was given is the bounce's own.
      envelope: {},
    };
  }

  // An envelope from a link or a container belongs to the outer message, so an attached one takes only the user's.
  const { mailFrom, rcptTo } = options.attached ? userOptions : options;
  const contained = input.history.envelope;
  const envelope = { mailFrom: mailFrom ?? contained?.mailFrom, rcptTo: rcptTo?.length ? rcptTo : contained?.rcptTo };
  const notices = [...input.notices, ...linkTimeWarnings(outer.history.link, userOptions, received)];
  return { input: { ...input, notices }, deliveryTime, envelope };
}
