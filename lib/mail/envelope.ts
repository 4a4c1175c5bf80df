import { textToOctets } from '../base/octets.ts';
import { quoted } from '../base/words.ts';
import { type Path, parsePath } from './address.ts';

/** The real SMTP envelope, as far as it is known. Brackets are optional. */
export interface Envelope {
  mailFrom?: string | undefined;
  rcptTo?: readonly string[] | undefined;
}

export const textToPath = (text: string): Path | null => parsePath(textToOctets(text.trim()));

/** What is wrong with an envelope that a user typed, if anything. */
export function envelopeFault({ mailFrom, rcptTo = [] }: Envelope): string | null {
  const example = 'is not an address such as <ann@author.example>';
  if (mailFrom !== undefined && !textToPath(mailFrom)) return `MAIL FROM ${quoted(mailFrom)} ${example}, or <>.`;
  const wrong = rcptTo.find((text) => !textToPath(text)?.address);
  return wrong === undefined ? null : `RCPT TO ${quoted(wrong)} ${example}.`;
}
