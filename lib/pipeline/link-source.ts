import type { InputPart } from '../intake/history.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import type { ChosenMessage } from './choose-message.ts';
import type { Analysis } from './evidence.ts';

/**
 * What a link should hold. A paste goes in as it is, so that the receiver sees the same repairs and warnings.
 * A container or an outer message stays out, since it may hold passwords or other mail.
 */
export function linkSource(
  given: InputPart,
  { input, envelope, deliveryTime }: ChosenMessage,
  inForce: AnalyzeOptions,
): Analysis['source'] {
  // A link holds no mailbox, so it keeps the time that the mailbox gave.
  const isFromMailbox = deliveryTime.source === input.history.arrival?.source;
  const options = isFromMailbox ? { ...inForce, now: deliveryTime.seconds } : inForce;
  const { steps, doubt } = input.history;
  const mayBeDamaged = doubt ? true : undefined;
  const isContained = steps.some(({ readAs, form }) => readAs === 'container' && form !== 'link');
  if (!isContained && !options.attached) return { bytes: given.bytes, options, mayBeDamaged };

  // If the line endings were repaired with a warning, the link keeps the container, or its receiver would not be warned.
  const warnsOfLineEndings = input.notices.some(({ code, level }) => code === 'line-endings' && level === 'warning');
  if (warnsOfLineEndings && !options.attached) return { bytes: given.bytes, options, mayBeDamaged };

  // The link holds the inner message itself. It must not be opened again, and keeps the time that it was checked at.
  const now = deliveryTime.source === 'clock' ? undefined : deliveryTime.seconds;
  const inner = options.attached || options.returned ? { now, attached: undefined, returned: undefined } : {};
  // `strict` would take a missing body for an empty one.
  const strict = !input.notices.some(({ code }) => code === 'headers-only' || code === 'fragment');
  return { bytes: input.message.bytes, options: { ...options, ...envelope, ...inner, strict }, mayBeDamaged };
}
