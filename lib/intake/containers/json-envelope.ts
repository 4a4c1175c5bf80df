// What a mail API or a webhook says about the message beside it.
import { envelopeFault } from '../../mail/envelope.ts';
import type { Claim } from '../left-out.ts';
import { toEnvelope, type Unwrapped } from '../reader.ts';
import type { JsonNode } from './json-tree.ts';

/** The nearest name above a node that is not its own, as the items of a list share theirs. */
const groupOf = ({ key, parent }: JsonNode): JsonNode | null => (parent?.key === key ? parent.parent : parent);

// A bare "from" or "to" mostly repeats the header. It is the envelope's only inside a group that says so.
function isInEnvelope(node: JsonNode): boolean {
  const group = groupOf(node);
  const hasHelo =
    typeof group?.value === 'object' && Object.keys(group.value ?? {}).some((name) => /^helo$/i.test(name));
  return hasHelo || /envelope|^smtp$/.test(group?.key ?? '');
}

function roleOf(node: JsonNode): 'sender' | 'recipient' | null {
  const key = /^(?:address|email)$/.test(node.key) && node.parent ? node.parent.key : node.key;
  const path = `${groupOf(node)?.key}.${key}`;
  if (/^(?:mailfrom|envelopefrom|envelopesender)$/.test(key) || path === 'mail.source') return 'sender';
  if (/^(?:rcptto|envelopeto|enveloperecipients)$/.test(key) || path === 'receipt.recipients') return 'recipient';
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
    if (typeof value !== 'string') continue;
    const role = roleOf(node);
    if (role === 'sender') senders.push(value || '<>');
    else if (role === 'recipient') recipients.add(value);
    else if (key === 'from' || key === 'subject') claims.push({ kind: key, text: value.slice(0, 1000) });
  }
  const envelope = toEnvelope(senders[0], [...recipients]);
  return { envelope: envelope && !envelopeFault(envelope) ? envelope : undefined, claims };
}
