// What the commands that check a message share: their options, their input and their keys.
import { type Analysis, runAnalysis } from '../analysis/analysis.ts';
import type { AnalyzeOptions } from '../analysis/options.ts';
import { fileToText } from '../base/decode-text.ts';
import { textToBytes } from '../base/octets.ts';
import { errorText } from '../base/words.ts';
import { DRAFT_IDS } from '../dkim2/drafts/ids.ts';
import { cachedSource } from '../keys/cache.ts';
import { parseKeyFile, recordsFor } from '../keys/key-file.ts';
import { type KeySource, notInLink, offline, pinnedKeys, withOrigin } from '../keys/source.ts';
import { toALabels } from '../mail/domain.ts';
import { envelopeFault } from '../mail/envelope.ts';
import type { Case } from '../share/case.ts';
import { openCase } from '../share/open.ts';
import { oneOf, type readArguments, readTime } from './arguments.ts';
import { readOctets } from './files.ts';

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
  strict: { type: 'boolean' },
  sent: { type: 'string' },
  effort: { type: 'string' },
} as const;

export type CheckValues = ReturnType<typeof readArguments<typeof CHECK_OPTIONS>>['values'];

function readOptions(values: CheckValues): AnalyzeOptions {
  const { now, message, returned, 'mail-from': mailFrom, 'rcpt-to': rcptTo, 'trust-null': trustNull } = values;
  const draft = values.draft === undefined ? undefined : oneOf('--draft', values.draft, DRAFT_IDS);
  if (message !== undefined && !/^[1-9]\d*$/.test(message))
    throw new Error(`--message must be a number from 1, not “${message}”.`);
  const notDomain = trustNull?.find((domain) => !toALabels(domain.replace(/\.$/, '')));
  if (notDomain !== undefined) throw new Error(`--trust-null takes a domain, not “${notDomain}”.`);
  const fault = envelopeFault({ mailFrom, rcptTo });
  if (fault) throw new Error(fault);
  const time = now === undefined ? undefined : readTime('--now', now);
  const options = {
    draft,
    mailFrom,
    rcptTo,
    trustNull,
    returned,
    strict: values.strict,
    effort: values.effort === undefined ? undefined : Number(values.effort),
    now: time,
    messageIndex: message ? Number(message) - 1 : undefined,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** A message, with what its link or case file said about it if it came in one. */
export interface Subject extends Partial<Case> {
  name: string;
  input: Uint8Array;
}

export async function readSubject(argument: string): Promise<Subject> {
  const isAddress = /^(?:<?https?:\/\/|#v\d|v\d+\.\d+\.[\w-]{40})/.test(argument);
  const bytes = isAddress ? textToBytes(argument) : await readOctets(argument);
  const opened = openCase(bytes);
  if (isAddress && !opened)
    throw new Error('This address holds no message: the part after “#” is missing. Put the link in quotes.');
  return { name: isAddress ? 'link' : argument, input: bytes, ...opened };
}

export interface Checked extends Analysis {
  options: AnalyzeOptions;
}

/** Reads the options once, and returns the function that checks each message with them. */
export async function openChecker(values: CheckValues): Promise<(subject: Subject) => Promise<Checked>> {
  const chosen = readOptions(values);
  if (values.sent !== undefined) chosen.sent = await readOctets(values.sent);
  const files = await Promise.all(
    (values.keys ?? []).map(async (path) => {
      const text = fileToText(await readOctets(path));
      try {
        return parseKeyFile(text);
      } catch (error) {
        throw new Error(`--keys ${path}: ${errorText(error)}`);
      }
    }),
  );
  const dns = values.offline
    ? offline
    : cachedSource((await import('../server/dns.ts')).dnsSource(), { answer: 300_000, failure: 30_000 });

  return async ({ input, options: stored, keys }) => {
    const fallback = keys && !values.live ? pinnedKeys(withOrigin(keys, 'link'), notInLink) : dns;
    const source: KeySource = async (name) => {
      const records = files.map((file) => recordsFor(file, name)).findLast(Boolean);
      return records ? { records, origin: 'given' } : fallback(name);
    };
    const options = { ...stored, ...chosen };
    return { ...(await runAnalysis(input, options, source)), options };
  };
}

/** Checks the one message that a command works on. Input that is not mail ends the command. */
export async function checkOne(values: CheckValues, subject: Subject): Promise<Checked> {
  const checked = await (await openChecker(values))(subject);
  const { refusal, messageCount } = checked.report;
  if (refusal) throw new Error(refusal.message);
  if (messageCount > 1 && !values.message)
    throw new Error(`The input is an mbox of ${messageCount} messages. Pick one with --message N.`);
  return checked;
}
