// `trim()` and `\s` are avoided throughout: they also eat 0xA0, the last octet of UTF-8 "à".
import type { Octets, Span } from './octets.ts';

const isBlank = (code: number): boolean => code === 32 || code === 9;

/** Narrows a span past the SP, HTAB and CRLF at both of its ends. */
export function trimSpan(text: Octets, { start, end }: Span): Span {
  while (start < end) {
    if (isBlank(text.charCodeAt(start))) start++;
    else if (start + 1 < end && text.startsWith('\r\n', start)) start += 2;
    else break;
  }
  while (start < end) {
    if (isBlank(text.charCodeAt(end - 1))) end--;
    else if (start + 1 < end && text.startsWith('\r\n', end - 2)) end -= 2;
    else break;
  }
  return { start, end };
}

export function trim(text: Octets): Octets {
  const { start, end } = trimSpan(text, { start: 0, end: text.length });
  return text.slice(start, end);
}

export const unfold = (text: Octets): Octets => text.replaceAll('\r\n', '');

/** Unfolds, and turns each run of SP and HTAB into one SP. */
export const collapse = (text: Octets): Octets => unfold(text).replace(/[ \t]{2,}|\t/g, ' ');

/** Unfolds, and deletes every SP and HTAB. */
export const strip = (text: Octets): Octets => text.replace(/\r\n|[ \t]+/g, '');
