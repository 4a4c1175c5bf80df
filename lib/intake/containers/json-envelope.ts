// What a mail API or a webhook says about the message beside it.
import { LIMITS } from '../../base/limits.ts';
import { textToOctets } from '../../base/octets.ts';
import { fieldValueToText } from '../../mail/encoded-words.ts';
import { envelopeFault } from '../../mail/envelope.ts';
import type { Claim } from '../left-out.ts';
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

function roleOf(node: JsonNode): 'sender' | 'recipient' | null {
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

export function readJsonContext(nodes: readonly JsonNode[]): Pick<Unwrapped, 'envelope' | 'claims'> {
  const senders: string[] = [];
  const recipients = new Set<string>();
  const claims: Claim[] = [];
  for (const node of nodes) {
    const { key, value } = node;
    // SendGrid lists the character set of each field under the field's name.
    if (typeof value !== 'string' || node.parent?.key === 'charsets') continue;
    const role = roleOf(node);
    if (role === 'sender') senders.push(value || '<>');
    else if (role === 'recipient')
      for (const path of value.split(RECIPIENT_SEPARATOR, LIMITS.recipients)) recipients.add(path);
    else if (key === 'from' || key === 'subject')
      claims.push({ kind: key, text: fieldValueToText(textToOctets(value.slice(0, 1000))) });
  }
  const envelope = toEnvelope(senders[0], [...recipients]);
  return { envelope: envelope && !envelopeFault(envelope) ? envelope : undefined, claims };
}
