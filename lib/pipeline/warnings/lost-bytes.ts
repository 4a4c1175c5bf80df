import type { Message } from '../../mail/message.ts';
import type { Notice } from '../../mail/notice.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

function hasReplacementCharacter(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) return true;
  }
  return false;
}

/** The notices that depend on how the checks came out. */
export function outcomeNotices({ bytes }: Message, verification: Verification, dkim1: readonly Dkim1Check[]): Notice[] {
  const notices: Notice[] = [];
  const hashFails = [...verification.instances, ...dkim1].some(
    ({ header, body }) => header === 'fail' || body === 'fail',
  );
  if (hashFails && hasReplacementCharacter(bytes)) {
    notices.push({
      code: 'lost-bytes',
      level: 'warning',
      message:
        'The text holds U+FFFD, which stands for octets that were lost in copying. The failure may be the paste’s: open the .eml file instead.',
    });
  }
  return notices;
}
