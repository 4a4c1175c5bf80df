// Containers that hold a message's header, but perhaps not the body that was signed.
import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { toCrlf } from '../../mail/line-endings.ts';
import { parseMessage } from '../../mail/message.ts';
import { detectDraft } from '../../protocol/dkim2/drafts/index.ts';
import { type Omission, omitted } from '../left-out/omission.ts';
import type { Unwrapped } from '../reader.ts';
import { aboveEmptyLine } from '../text-lines.ts';
import { topHashes } from '../top-hashes.ts';

/** If an empty body was signed, the header alone passes. A body that is then left out must earn a warning. */
export async function omittedBody(header: Uint8Array, body: string): Promise<Omission[]> {
  const text = body.trim().slice(0, 200);
  if (!text) return [];
  const message = parseMessage(toCrlf(header));
  const hashes = await topHashes(message, detectDraft(message.fields));
  return hashes.body ? omitted('inside', text) : [];
}

/** For a request that may give only the start of the body. The body is used only if it turns out to be whole. */
export async function headerUnlessWhole(whole: Unwrapped, content: Octets): Promise<Unwrapped> {
  const header = aboveEmptyLine(content);
  const bytes = octetsToBytes(header);
  const ofBody = await omittedBody(bytes, octetsToText(content.slice(header.length)));
  return { ...whole, bytes, omissions: [...(whole.omissions ?? []), ...ofBody], otherReadings: [() => whole] };
}
