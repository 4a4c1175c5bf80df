// Turns a value that may hold Blobs into text and one Blob, and back.
import { parse, stringify } from 'devalue';

export interface Packed {
  text: string;
  /** The value's Blobs, end to end. The text says where each one is. */
  data: Blob;
}

type BlobPlace = [start: number, end: number, fileName: string | null];

/** Unlike JSON, it keeps `undefined`, with which a setting overrides a link's, and writes a shared object once. */
export function pack(value: unknown): Packed {
  const blobs: Blob[] = [];
  let end = 0;
  const place = (blob: Blob): BlobPlace => {
    blobs.push(blob);
    end += blob.size;
    return [end - blob.size, end, blob instanceof File ? blob.name : null];
  };
  const text = stringify(value, { Blob: (part) => part instanceof Blob && place(part) });
  return { text, data: new Blob(blobs) };
}

export const unpack = ({ text, data }: Packed): unknown =>
  parse(text, {
    Blob: ([start, end, fileName]: BlobPlace) =>
      fileName === null ? data.slice(start, end) : new File([data.slice(start, end)], fileName),
  });
