import { octetsToBytes } from '../../base/octets.ts';
import { info } from '../../mail/notice.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';

/** A first and a last line: Python's debugging SMTP servers, armour as in PEM, and the `script` command. */
const BANNERS: [RegExp, RegExp][] = [
  [/^-{3,40} ?(?:MESSAGE FOLLOWS|BEGIN [\w ]{1,40}) ?-{3,40}\r{0,8}\n/i, /\n-{3,40} ?END [\w ]{1,40}-{3,40}\s*$/i],
  [/^Script started on .{1,999}\r{0,8}\n/, /\nScript done on .{1,99}\s*$/],
];
const LONGEST_LAST_LINE = 200;

export function readBanners(wrapped: Wrapped): Unwrapped | null {
  for (const [opening, closing] of BANNERS) {
    const first = opening.exec(wrapped.head)?.[0];
    const last = first && closing.exec(wrapped.text.slice(-LONGEST_LAST_LINE))?.[0].slice(1);
    if (!first || !last) continue;
    const inside = wrapped.text.slice(first.length, -last.length);
    // `script` puts an LF of its own before its last line.
    const bytes = octetsToBytes(inside.endsWith('\r\n\n') ? inside.slice(0, -1) : inside);
    const notices = [info('leading-text', 'Left out: the lines that mark the start and the end of the message.')];
    return { bytes, notices, leftOut: first + last };
  }
  return null;
}
