// The envelope as the receiver wrote it into the header. Nothing signs these fields, so they are only offered.
import { octetsToText } from '../base/octets.ts';
import { relaxedValue } from './canonical-field.ts';
import { textToPath } from './envelope.ts';
import type { Field } from './message.ts';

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

const textOf = (field: Field | undefined): string => (field ? octetsToText(relaxedValue(field).slice(0, 4096)) : '');

function hint(field: string, command: EnvelopeHint['command'], text: string | undefined): EnvelopeHint[] {
  const path = text?.startsWith('<') ? text : `<${text}>`;
  const parsed = text ? textToPath(path) : null;
  return parsed && (parsed.address || command === 'MAIL FROM') ? [{ field, command, path }] : [];
}

/**
 * Only the fields above the last DKIM2 signature count: those below it are about earlier hops. The lowest of each
 * name is taken, since the receiver wrote it first, before any alias changed the recipient. Likeliest first.
 */
export function envelopeHints(fields: readonly Field[]): EnvelopeHint[] {
  const above = fields.slice(
    0,
    Math.max(
      0,
      fields.findIndex(({ key }) => key === 'dkim2-signature'),
    ),
  );
  const lowest = (name: string) => textOf(above.findLast(({ key }) => key === name));
  const receivedFor = above.flatMap(
    (field) => (field.key === 'received' && /\bfor (<[^>]*>|[^\s;]+@[^\s;]+)/i.exec(textOf(field))?.[1]) || [],
  );
  const hints = [
    ...hint('Return-Path', 'MAIL FROM', lowest('return-path')),
    ...hint('Received', 'RCPT TO', receivedFor.at(-1)),
    ...Object.entries(RECIPIENT_FIELDS).flatMap(([key, name]) => hint(name, 'RCPT TO', lowest(key))),
  ];
  return hints.filter(
    (each, index) => hints.findIndex(({ command, path }) => command === each.command && path === each.path) === index,
  );
}
