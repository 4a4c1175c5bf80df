import { type ParseArgsConfig, parseArgs } from 'node:util';
import { errorText } from '../../base/words.ts';
import { parseTime, timeFault } from '../../mail/date.ts';

/** `parseArgs`, with its errors cut to their first sentence. */
export function readArguments<Options extends NonNullable<ParseArgsConfig['options']>>(
  args: string[],
  options: Options,
) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new Error(`${errorText(error).split(/\.\s/, 1)[0]}. See dkim2-debugger --help.`);
  }
}

export function readTime(option: string, text: string): number {
  const seconds = parseTime(text);
  if (seconds === null) throw new Error(`${option} ${text}: ${timeFault(text)}`);
  return seconds;
}

/** The address of the page that permalinks point to. */
export function readBaseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new Error(`--base must be an address such as https://dkim2.example/, not “${text}”.`);
}

export function readPort(option: string, text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new Error(`${option} must be a number up to 65535, not “${text}”.`);
}

/** The one input of a command that takes one. */
export function onlyInput(positionals: readonly string[]): string {
  if (positionals.length > 1) throw new Error('This command takes one file.');
  if (!positionals.length && process.stdin.isTTY)
    throw new Error('Give a file, or pipe a message in. See dkim2-debugger --help.');
  return positionals[0] ?? '-';
}

export function oneOf<Name extends string>(option: string, text: string, names: readonly Name[]): Name {
  const found = names.find((name) => name === text);
  if (found === undefined) throw new Error(`${option} must be one of ${names.join(', ')}, not “${text}”.`);
  return found;
}
