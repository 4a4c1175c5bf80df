import type { Message } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

/** U+FFFD is EF BF BD in UTF-8. */
function hasReplacementCharacter(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) return true;
  }
  return false;
}

/** A hash fails, and the message shows signs of having been copied as text. */
export function lostBytesWarnings(
  { bytes }: Message,
  verification: Verification,
  dkim1: readonly Dkim1Check[],
): Notice[] {
  const hashFails = [...verification.instances, ...dkim1].some(
    ({ header, body }) => header === 'fail' || body === 'fail',
  );
  if (!hashFails || !hasReplacementCharacter(bytes)) return [];
  const message =
    'The text holds U+FFFD, which stands for octets that were lost in copying. That may have caused the failure: open the .eml file instead.';
  return [warning('lost-bytes', message)];
}
