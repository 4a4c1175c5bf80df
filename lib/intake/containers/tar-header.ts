import { bytesToOctets, type Octets } from '../../base/octets.ts';

export const BLOCK = 512;
const CHECKSUM_START = 148;
const CHECKSUM_END = 156;
const SPACE = 32;

export interface TarHeader {
  name: Octets;
  size: number;
  type: string;
  /** The file that a link points to. */
  target: Octets;
}

/** Null unless the checksum holds, since text may have "ustar" where a tar archive has it. */
export function readTarHeader(bytes: Uint8Array): TarHeader | null {
  const block = bytes.subarray(0, BLOCK);
  if (block.length < BLOCK || !block.includes(0)) return null;
  const text = bytesToOctets(block);
  const field = (start: number, end: number) => text.slice(start, end).split('\0', 1)[0] ?? '';
  // The checksum counts its own place as spaces.
  const sum = block.reduce(
    (total, octet, at) => total + (at >= CHECKSUM_START && at < CHECKSUM_END ? SPACE : octet),
    0,
  );
  const size = Number.parseInt(field(124, 136), 8);
  if (Number.parseInt(field(CHECKSUM_START, CHECKSUM_END), 8) !== sum || !(size >= 0)) return null;
  // Only the POSIX layout has a folder before the name. GNU keeps times there.
  const folder = field(257, 263) === 'ustar' ? field(345, 500) : '';
  return { name: (folder && `${folder}/`) + field(0, 100), size, type: text.charAt(156), target: field(157, 257) };
}
