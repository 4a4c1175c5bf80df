// What a mail API or a webhook says about the message beside it.
import { LIMITS } from '../../base/limits.ts';
import { writtenTime } from '../../mail/date.ts';
import { envelopeFault } from '../../mail/envelope.ts';
import { toEnvelope, type Unwrapped } from '../reader.ts';
import type { JsonNode } from './json-tree.ts';

// A comma after a domain. One inside a quoted local part separates nothing.
const RECIPIENT_SEPARATOR = /(?<=@[^\s",]{1,255}), ?/;

/** The nearest name above a node that is not its own, as the items of a list share theirs. */
const groupOf = ({ key, parent }: JsonNode): JsonNode | null => (parent?.key === key ? parent.parent : parent);

function hasMember(group: JsonNode | null, ...names: string[]): boolean {
  const value = group?.value;
  return typeof value === 'object' && value !== null && names.some((name) => name in value);
}

// A bare "from" or "to" mostly repeats the header. It is the envelope's only inside a group that says so.
function isInEnvelope(node: JsonNode): boolean {
  const group = groupOf(node);
  // What IMAP calls an envelope is a summary of the header.
  if (hasMember(group, 'subject', 'Subject', 'messageId')) return false;
  return hasMember(group, 'helo', 'Helo', 'HELO') || /envelope|^smtp$/.test(group?.key ?? '');
}

/** What a value is in the SMTP envelope, if it is part of one. */
export function roleOf(node: JsonNode): 'sender' | 'recipient' | null {
  const key = /^(?:address|email)$/.test(node.key) && node.parent ? node.parent.key : node.key;
  const path = `${groupOf(node)?.key}.${key}`;
  if (/^(?:mailfrom|envelopefrom|envelopesender)$/.test(key) || path === 'mail.source') return 'sender';
  if (/^(?:rcptto|envelopeto|enveloperecipients)$/.test(key) || path === 'receipt.recipients') return 'recipient';
  // Mailgun puts the envelope beside the message.
  if ((key === 'sender' || key === 'recipient') && hasMember(groupOf(node), 'body-mime')) return key;
  if (!isInEnvelope(node)) return null;
  if (/^(?:from|sender)$/.test(key)) return 'sender';
  return /^(?:to|recipients?)$/.test(key) ? 'recipient' : null;
}

export function readJsonContext(nodes: readonly JsonNode[]): Pick<Unwrapped, 'envelope' | 'arrival'> {
  const senders: string[] = [];
  const recipients = new Set<string>();
  let receivedAt = '';
  for (const node of nodes) {
    const { key, value } = node;
    if (typeof value !== 'string') continue;
    const role = roleOf(node);
    if (role === 'sender') senders.push(value || '<>');
    else if (role === 'recipient')
      for (const path of value.split(RECIPIENT_SEPARATOR, LIMITS.recipients)) recipients.add(path);
    else if (key === 'receivedat') receivedAt ||= value.slice(0, 100);
  }
  const envelope = toEnvelope(senders[0], [...recipients]);
  const time = writtenTime(receivedAt);
  return {
    envelope: envelope && !envelopeFault(envelope) ? envelope : undefined,
    arrival: time ? { ...time, source: 'jmap' } : undefined,
  };
}
