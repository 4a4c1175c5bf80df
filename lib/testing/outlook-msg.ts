import { burn } from '@kenjiuno/msgreader/lib/Burner.js';

/** A compound file with the given string properties, by their MAPI tag. */
export function outlookMsg(properties) {
  const streams = Object.entries(properties).map(([tag, text]) => {
    const bytes = Uint8Array.from(Buffer.from(text, 'utf16le'));
    return { name: `__substg1.0_${tag}001F`, type: 2, length: bytes.length, binaryProvider: () => bytes };
  });
  return burn([{ name: 'Root Entry', type: 5, length: 0, children: streams.map((_, index) => index + 1) }, ...streams]);
}
