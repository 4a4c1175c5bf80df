import { strip } from '../base/whitespace.ts';
import type { Field } from '../mail/message.ts';
import { displayedValue } from './displayed-fields.ts';

/** What tells the sender's copy of a message from another message. */
export interface Identity {
  messageId: string;
  date: string;
  /** The end of each signature field, which is enough to tell signatures apart. */
  signatures: string[];
}

const MOST_SIGNATURES = 200;

export const identityOf = (fields: readonly Field[]): Identity => ({
  messageId: displayedValue(fields, 'message-id'),
  date: displayedValue(fields, 'date'),
  signatures: fields
    .filter(({ key }) => /(?:^|-)dkim2?-signature$/.test(key))
    .slice(0, MOST_SIGNATURES)
    .map(({ value }) => strip(value.slice(-400)).slice(-200)),
});
