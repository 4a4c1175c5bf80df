// A link or case file brings settings and keys. They are its author's word, so the user's own win, and the report warns.
import { listed } from '../base/words.ts';
import type { LinkSettings } from '../intake/history.ts';
import { type Notice, warning } from '../mail/notice.ts';
import type { KeyRing } from '../protocol/keys/ring.ts';
import { type KeyAnswer, type KeySource, notInLink, pinnedKeys, withOrigin } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

/** The options in force: the user's, and the link's wherever the user set none. */
export function withLinkOptions(own: AnalyzeOptions, link: LinkSettings | null): AnalyzeOptions {
  if (!link) return own;
  const { trustNull, ...others } = link.options;
  const set = Object.entries(own).filter(([, value]) => value !== undefined);
  // The link's clock is the moment at which it was made, and is what makes it show the same report later.
  const frozen = others.clock === undefined ? {} : { clock: others.clock };
  return { ...others, ...(own.live ? {} : { trustNull }), ...Object.fromEntries(set), ...frozen };
}

/** An error that says only that nobody gave the key. One from DNS has no such origin. */
const wasNotGiven = (answer: KeyAnswer): boolean =>
  'error' in answer && answer.origin !== undefined && answer.origin !== 'dns';

/** The user's keys come first. For the other names, a link's answers stand in for DNS unless `live` is set. */
export function keySourceFor(
  own: KeySource,
  dns: KeySource | undefined,
  link: LinkSettings | null,
  live = false,
): KeySource {
  const fallback = link && !live ? pinnedKeys(withOrigin(link.keys, link.origin), notInLink) : dns;
  if (!fallback) return own;
  return async (name) => {
    const answer = await own(name);
    return wasNotGiven(answer) ? fallback(name) : answer;
  };
}

const OPENS_RETURNED = warning(
  'link-settings',
  'The link opens the message that a bounce returns. The result says nothing about the bounce around it.',
);
const DAY = 86_400;

/**
 * With `live`, the user expects a result that rests on nothing that the link's author chose. But the link's time
 * still holds, and could make an expired signature pass. `received` is the date of the message's top Received field.
 */
export function linkTimeWarnings(link: LinkSettings | null, own: AnalyzeOptions, received: number | null): Notice[] {
  const now = link?.origin === 'link' && own.live && own.now === undefined ? link.options.now : undefined;
  if (now === undefined || received === null || Math.abs(now - received) <= DAY) return [];
  const advice = 'That is its author’s choice, not yours.';
  return [warning('link-settings', `The link sets a delivery time far from that of the top Received field. ${advice}`)];
}

export function linkWarnings(link: LinkSettings | null, own: AnalyzeOptions, { answers }: KeyRing): Notice[] {
  const warnings: Notice[] = [];
  if ([...answers.values()].some((answer) => answer?.origin === 'link'))
    warnings.push(
      warning('link-keys', 'The keys came in the link or case file, so they are the sender’s claim, not DNS’s.'),
    );
  else if (link?.origin === 'link' && link.options.returned && own.returned === undefined)
    warnings.push(OPENS_RETURNED);
  const trusted = link?.origin === 'link' && own.trustNull === undefined ? withLinkOptions(own, link).trustNull : [];
  if (trusted?.length)
    warnings.push(
      warning(
        'link-settings',
        `The link trusts ${listed(trusted)} to change the body without saying how. That is its author’s choice, not yours.`,
      ),
    );
  return warnings;
}
