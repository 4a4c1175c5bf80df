// Nodemailer's quoted-printable. It looks at 76 octets at a time, and not at lines, so no style of the usual encoder fits it.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { escapeOctet, MUST_ESCAPE, outsideEscape, SOFT_BREAK } from './quoted-printable.ts';

const WINDOW = 76;
const LAST_THIRD = 25;

/** How much of a window without a line end goes on this line. */
function usedLength(window: Octets): number {
  const tailStart = Math.max(0, window.length - LAST_THIRD);
  const mark = window.slice(tailStart).search(/[ \t.,!?][^ \t.,!?]*$/);
  if (mark >= 0) return tailStart + mark + 1;
  const whole = window.slice(0, outsideEscape(window, window.length));
  // A last character of several octets moves to the next line, whether or not it is complete.
  return whole.replace(/(?<=.{3})(?:=[C-F].)?(?:=[89AB].){0,3}$/, '').length;
}

/** The offset of the LF at which a window is cut, or -1. A bare LF counts only in the last third. */
function lineEndIn(window: Octets, lineEnd: Octets): number {
  if (lineEnd === CRLF) return window.indexOf('\n');
  const last = window.lastIndexOf('\n');
  return last >= window.length - LAST_THIRD ? last : -1;
}

/** `lineEnd` is what the program was given: a bare LF becomes CRLF only afterwards. */
export function encodeInWindows(text: Octets, lineEnd: Octets): Octets {
  const escaped = text
    .replace(/\r?\n/g, lineEnd)
    .replace(MUST_ESCAPE, escapeOctet)
    .replace(/[ \t](?=[\r\n]|$)/g, escapeOctet);
  let encoded = '';
  for (let start = 0; start < escaped.length; ) {
    const window = escaped.slice(start, start + WINDOW);
    const isLast = start + window.length === escaped.length;
    const ending = lineEndIn(window, lineEnd);
    const isShort = isLast && window.length <= WINDOW - LAST_THIRD;
    let length = ending + 1 || (isShort ? window.length : usedLength(window));
    const needsBreak = ending < 0 && start + length < escaped.length;
    if (needsBreak && length === WINDOW) length = outsideEscape(window, WINDOW - 1);
    encoded += window.slice(0, length) + (needsBreak ? SOFT_BREAK : '');
    start += length;
  }
  return encoded.replace(/(?<!\r)\n/g, CRLF);
}
