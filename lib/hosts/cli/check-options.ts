// The flags of the commands that check a message.

import { LIMITS } from '../../base/limits.ts';
import { toALabels } from '../../mail/domain.ts';
import { envelopeFault } from '../../mail/envelope.ts';
import { DRAFT_IDS } from '../../protocol/dkim2/drafts/ids.ts';
import type { AnalyzeOptions } from '../../protocol/options.ts';
import { oneOf, type readArguments, readTime } from './arguments.ts';

export const CHECK_OPTIONS = {
  json: { type: 'boolean' },
  keys: { type: 'string', multiple: true },
  offline: { type: 'boolean' },
  live: { type: 'boolean' },
  now: { type: 'string' },
  'mail-from': { type: 'string' },
  'rcpt-to': { type: 'string', multiple: true },
  draft: { type: 'string' },
  'trust-null': { type: 'string', multiple: true },
  message: { type: 'string' },
  returned: { type: 'boolean' },
  attached: { type: 'string' },
  strict: { type: 'boolean' },
  sent: { type: 'string' },
  effort: { type: 'string' },
} as const;

export type CheckValues = ReturnType<typeof readArguments<typeof CHECK_OPTIONS>>['values'];

function readCount(flag: string, text: string | undefined, most?: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= (most ?? Number.MAX_SAFE_INTEGER)) return Number(text);
  throw new Error(`${flag} must be a number from 1${most ? ` to ${most}` : ''}, not “${text}”.`);
}

/** Only the options that were set, so that they can be laid over others. */
export function readOptions(values: CheckValues): AnalyzeOptions {
  const { now, returned, strict, live, 'mail-from': mailFrom, 'rcpt-to': rcptTo, 'trust-null': trustNull } = values;
  const notDomain = trustNull?.find((domain) => !toALabels(domain.replace(/\.$/, '')));
  if (notDomain !== undefined) throw new Error(`--trust-null takes a domain, not “${notDomain}”.`);
  const fault = envelopeFault({ mailFrom, rcptTo });
  if (fault) throw new Error(fault);
  const messageNumber = readCount('--message', values.message);
  const options: AnalyzeOptions = {
    mailFrom,
    rcptTo,
    trustNull,
    returned,
    strict,
    live,
    draft: values.draft === undefined ? undefined : oneOf('--draft', values.draft, DRAFT_IDS),
    now: now === undefined ? undefined : readTime('--now', now),
    messageIndex: messageNumber && messageNumber - 1,
    attached: readCount('--attached', values.attached),
    effort: readCount('--effort', values.effort, LIMITS.effort),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
