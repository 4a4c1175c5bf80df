import { CR, CRLF_BYTES, LF, totalLength } from '../base/octets.ts';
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

/** Copies whole lines into `relaxed` at `start`, with their white space reduced. Returns where they end. */
function copyRelaxed(lines: Uint8Array, relaxed: Uint8Array, start: number): number {
  let length = start;
  let spacePending = false;
  for (let at = 0; at < lines.length; at++) {
    const octet = lines[at] as number;
    if (octet === 32 || octet === 9) {
      spacePending = true;
      continue;
    }
    if (spacePending) {
      if (octet !== CR || lines[at + 1] !== LF) relaxed[length++] = 32;
      spacePending = false;
    }
    relaxed[length++] = octet;
  }
  return length;
}

/** RFC 6376 §3.4.4. */
function relaxedBody(chunks: readonly Uint8Array[]): Uint8Array[] {
  const relaxed = new Uint8Array(totalLength(chunks));
  let length = 0;
  for (const chunk of chunks) length = copyRelaxed(chunk, relaxed, length);
  const content = relaxed.subarray(0, length);
  return withoutFinalLineEnds(content).length ? simpleBody([content]) : [];
}

// Each signature asks for the same relaxed body. It is a copy, so only the latest is kept.
let latestRelaxed = new WeakMap<Body, Uint8Array[]>();

/** The octets that a body hash covers, in pieces. */
export function canonicalBody(body: Body, form: BodyForm): Uint8Array[] {
  if (form === 'simple') return simpleBody(bodyToChunks(body));
  const relaxed = latestRelaxed.get(body) ?? relaxedBody(bodyToChunks(body));
  latestRelaxed = new WeakMap([[body, relaxed]]);
  return relaxed;
}
