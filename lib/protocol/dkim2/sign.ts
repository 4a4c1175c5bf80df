import { bytesToBase64 } from '../../base/base64.ts';
import { CRLF, joinBytes, octetsToBytes } from '../../base/octets.ts';
import { parseField, parseMessage } from '../../mail/message.ts';
import { prepare } from '../crypto/algorithms.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import { foldable, wrap } from './fold.ts';
import type { Hop } from './hop.ts';
import { generateRecipe } from './recipe/generate.ts';
import { replaceSpans, STANDARD_SIGNING_FORM, signingInput } from './signing-input.ts';
import { chainOf } from './verify.ts';
import { writeInstance, writeUnsigned } from './write-fields.ts';

export type { Hop, Quirks } from './hop.ts';

/**
 * Signs one hop under the current draft. `sent` is the message to send, with the DKIM2 fields that
 * it arrived with. Where it differs from `received`, an instance with a recipe is added.
 */
export async function signHop(sent: Uint8Array, hop: Hop, received: Uint8Array = sent): Promise<Uint8Array> {
  const { quirks = {} } = hop;
  const message = parseMessage(sent);
  const earlier = chainOf(message, CURRENT_DRAFT);
  const recipe = generateRecipe(parseMessage(received), message, CURRENT_DRAFT.ignored, { loseBody: hop.nullRecipe });
  const highest = earlier.instances.at(-1)?.number ?? 0;
  const m = recipe || !highest ? highest + 1 : highest;
  const instance = m > highest ? [await writeInstance(m, message, recipe, hop)] : [];
  const unsigned = writeUnsigned((earlier.signatures.at(-1)?.number ?? 0) + 1, m, hop);

  const added = [unsigned, ...instance].map((text) => parseField(text));
  const chain = chainOf({ ...message, fields: [...added, ...message.fields] }, CURRENT_DRAFT);
  const signature = chain.signatures.find(({ field }) => field === added[0]);
  if (!signature) throw new Error(chain.faults[0]?.detail ?? 'The signature field could not be written.');
  const input = octetsToBytes(signingInput(signature, chain, { ...STANDARD_SIGNING_FORM, ...quirks.signingForm }));
  const values = await Promise.all(
    hop.keys
      .flat()
      .map(async (key) => bytesToBase64(key.sign(await (quirks.operand ?? prepare)(key.algorithm, input)))),
  );
  const signed = wrap(replaceSpans(unsigned, signature.valueSpans, (index) => foldable(values[index] ?? '')));
  return joinBytes([octetsToBytes([signed, ...instance].map((text) => text + CRLF).join('')), sent]);
}
