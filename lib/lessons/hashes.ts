import { joinBytes } from '../base/octets.ts';
import { quoted } from '../base/words.ts';
import { ANN, authorHop, TEAM } from '../lab/plan-hop.ts';
import { startsField } from '../mail/message.ts';
import { compose, deliver, type LessonMessage } from './delivery.ts';

export interface HashesSettings {
  header: string;
  body: string;
}

/** Untidy on purpose: each rule of the canonical form has something to do. */
export const AS_SIGNED: HashesSettings = {
  header: `Received: by mx.author.example
To: ${TEAM}
SUBJECT:   Lunch    on
  Friday
From: Ann <${ANN}>
Comments: upper
Comments: lower
X-Mailer: Quill 3`,
  body: 'Lunch is  at noon.\n\nAnn\n\n\n',
};

function checkHeader(header: string): void {
  if (!header) return;
  for (const [index, line] of header.split('\n').entries()) {
    if (startsField(line) || (index > 0 && /^[ \t]/.test(line))) continue;
    const place = `Line ${index + 1} of the header`;
    if (!line)
      throw new Error(`${place} is empty, which would end the header there. Remove it, or write a field on it.`);
    throw new Error(
      `${place}, ${quoted(line)}, is not a field. Write “Name: value”, or indent a line to continue the field above it.`,
    );
  }
}

/** Puts the typed text under the DKIM2 fields that were made for `AS_SIGNED`, as a change in transit would. */
export async function buildHashesMessage({ header, body }: HashesSettings): Promise<LessonMessage> {
  const typed = header.replace(/\n+$/, '');
  checkHeader(typed);
  const original = compose(AS_SIGNED.header, AS_SIGNED.body);
  const delivered = await deliver([authorHop()], original);
  return { ...delivered, message: joinBytes([delivered.message.subarray(0, -original.length), compose(typed, body)]) };
}
