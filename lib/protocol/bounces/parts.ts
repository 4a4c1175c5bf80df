// The MIME structure of a bounce (RFC 3464, RFC 6522, RFC 6533).
import { relaxedValue } from '../../mail/canonical-field.ts';
import { fieldsNamed, type Message } from '../../mail/message.ts';
import { childParts, decodedContent, mediaType, type Part } from '../../mail/mime.ts';
import { withoutComments } from '../../mail/tokens.ts';

const RETURNED_TYPES = new Map<string, 'message' | 'headers'>([
  ['message/rfc822', 'message'],
  ['message/global', 'message'],
  ['text/rfc822-headers', 'headers'],
  ['message/global-headers', 'headers'],
]);
const DELIVERY_STATUS = /^(?:global-)?delivery-status$/i;
const OTHER_REPORTS = /^message\/(?:feedback-report|(?:global-)?disposition-notification)$/;

const isStatus = ({ fields }: Part): boolean => /^message\/(?:global-)?delivery-status$/.test(mediaType(fields));
const isReturned = ({ fields }: Part): boolean => RETURNED_TYPES.has(mediaType(fields));

function reportType({ fields }: Message): string | undefined {
  const [field] = fieldsNamed(fields, 'content-type');
  return field && /; *report-type *= *"?([\w-]+)/i.exec(withoutComments(relaxedValue(field)))?.[1];
}

/** The parts of a bounce; none for any other message. Abuse reports and read receipts are multipart/report too. */
function bounceParts(message: Message): Part[] {
  const { fields, body } = message;
  if (mediaType(fields) !== 'multipart/report') return [];
  const parts = childParts({ fields, content: body.bytes });
  if (parts.some(isStatus)) return parts;
  const declared = reportType(message);
  if (declared) return DELIVERY_STATUS.test(declared) ? parts : [];
  return parts.some((part) => OTHER_REPORTS.test(mediaType(part.fields))) ? [] : parts;
}

/** The message, or its header, that a bounce returns. */
export function findReturned(message: Message): { kind: 'message' | 'headers'; bytes: Uint8Array } | null {
  const part = bounceParts(message).find(isReturned);
  const kind = part && RETURNED_TYPES.get(mediaType(part.fields));
  return kind ? { kind, bytes: decodedContent(part) } : null;
}

/** A sentence for each way in which a bounce is not built as one. */
export function bounceFormFaults(message: Message): string[] {
  const parts = bounceParts(message);
  const faults: string[] = [];
  if (!parts.some(isStatus)) faults.push('It has no message/delivery-status part, which every bounce must have.');
  if (parts.filter(isReturned).length > 1) faults.push('It returns several messages, and only the first was checked.');
  return faults;
}
