// Header fields as a mail program shows them.
import { octetsToText } from '../base/octets.ts';
import { parseAddressList } from '../mail/address.ts';
import { relaxedValue } from '../mail/canonical-field.ts';
import { fieldValueToText } from '../mail/encoded-words.ts';
import { type Field, fieldsNamed } from '../mail/message.ts';

export const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const fieldText = (field: Field): string => tidy(fieldValueToText(relaxedValue(field).slice(0, 65_536)));

export function displayedValue(fields: readonly Field[], key: string): string {
  const [field] = fieldsNamed(fields, key);
  return field ? fieldText(field) : '';
}

/** The one address of the From field, in lower case. */
export function fromAddress(fields: readonly Field[]): string | null {
  const [field, second] = fieldsNamed(fields, 'from');
  const [address, other] = (field && !second && parseAddressList(field.value)) || [];
  return address && !other ? octetsToText(`${address.local}@${address.host}`).toLowerCase() : null;
}
