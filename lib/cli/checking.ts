// What the commands that check a message share: their keys, and how they get from an argument to a report.
import { type Analysis, analyzePicked, runAnalysis } from '../analysis/analysis.ts';
import type { AnalyzeOptions } from '../analysis/options.ts';
import type { Picked } from '../analysis/read-input.ts';
import { readOneMessage } from '../analysis/read-input.ts';
import { fileToText } from '../base/decode-text.ts';
import { textToBytes } from '../base/octets.ts';
import { errorText } from '../base/words.ts';
import { cachedSource } from '../keys/cache.ts';
import { parseKeyFile, recordsFor } from '../keys/key-file.ts';
import { type KeySource, offline } from '../keys/source.ts';
import { startsAsLink } from '../share/link.ts';
import { type CheckValues, readOptions } from './check-options.ts';
import { readOctets } from './files.ts';

export { CHECK_OPTIONS } from './check-options.ts';

/** A file, standard input or a link, as an argument named it. */
export interface CliInput {
  name: string;
  input: Uint8Array;
  /** Options for this input alone. The flags win over them. */
  options?: AnalyzeOptions;
}

export const isAddress = (argument: string): boolean => /^(?:<?https?:\/\/|#v\d|v\d+\.\d+\.[\w-]{40})/.test(argument);

export async function readSubject(argument: string): Promise<CliInput> {
  if (!isAddress(argument)) return { name: argument, input: await readOctets(argument) };
  if (!startsAsLink(argument))
    throw new Error('This address holds no message: the part after “#” is missing. Put the link in quotes.');
  return { name: 'link', input: textToBytes(argument) };
}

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

/** Reads the options and the keys once, for any number of messages. */
export async function readSettings(values: CheckValues) {
  const options = readOptions(values);
  if (values.sent !== undefined) options.sent = await readSent(values.sent);
  const keys = await readKeyFiles(values.keys ?? []);
  const dns = values.offline
    ? offline
    : cachedSource((await import('../server/dns.ts')).dnsSource(), { answer: 300_000, failure: 30_000 });
  return { options, keys, dns };
}

export type Settings = Awaited<ReturnType<typeof readSettings>>;

export const checkPicked = (picked: Picked, { options, keys, dns }: Settings): Promise<Analysis> =>
  analyzePicked(picked, options, keys, { dns });

export async function openChecker(values: CheckValues): Promise<(input: CliInput) => Promise<Analysis>> {
  const { options, keys, dns } = await readSettings(values);
  return (given) => runAnalysis(given.input, { ...given.options, ...options }, keys, { dns });
}

/** Checks the one message that a command works on. Input that is not mail ends the command. */
export async function checkOne(values: CheckValues, input: CliInput): Promise<Analysis> {
  const checked = await (await openChecker(values))(input);
  const { refusal, messageCount } = checked.report;
  if (messageCount > 1 && !values.message)
    throw new Error(`The input holds ${messageCount} messages. Pick one with --message N.`);
  if (refusal) throw new Error(refusal.message);
  return checked;
}
