import { decodeBase64 } from '../../../base/base64.ts';
import { bytesToText } from '../../../base/octets.ts';
import { strip } from '../../../base/whitespace.ts';

/** The JSON inside a base64 value, as text and as parsed; null when there is none. */
export function decodeJson(encoded: string | undefined): { text: string; value: unknown } | null {
  // Base64 of "{" starts with "e", and of "[" with "W".
  const bytes = encoded && /^[eW]/.test(encoded) ? decodeBase64(strip(encoded))?.bytes : null;
  const text = bytes ? bytesToText(bytes) : null;
  if (text === null || !/^[[{]/.test(text)) return null;
  try {
    return { text, value: JSON.parse(text) };
  } catch {
    return null;
  }
}
