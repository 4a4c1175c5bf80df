// What the commands that check a message share: their keys, and how they get from an argument to a report.

import { fileToText } from '../../base/decode-text.ts';
import { errorText } from '../../base/words.ts';
import type { ListedMessage } from '../../intake/list-messages.ts';
import type { Analysis } from '../../pipeline/evidence.ts';
import { describePick, type PickedMessage, readOneMessage } from '../../pipeline/read-input.ts';
import { analyzePicked } from '../../pipeline/run.ts';
import { cachedSource } from '../../protocol/keys/cache.ts';
import { parseKeyFile, recordsFor } from '../../protocol/keys/key-file.ts';
import { type KeySource, offline } from '../../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../../protocol/options.ts';
import { type CheckValues, readOptions } from './check-options.ts';
import { readOctets } from './files.ts';
import { messagesIn, nameOf, readPieces } from './input.ts';

async function readKeyFiles(paths: readonly string[]): Promise<KeySource> {
  const files = await Promise.all(
    paths.map(async (path) => {
      const text = fileToText(await readOctets(path));
      try {
        return parseKeyFile(text);
      } catch (error) {
        throw new Error(`--keys ${path}: ${errorText(error)}`);
      }
    }),
  );
  return async (name) => {
    const records = files.map((file) => recordsFor(file, name)).findLast(Boolean);
    return records ? { records, origin: 'given' } : offline(name);
  };
}

async function readSent(path: string): Promise<Uint8Array> {
  const bytes = await readOctets(path);
  const read = await readOneMessage(bytes);
  if ('code' in read) throw new Error(`--sent ${path}: ${read.message}`);
  return bytes;
}

export interface CheckSettings {
  options: AnalyzeOptions;
  /** The keys of `--keys`. */
  keys: KeySource;
  dns: KeySource;
}

/** Reads the options and the keys once, for any number of messages. */
export async function readSettings(values: CheckValues): Promise<CheckSettings> {
  const options = readOptions(values);
  if (values.sent !== undefined) options.sent = await readSent(values.sent);
  const keys = await readKeyFiles(values.keys ?? []);
  if (values.offline) return { options, keys, dns: offline };
  const { dnsSource } = await import('../server/dns.ts');
  return { options, keys, dns: cachedSource(dnsSource(), { answer: 300_000, failure: 30_000 }) };
}

export const checkPicked = (picked: PickedMessage, { options, keys, dns }: CheckSettings): Promise<Analysis> =>
  analyzePicked(picked, options, keys, { dns });

/** The message that `--message` asks for, or the first. The others are only counted, so an mbox may be of any size. */
export async function pickFrom(argument: string, options: AnalyzeOptions): Promise<PickedMessage> {
  let found: ListedMessage | undefined;
  let messageCount = 0;
  for await (const piece of readPieces(argument, options)) {
    const messages = await messagesIn(piece, options);
    found ??= messages[(options.messageIndex ?? 0) - messageCount];
    messageCount += messages.length;
  }
  const picked = describePick(found, messageCount, options, argument === '-' ? undefined : nameOf(argument));
  if ('code' in picked) throw new Error(picked.message);
  return picked;
}

/** Checks the one message that a command works on. Input that is not mail ends the command. */
export async function checkOne(values: CheckValues, argument: string): Promise<Analysis> {
  const settings = await readSettings(values);
  const picked = await pickFrom(argument, settings.options);
  if (picked.messageCount > 1 && !values.message)
    throw new Error(`The input holds ${picked.messageCount} messages. Pick one with --message N.`);
  const checked = await checkPicked(picked, settings);
  if (checked.report.refusal) throw new Error(checked.report.refusal.message);
  return checked;
}
