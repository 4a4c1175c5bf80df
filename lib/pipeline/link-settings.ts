// A link or case file brings settings and keys. Its author could have chosen anything, so the user's own settings and
// keys win, and the report warns when it relies on the link's.
import { listed } from '../base/words.ts';
import type { LinkSettings } from '../intake/history.ts';
import { type Notice, warning } from '../mail/notice.ts';
import type { KeyRing } from '../protocol/keys/ring.ts';
import { type KeyAnswer, type KeySource, notInLink, pinnedKeys, withOrigin } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

/** The options in force: the user's, and the link's wherever the user set none. */
export function withLinkOptions(userOptions: AnalyzeOptions, link: LinkSettings | null): AnalyzeOptions {
  if (!link) return userOptions;
  const { trustNull, ...others } = link.options;
  const userSettings = Object.entries(userOptions).filter(([, value]) => value !== undefined);
  // The link's clock wins even over the user's. It is when the link was made, and keeps the report the same later.
  const linkClock = others.clock === undefined ? {} : { clock: others.clock };
  return { ...others, ...(userOptions.live ? {} : { trustNull }), ...Object.fromEntries(userSettings), ...linkClock };
}

/** True for the "not given" error of `givenKeys`. An error from DNS has the origin `dns`, or none. */
const wasNotGiven = (answer: KeyAnswer): boolean =>
  'error' in answer && answer.origin !== undefined && answer.origin !== 'dns';

/** The user's keys come first. For the other names, a link's answers stand in for DNS unless `live` is set. */
export function keySourceFor(
  userKeys: KeySource,
  dns: KeySource | undefined,
  link: LinkSettings | null,
  live = false,
): KeySource {
  const fallback = link && !live ? pinnedKeys(withOrigin(link.keys, link.origin), notInLink) : dns;
  if (!fallback) return userKeys;
  return async (name) => {
    const answer = await userKeys(name);
    return wasNotGiven(answer) ? fallback(name) : answer;
  };
}

const OPENS_RETURNED = warning(
  'link-settings',
  'The link opens the message that a bounce returns. The result says nothing about the bounce around it.',
);
const USES_LINK_KEYS = warning(
  'link-keys',
  'The keys came in the link or case file, so they are the sender’s claim, not DNS’s.',
);
const AUTHORS_CHOICE = 'That is its author’s choice, not yours.';

export function linkWarnings(link: LinkSettings | null, userOptions: AnalyzeOptions, { answers }: KeyRing): Notice[] {
  const usesLinkKeys = [...answers.values()].some((answer) => answer?.origin === 'link');
  const warnings = usesLinkKeys ? [USES_LINK_KEYS] : [];
  // The built-in examples and the lab's messages are links too, but their settings come from this project.
  if (link?.origin !== 'link') return warnings;
  if (!usesLinkKeys && link.options.returned && userOptions.returned === undefined) warnings.push(OPENS_RETURNED);
  const trusted = userOptions.trustNull === undefined ? withLinkOptions(userOptions, link).trustNull : [];
  if (trusted?.length) {
    const message = `The link trusts ${listed(trusted)} to change the body without saying how. ${AUTHORS_CHOICE}`;
    warnings.push(warning('link-settings', message));
  }
  return warnings;
}
