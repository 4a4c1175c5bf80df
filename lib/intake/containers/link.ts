import { type Octets, octetsToText } from '../../base/octets.ts';
import { CaseError } from '../../share/case.ts';
import { isCaseFile } from '../../share/case-file.ts';
import { openCase } from '../../share/open.ts';
import { omittedJson } from '../left-out/json.ts';
import type { Omission } from '../left-out/omission.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { findJson, parseJson } from './json-parse.ts';
import { descendants, type JsonNode } from './json-tree.ts';

// A link counts only if the input is nothing but the link. A case file is a document, and may be in any wrapper.
const MAY_HOLD_A_LINK = new Set(['byte-order-mark', 'gzip', 'zip', 'code-fence']);
// A few words may follow the link's checksum.
const AFTER_LINK = /\.[0-9a-f]{8}(?<words>[^\n]{0,400})\s*$/;
const CASE_MEMBER = /^(?:options|keys|view|message)$/;

const MAY_BE_DAMAGED =
  'The link says that its message came from a copy that may have lost text, such as a log that was cut short. That may have caused the failure: ask for the .eml file.';

/** Whether a parsed JSON value is a case file, or the text of one. */
export function isCase(value: unknown): boolean {
  if (typeof value === 'string') return isCaseFile(value);
  const format = typeof value === 'object' && value !== null && 'format' in value && value.format;
  return typeof format === 'string' && isCaseFile(JSON.stringify({ format }));
}

/** Members that the format does not have are left out, as in any other JSON. */
function unknownMembers(caseFile: Octets): Omission[] {
  // The message is taken out first, so that it is not parsed twice.
  const value = parseJson(octetsToText(caseFile.replace(/(?<="message": ?")[^"\\]+(?=")/, '')));
  const isOwn = ({ key, parent }: JsonNode) => parent?.parent === null && CASE_MEMBER.test(key);
  return omittedJson(descendants({ key: '', value, parent: null }, isOwn).filter((node) => !isOwn(node)));
}

/** A permalink or a case file. */
export function readLinkOrCaseFile(wrapped: Wrapped): Unwrapped | null {
  const { bytes, head, history } = wrapped;
  const isJson = /^\s*\{/.test(head);
  const isAlone = !history.omissions.length && history.steps.every(({ form }) => MAY_HOLD_A_LINK.has(form));
  if (history.link || !(isJson || isAlone)) return null;
  try {
    const opened = openCase(bytes);
    if (!opened) return null;
    const { input, mayBeDamaged, ...settings } = opened;
    const doubt = mayBeDamaged ? MAY_BE_DAMAGED : undefined;
    const around = isJson
      ? { omissions: unknownMembers(wrapped.text) }
      : { leftOut: AFTER_LINK.exec(wrapped.text.trimEnd().slice(-500))?.groups?.words };
    return { ...around, bytes: input, notices: [], doubt, link: { ...settings, origin: 'link' } };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    // With text after it, or inside other JSON, a case file is first taken out by the reader of JSON.
    const json = isJson ? findJson(wrapped) : null;
    if (json && (json.leftOut.trim() || !isCase(json.value))) return null;
    throw new Refused('damaged-container', error.message);
  }
}
