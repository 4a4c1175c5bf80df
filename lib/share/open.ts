import { fileToText } from '../base/decode-text.ts';
import { LIMITS } from '../base/limits.ts';
import type { Case } from './case.ts';
import { isCaseFile, readCaseFile } from './case-file.ts';
import { isLink, readLink, startsAsLink } from './link.ts';

/** The case in a link or a case file; null for anything else, such as mail. Throws `CaseError` for a damaged one. */
export function openCase(bytes: Uint8Array): Case | null {
  const start = fileToText(bytes.subarray(0, 4096));
  const link = startsAsLink(start) && bytes.length <= LIMITS.linkCharacters * 4 ? fileToText(bytes) : '';
  if (isLink(link)) return readLink(link);
  const text = /^\s*\{/.test(start) ? fileToText(bytes) : '';
  return isCaseFile(text) ? readCaseFile(text) : null;
}
