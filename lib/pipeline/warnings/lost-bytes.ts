import { bytesToOctets } from '../../base/octets.ts';
import type { Message } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import type { Dkim1Fault } from '../../protocol/dkim1/faults.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import type { ProblemCode } from '../../protocol/dkim2/problems.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import type { PreparedMessage } from '../read-input.ts';

const SAMPLE = 65_536;
/** The problems of DKIM2, and then of DKIM1, that a copy can cause before any hash is compared. */
const UNREADABLE = new Set<ProblemCode | Dkim1Fault['code']>([
  'instance-syntax',
  'instance-tag-missing',
  'signature-syntax',
  'signature-tag-missing',
  'tag-list',
  'tag-missing',
  'version',
  'base64',
]);
const SIGNS_OF_A_TERMINAL: [RegExp, string][] = [
  [/\x1b\[[\d;]*m/, 'a terminal’s colour codes'],
  [/M-[B-t]M-|\n\^I/, '“M-” or “^I”, as “cat -v” and “cat -T” show other octets'],
];
const ENCODED_SIGNATURE = /^(?:dkim2?-signature|message-instance): *\w+=3D/i;

/** U+FFFD is EF BF BD in UTF-8. */
function hasReplacementCharacter(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) return true;
  }
  return false;
}

function signOfCopying({ bytes, fields }: Message): string | undefined {
  if (fields.some(({ raw }) => ENCODED_SIGNATURE.test(raw)))
    return '“=3D” for “=”, as in the quoted-printable body of another message';
  if (hasReplacementCharacter(bytes)) return 'U+FFFD, which stands for octets that were lost in copying';
  const start = bytesToOctets(bytes.subarray(0, SAMPLE));
  return SIGNS_OF_A_TERMINAL.find(([pattern]) => pattern.test(start))?.[1];
}

/** The check fails, and the message may have lost text in its wrapper, or shows signs of having been copied as text. */
export function lostBytesWarnings(
  { message, history }: PreparedMessage,
  verification: Verification,
  dkim1: readonly Dkim1Check[],
): Notice[] {
  const hashFails = [...verification.instances, ...dkim1].some(
    ({ header, body }) => header === 'fail' || body === 'fail',
  );
  // A cut in the header may have taken the hashes away too.
  const endsInHeader = !message.body.bytes.length && ['permerror', 'none'].includes(verification.result);
  const isUnreadable = [...verification.problems, ...dkim1.flatMap(({ faults }) => faults)].some(({ code }) =>
    UNREADABLE.has(code),
  );
  if (history.doubt && (hashFails || endsInHeader)) return [warning('lost-bytes', history.doubt)];
  const sign = (hashFails || isUnreadable) && signOfCopying(message);
  if (!sign) return [];
  return [
    warning('lost-bytes', `The text holds ${sign}. That may have caused the failure: open the .eml file instead.`),
  ];
}
