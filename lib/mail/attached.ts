// Messages that came inside a message, as "Forward as attachment" sends them.
import { memo } from '../base/memo.ts';
import { octetsToText } from '../base/octets.ts';
import { partFileName } from './file-name.ts';
import { type Message, parseMessage } from './message.ts';
import { childParts, decodedContent, mediaType, type Part } from './mime.ts';

export interface AttachedMessage {
  fileName: string | null;
  message: Message;
  /** The part holds a header alone, as a report may. */
  isHeaderOnly: boolean;
}

const MESSAGE_TYPES = new Set(['message/rfc822', 'message/global']);
const HEADER_TYPES = new Set(['text/rfc822-headers', 'message/global-headers']);
const MOST_DEPTH = 16;
const MOST_PARTS = 1000;
// Each level of nesting reads its content again.
const MOST_OCTETS_READ = 512 * 1024 * 1024;

/** In the order of the parts. Each message is followed by its own attached messages. */
export const findAttached = memo((outer: Message): AttachedMessage[] => {
  const found: AttachedMessage[] = [];
  let visited = 0;
  let octetsRead = 0;
  const visit = (part: Part, parentType: string, depth: number): void => {
    octetsRead += part.content.length;
    if (depth > MOST_DEPTH || ++visited > MOST_PARTS || octetsRead > MOST_OCTETS_READ) return;
    // In a digest, a part with no type is a message (RFC 2046 §5.1.5).
    const isUntyped = !part.fields.some(({ key }) => key === 'content-type');
    const type = isUntyped && parentType === 'multipart/digest' ? 'message/rfc822' : mediaType(part.fields);
    if (type.startsWith('multipart/')) {
      for (const child of childParts(part)) visit(child, type, depth + 1);
      return;
    }
    const fileName = octetsToText(partFileName(part.fields)) || null;
    if (!MESSAGE_TYPES.has(type) && !HEADER_TYPES.has(type) && !/\.eml$/i.test(fileName ?? '')) return;
    const message = parseMessage(decodedContent(part));
    found.push({ fileName, message, isHeaderOnly: HEADER_TYPES.has(type) });
    visit({ fields: message.fields, content: message.body.bytes }, type, depth + 1);
  };
  visit({ fields: outer.fields, content: outer.body.bytes }, '', 0);
  return found;
});
