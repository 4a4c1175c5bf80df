import { CR, CRLF_BYTES, joinBytes, LF } from '../base/octets.ts';
import { type Body, bodyToChunks } from './body.ts';

/** RFC 6376's two body forms. DKIM2 uses `simple`. */
export type BodyForm = 'simple' | 'relaxed';

function withoutFinalLineEnds(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end >= 2 && bytes[end - 2] === CR && bytes[end - 1] === LF) end -= 2;
  return bytes.subarray(0, end);
}

/** §6.1: the run of CRLFs at the end, even an empty run, becomes one CRLF. */
function simpleBody(chunks: readonly Uint8Array[]): Uint8Array[] {
  for (let index = chunks.length - 1; index >= 0; index--) {
    const chunk = chunks[index] ?? CRLF_BYTES;
    const { length } = withoutFinalLineEnds(chunk);
    if (!length) continue;
    // Keeping the chunk's own CRLF leaves an unchanged body in one piece, which is hashed without a copy.
    const ending = length < chunk.length ? [chunk.subarray(0, length + 2)] : [chunk, CRLF_BYTES];
    return [...chunks.slice(0, index), ...ending];
  }
  return [CRLF_BYTES];
}

/** RFC 6376 §3.4.4. */
function relaxedBody(bytes: Uint8Array): Uint8Array[] {
  const relaxed = new Uint8Array(bytes.length);
  let length = 0;
  let spacePending = false;
  for (let at = 0; at < bytes.length; at++) {
    const octet = bytes[at] as number;
    if (octet === 32 || octet === 9) {
      spacePending = true;
      continue;
    }
    if (spacePending) {
      if (octet !== CR || bytes[at + 1] !== LF) relaxed[length++] = 32;
      spacePending = false;
    }
    relaxed[length++] = octet;
  }
  const content = relaxed.subarray(0, length);
  return withoutFinalLineEnds(content).length ? simpleBody([content]) : [];
}

/** The octets that a body hash covers, in pieces. */
export const canonicalBody = (body: Body, form: BodyForm): Uint8Array[] =>
  form === 'simple' ? simpleBody(bodyToChunks(body)) : relaxedBody(joinBytes(bodyToChunks(body)));
