// Edits that the user types. The text box omits the DKIM2 fields, because they are signed again after each edit.
import { applyPatch, structuredPatch } from 'diff';
import { bytesToOctets, CRLF, joinBytes, type Octets, octetsToBytes } from '../base/octets.ts';
import { parseField, parseMessage } from '../mail/message.ts';
import { isChainField } from '../protocol/dkim2/drafts/index.ts';
import { type Edit, editHeader } from './edit.ts';

/** The text that the user was shown, and what they made of it. */
export interface HandEdit {
  before: Octets;
  after: Octets;
}

export interface HandEditOutcome {
  /** The text that the edit now starts from. */
  base: Octets;
  result: Octets;
  /** The edit could not be carried over to a changed `base`, so its text replaced all of it. */
  replacesAll: boolean;
}

const MOST_CHANGED_LINES = 2000;

const withoutChain: Edit = editHeader((fields) => fields.filter((raw) => !isChainField(parseField(raw))));

/** Puts the DKIM2 fields of `signed` on top of `content`. */
export function withChainOf(signed: Uint8Array, content: Uint8Array): Uint8Array {
  const chain = parseMessage(signed).fields.filter(isChainField);
  return joinBytes([octetsToBytes(chain.map(({ raw }) => raw + CRLF).join('')), content]);
}

/** Replays the edit as a patch, so that it survives a change at an earlier hop. */
function carryOver({ before, after }: HandEdit, base: Octets): Octets | false {
  if (base === before) return after;
  const patch = structuredPatch('', '', before, after, '', '', { context: 1, maxEditLength: MOST_CHANGED_LINES });
  return patch ? applyPatch(base, patch, { fuzzFactor: 2, autoConvertLineEndings: false }) : false;
}

export function applyHandEdit(message: Uint8Array, edit: HandEdit | null): HandEditOutcome & { message: Uint8Array } {
  const base = bytesToOctets(withoutChain(message));
  if (!edit) return { message, base, result: base, replacesAll: false };
  const carried = carryOver(edit, base);
  const result = carried === false ? edit.after : carried;
  return { message: withChainOf(message, octetsToBytes(result)), base, result, replacesAll: carried === false };
}
