import { bytesToBase64, decodeBase64 } from '../base/base64.ts';
import { CASE_VERSION, type Case, CaseError, newerVersion, parseContext } from './case.ts';

const FORMAT = 'dkim2-case';

export const CASE_EXTENSION = '.dkim2.json';

export function writeCaseFile({ input, ...context }: Case): string {
  const file = {
    format: FORMAT,
    version: CASE_VERSION,
    ...parseContext(context, 'case'),
    message: bytesToBase64(input),
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

/** `jq -S` and the like may have moved the marker away from the start. */
export const isCaseFile = (text: string): boolean => /^\s*\{/.test(text) && /"format"\s*:\s*"dkim2-case"/.test(text);

export function readCaseFile(text: string): Case {
  let file: Record<string, unknown>;
  try {
    file = JSON.parse(text);
  } catch {
    throw new CaseError('This case file is not valid JSON. It may have been cut short.');
  }
  if (file.version !== CASE_VERSION)
    throw newerVersion('case file', typeof file.version === 'number' ? file.version : 'unknown');
  const input = typeof file.message === 'string' ? decodeBase64(file.message)?.bytes : null;
  if (!input) throw new CaseError('This case file is damaged: its message is missing or is not base64.');
  return { input, ...parseContext(file, 'case file') };
}
