import type { ClipboardEvent } from 'react';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { removeEncodingMarks } from '@/lib/base/decode-text';
import { bytesToOctets, bytesToText, octetsToBytes, textToOctets } from '@/lib/base/octets';

/** A message in a text box, with what is needed to turn it back into the same octets. */
export interface Editable {
  text: string;
  /** `octets`: it is not UTF-8, so each octet is shown as one Latin-1 character. */
  encoding: 'utf-8' | 'octets';
  /** The message's own line ending. In `text` it is always LF, as in any text box. */
  lineEnd: '\n' | '\r\n';
}

// A text box lays out all of its text at once, and stalls the page beyond this.
const LARGEST_EDITABLE = 100_000;

/** Null when the text is too large to edit. */
export function textToEditable(text: string, encoding: Editable['encoding'] = 'utf-8'): Editable | null {
  if (text.length > LARGEST_EDITABLE) return null;
  return { text: text.replace(/\r{0,3}\n|\r/g, '\n'), encoding, lineEnd: text.includes('\r\n') ? '\r\n' : '\n' };
}

export async function blobToEditable(blob: Blob): Promise<Editable | null> {
  if (blob.size > LARGEST_EDITABLE) return null;
  const { bytes } = removeEncodingMarks(await bytesOf(blob));
  const text = bytesToText(bytes);
  return text === null ? textToEditable(bytesToOctets(bytes), 'octets') : textToEditable(text);
}

export function editableToBlob({ text, encoding, lineEnd }: Editable): Blob {
  const message = text.replaceAll('\n', lineEnd);
  if (encoding === 'utf-8') return blobOf(message);
  // A typed character beyond Latin-1 has no single octet, so it is written as UTF-8.
  return blobOf(octetsToBytes(message.replace(/[^\0-\xff]+/g, textToOctets)));
}

// Less than this is quicker to type again than to bring back.
const SHORTEST_WORTH_KEEPING = 40;

/** Whether one edit has removed most of a text, as typing does when all of it is selected. */
export function isMostlyReplaced(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return before.length >= SHORTEST_WORTH_KEEPING && start + end < before.length / 2;
}

/**
 * Handles a paste into a message's box. One that replaces everything, or is too large for the box, is a new message,
 * and goes to `take` with the line endings that the box would lose.
 */
export const onWholePaste = (take: (text: string) => unknown) => (event: ClipboardEvent<HTMLTextAreaElement>) => {
  const { value, selectionStart: start, selectionEnd: end } = event.currentTarget;
  const text = event.clipboardData.getData('text/plain');
  const isOrdinaryEdit = end - start < value.length && text.length <= LARGEST_EDITABLE;
  if (!text || isOrdinaryEdit) return;
  event.preventDefault();
  take(value.slice(0, start) + text + value.slice(end));
};
