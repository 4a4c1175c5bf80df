import { removeEncodingMarks } from '@/lib/base/decode-text';
import { bytesToOctets, bytesToText, octetsToBytes, textToOctets } from '@/lib/base/octets';

/** A message in a text box, with what is needed to turn it back into the same octets. */
export interface Editable {
  text: string;
  /** `octets`: it is not UTF-8, so each octet is shown as one Latin-1 character. */
  encoding: 'utf-8' | 'octets';
  /** A text box has only LF. */
  lineEnd: '\n' | '\r\n';
}

// A text box lays out all of its text at once, and stalls the page beyond this.
export const LARGEST_EDITABLE = 100_000;

export function textToEditable(text: string, encoding: Editable['encoding'] = 'utf-8'): Editable | null {
  if (text.length > LARGEST_EDITABLE) return null;
  return { text: text.replace(/\r{0,3}\n|\r/g, '\n'), encoding, lineEnd: text.includes('\r\n') ? '\r\n' : '\n' };
}

export async function blobToEditable(blob: Blob): Promise<Editable | null> {
  if (blob.size > LARGEST_EDITABLE) return null;
  const { bytes } = removeEncodingMarks(new Uint8Array(await blob.arrayBuffer()));
  const text = bytesToText(bytes);
  return text === null ? textToEditable(bytesToOctets(bytes), 'octets') : textToEditable(text);
}

export function editableToBlob({ text, encoding, lineEnd }: Editable): Blob {
  const ended = text.replaceAll('\n', lineEnd);
  return new Blob([
    encoding === 'utf-8' ? ended : (octetsToBytes(ended.replace(/[^\0-\xff]+/g, textToOctets)) as BlobPart),
  ]);
}
