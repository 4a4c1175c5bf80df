import { shorten } from '../base/words.ts';
import { relaxedValue } from '../mail/canonical-field.ts';
import { fieldValueToText } from '../mail/encoded-words.ts';
import type { Field } from '../mail/message.ts';
import type { Report } from './schema.ts';

const MOST_OCTETS = 4096;
const MOST_CHARACTERS = 500;

/** The From, Subject and Date by which a reader can tell which message was checked. */
export function nameMessage(fields: readonly Field[]): NonNullable<Report['checkedMessage']> {
  const shown = (name: string) => {
    const field = fields.find(({ key }) => key === name);
    return field ? shorten(fieldValueToText(relaxedValue(field).slice(0, MOST_OCTETS)), MOST_CHARACTERS) : null;
  };
  return { from: shown('from'), subject: shown('subject'), date: shown('date') };
}
