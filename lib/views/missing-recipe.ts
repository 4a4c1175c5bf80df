import { bytesToBase64 } from '../base/base64.ts';
import { textToBytes } from '../base/octets.ts';
import { contentToBytes } from '../causes/recovered.ts';
import { parseMessage } from '../mail/message.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { generateRecipe } from '../protocol/dkim2/recipe/generate.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';

/** The recipe that a hop that did not sign should have written. The report cuts a long one short; this is whole. */
export function missingRecipe({ unsignedChanges, verification }: Evidence, index: number) {
  const change = unsignedChanges[index];
  if (!change) throw new Error('No such change was found.');
  const message = (content: Content) => parseMessage(contentToBytes(content));
  const json = JSON.stringify(
    generateRecipe(message(change.before), message(change.after), verification.rules.ignored),
  );
  return { json, encoded: bytesToBase64(textToBytes(json)) };
}
