// The envelope as the receiver wrote it into the header. Nothing signs these fields, so they are only suggestions.
import { octetsToText } from '../base/octets.ts';
import { relaxedValue } from './canonical-field.ts';
import { textToPath } from './envelope.ts';
import { type Field, fieldsNamed } from './message.ts';

export interface EnvelopeHint {
  /** The name of the field that says so. */
  field: string;
  command: 'MAIL FROM' | 'RCPT TO';
  path: string;
}

const RECIPIENT_FIELDS = {
  'x-original-to': 'X-Original-To',
  'envelope-to': 'Envelope-To',
  'delivered-to': 'Delivered-To',
};

// The recipient in a Received field: `for <ann@a.example>`, with or without the brackets.
const FOR_CLAUSE = /\bfor (<[^>]*>|[^\s;]+@[^\s;]+)/i;

const textOf = (field: Field | undefined): string => (field ? octetsToText(relaxedValue(field).slice(0, 4096)) : '');

function hint(field: string, command: EnvelopeHint['command'], text: string | undefined): EnvelopeHint[] {
  const path = text?.startsWith('<') ? text : `<${text}>`;
  const parsed = text ? textToPath(path) : null;
  return parsed && (parsed.address || command === 'MAIL FROM') ? [{ field, command, path }] : [];
}

/**
 * Only the fields above the newest DKIM2 signature count: those below it are about earlier hops. The lowest of each
 * name is taken, since the receiver wrote it first, before any alias changed the recipient. Likeliest first.
 */
export function envelopeHints(fields: readonly Field[]): EnvelopeHint[] {
  const topSignature = fields.findIndex(({ key }) => key === 'dkim2-signature');
  const above = fields.slice(0, Math.max(0, topSignature));
  const lowest = (name: string) => textOf(above.findLast(({ key }) => key === name));
  const receivedFor = fieldsNamed(above, 'received').flatMap((field) => FOR_CLAUSE.exec(textOf(field))?.[1] ?? []);
  const hints = [
    ...hint('Return-Path', 'MAIL FROM', lowest('return-path')),
    ...hint('Received', 'RCPT TO', receivedFor.at(-1)),
    ...Object.entries(RECIPIENT_FIELDS).flatMap(([key, name]) => hint(name, 'RCPT TO', lowest(key))),
  ];
  return hints.filter(
    (each, index) => hints.findIndex(({ command, path }) => command === each.command && path === each.path) === index,
  );
}
