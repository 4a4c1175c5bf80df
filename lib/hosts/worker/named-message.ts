import type { History, InputPart } from '../../intake/history.ts';

/** One of several messages, as a row of the table. */
export interface NamedMessage {
  name: string;
  history: History;
  /** The message is from `start` to `end` in this. Messages share a Blob, since making thousands takes seconds. */
  container: Blob;
  start: number;
  end: number;
}

export const inputOf = ({ container, start, end }: NamedMessage): Blob => container.slice(start, end);

export const wholeFile = (name: string, file: Blob, history: History): NamedMessage => ({
  name,
  history,
  container: file,
  start: 0,
  end: file.size,
});

export function partsToMessages(parts: readonly InputPart[]): NamedMessage[] {
  const container = new Blob(parts.map(({ bytes }) => bytes as BlobPart));
  let end = 0;
  return parts.map(({ name, bytes, history }) => {
    const start = end;
    end += bytes.length;
    return { name: name.replace(/#\d+$/, ' $&'), history, container, start, end };
  });
}
