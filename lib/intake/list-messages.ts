import { isNamedAsMail } from './folders.ts';
import type { History, InputPart } from './history.ts';
import { fullRoom } from './reader.ts';
import { type Unwrapping, unwrap } from './unwrap.ts';

/** One message of the input, or one file in it that should be a message and cannot be read. */
export interface ListedMessage {
  /** Enough to check the message again on its own. */
  part: InputPart;
  unwrapped: Exclude<Unwrapping, { kind: 'several' }>;
}

const NO_MAIL = { code: 'not-mail', message: 'No file in this archive is a message.' } as const;

/** Opens every container that holds several messages. Other input gives a list of one. */
export async function listMessages(
  input: InputPart,
  strict: (history: History) => boolean,
  room = fullRoom(),
): Promise<ListedMessage[]> {
  const unwrapped = await unwrap(input, strict, room);
  if (unwrapped.kind !== 'several') return [{ part: input, unwrapped }];

  const messages: ListedMessage[] = [];
  for (const [index, part] of unwrapped.parts.entries()) {
    const isFile = part.name !== '';
    const name = isFile ? `${input.name}/${part.name}` : `${input.name}#${index + 1}`;
    for (const listed of await listMessages({ ...part, name }, strict, room)) {
      // Once the limit is reached, the rest would be refused too.
      if (room.octets < 0) return [{ ...listed, part: input }];
      const isOtherFile = isFile && listed.unwrapped.kind === 'refused' && !isNamedAsMail(part.name);
      if (!isOtherFile) messages.push(listed);
    }
  }
  return messages.length ? messages : [{ part: input, unwrapped: { kind: 'refused', refusal: NO_MAIL, linked: null } }];
}
