import { bytesToOctets } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { quoted } from '../base/words.ts';
import { findAttached } from '../mail/attached.ts';
import type { Message } from '../mail/message.ts';
import { info, type Notice, warning } from '../mail/notice.ts';
import { isChainField } from '../protocol/dkim2/drafts/index.ts';
import { hasStrayEndingInHeader } from './pastes/characters.ts';

const UNREPAIRED_ENDINGS = warning(
  'line-endings',
  'Header lines end in a bare LF or CR, and were read strictly, so they run together as one field. If a program saved the message that way, its signer is not at fault: open it as a file of its own, without strict reading.',
);
const TEXT_BEFORE_SIGNATURE = /^.{0,200}?(?:[^\w\s-]|\b\d+-)(?:dkim2?-signature|message-instance): *\w+=/i;
const SIGNATURE_INSIDE_LINE = warning(
  'malformed-line',
  'The first line has other text before a signature field, so that field was not read. If a program printed that text, remove it, or open the .eml file.',
);
const SIGNED_TEXT = info(
  'signed-message-in-body',
  'The body quotes a DKIM2 signature, which was not checked. To check the quoted message, ask for it as a file, or forwarded as an attachment.',
);

/** What is odd about a message, and may be why the user does not get the result that they expect. */
export function oddities(message: Message): Notice[] {
  const { fields, body } = message;
  const notices = hasStrayEndingInHeader(message) ? [UNREPAIRED_ENDINGS] : [];
  if (TEXT_BEFORE_SIGNATURE.test(fields[0]?.raw ?? '')) notices.push(SIGNATURE_INSIDE_LINE);
  const stray = fields.find(({ key }) => !key);
  if (stray) {
    const line = quoted(visibleOctets(stray.raw.slice(0, 120)));
    const causes = 'A fold may have lost its indent, or the empty line before the body may be missing.';
    notices.push(
      warning(
        'malformed-line',
        `The header has a line that is not a field, ${line}, and it is hashed as it stands. ${causes}`,
      ),
    );
  }
  const quotesSignature =
    !fields.some(isChainField) &&
    /^(?:> ?){0,40}DKIM2-Signature:/im.test(bytesToOctets(body.bytes.subarray(0, 16_384)));
  if (quotesSignature && !findAttached(message).length) notices.push(SIGNED_TEXT);
  return notices;
}
