// A table's messages in the form in which they are saved. Packing thousands of them one by one would stall the page.
import type { NamedMessage } from '@/lib/hosts/worker/named-message';
import { nextTask } from './next-task';

export interface SavedMessages {
  /** All of the messages' containers, end to end. */
  container: Blob;
  /** The JSON of the messages without their containers. */
  rows: Blob;
}

/** The store saves an object only once, so the same messages must give the same object. */
const known = new WeakMap<readonly NamedMessage[], Promise<SavedMessages>>();

function join(messages: readonly NamedMessage[]): SavedMessages {
  const offsets = new Map<Blob, number>();
  let size = 0;
  const rows = messages.map(({ name, history, container, start, end }) => {
    const offset = offsets.get(container) ?? size;
    if (!offsets.has(container)) size += container.size;
    offsets.set(container, offset);
    return { name, history, start: offset + start, end: offset + end };
  });
  return { container: new Blob([...offsets.keys()]), rows: new Blob([JSON.stringify(rows)]) };
}

export function messagesToSaved(messages: readonly NamedMessage[]): Promise<SavedMessages> {
  const saved = known.get(messages) ?? nextTask().then(() => join(messages));
  known.set(messages, saved);
  return saved;
}

export async function savedToMessages(saved: SavedMessages): Promise<NamedMessage[]> {
  const rows: Omit<NamedMessage, 'container'>[] = JSON.parse(await saved.rows.text());
  const messages = rows.map((row) => ({ ...row, container: saved.container }));
  known.set(messages, Promise.resolve(saved));
  return messages;
}
