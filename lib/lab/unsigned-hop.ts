import { joinBytes, sameBytes } from '../base/octets.ts';
import { linesToBody } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import { parseMessage } from '../mail/message.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { canonicalHeader, hashedFields, STANDARD_HEADER_FORM } from '../protocol/dkim2/header-form.ts';

export const NO_HASHED_CHANGE = 'This hop changes nothing that DKIM2 hashes in this message.';

export type HashedPart = 'header' | 'body';

function hashedInput(message: Uint8Array) {
  const { fields, body } = parseMessage(message);
  return {
    header: canonicalHeader(hashedFields(fields, CURRENT_DRAFT.ignored), STANDARD_HEADER_FORM),
    body: joinBytes(canonicalBody(linesToBody(body), 'simple')),
  };
}

/** The hashes of `received` that a hop breaks when it sends `sent` without signing. */
export function changedParts(received: Uint8Array, sent: Uint8Array): HashedPart[] {
  const [before, after] = [hashedInput(received), hashedInput(sent)];
  const parts: HashedPart[] = [];
  if (before.header !== after.header) parts.push('header');
  if (!sameBytes(before.body, after.body)) parts.push('body');
  return parts;
}
