import type { InputPart } from '../intake/history.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import type { Chosen } from './choose-message.ts';
import type { Analysis } from './evidence.ts';

/**
 * What a link should hold. A paste goes in as it is, so that the receiver sees the same repairs and warnings.
 * A container or an outer message stays out, since it may hold passwords or other mail.
 */
export function linkSource(
  given: InputPart,
  { input, envelope, deliveryTime }: Chosen,
  options: AnalyzeOptions,
): Analysis['source'] {
  const { steps } = input.history;
  const isContained = steps.some(({ readAs, form }) => readAs === 'container' && form !== 'link');
  if (!isContained && !options.attached) return { bytes: given.bytes, options };

  // With the repaired octets, the warning that the repair earned would be lost.
  const keepsItsWrapper =
    !options.attached && input.notices.some(({ code, level }) => code === 'line-endings' && level === 'warning');
  if (keepsItsWrapper) return { bytes: given.bytes, options };
  const now = deliveryTime.source === 'clock' ? undefined : deliveryTime.seconds;
  const inner = options.attached || options.returned ? { now, attached: undefined, returned: undefined } : {};
  // Without a body it is not read strictly, which would take the body to be empty.
  const strict = !input.notices.some(({ code }) => code === 'headers-only' || code === 'fragment');
  return { bytes: input.message.bytes, options: { ...options, ...envelope, ...inner, strict } };
}
