import { CR, LF } from '../base/octets.ts';

/** Ends every line in CRLF. Any run of CRs before an LF is one ending; a CR alone is one too, unless it is to be kept. */
export function toCrlf(bytes: Uint8Array, { keepBareCr = false } = {}): Uint8Array {
  let growth = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === LF || bytes[at] === CR) growth++;
  const result = new Uint8Array(bytes.length + growth);
  let length = 0;
  let pendingCrs = 0;
  const flushCrs = () => {
    for (; pendingCrs; pendingCrs--) {
      result[length++] = CR;
      if (!keepBareCr) result[length++] = LF;
    }
  };
  for (let at = 0; at < bytes.length; at++) {
    const octet = bytes[at] as number;
    if (octet === CR) {
      pendingCrs++;
      continue;
    }
    if (octet === LF) {
      pendingCrs = 0;
      result[length++] = CR;
    } else if (pendingCrs) flushCrs();
    result[length++] = octet;
  }
  flushCrs();
  return result.subarray(0, length);
}
