import { bytesToOctets, type Octets } from '../base/octets.ts';

/**
 * `replace`, for a global pattern whose matches are no shorter than what takes their place. It writes into one array:
 * `replace` would first list every match, and there may be tens of millions.
 */
export function replaceEach(text: Octets, pattern: RegExp, replacement: (match: RegExpExecArray) => Octets): Octets {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  let at = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    while (at < match.index) bytes[length++] = text.charCodeAt(at++);
    const value = replacement(match);
    for (let index = 0; index < value.length; index++) bytes[length++] = value.charCodeAt(index);
    at = pattern.lastIndex;
  }
  return bytesToOctets(bytes.subarray(0, length)) + text.slice(at);
}
