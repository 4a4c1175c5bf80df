import { gzipSync, Inflate } from 'fflate';
import { joinBytes } from '../../base/octets.ts';
import { compareNames, isBookkeeping } from '../folders.ts';
import { omittedLines } from '../left-out/lines.ts';
import { containerNotice, type Room, type Unwrapped, type Wrapped } from '../reader.ts';
import { notRawMail, Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';
import { readZipDirectory, type ZipEntry } from './zip-directory.ts';

// Deflate expands at most about a thousandfold, so a step this small cannot overshoot the limit by much.
const STEP = 8192;
const STORED = 0;
const DEFLATED = 8;

/** Unpacks step by step, since the stated length may be false. */
function inflate(packed: Uint8Array, room: Room): Uint8Array {
  const chunks: Uint8Array[] = [];
  const inflater = new Inflate((chunk) => {
    takeRoom(room, chunk.length);
    chunks.push(chunk);
  });
  for (let at = 0; at < packed.length; at += STEP)
    inflater.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  return joinBytes(chunks);
}

/** fflate does not export its CRC-32, but a gzip file ends with it, and then a length. */
function checksumOf(bytes: Uint8Array): number {
  const trailer = gzipSync(bytes, { level: 0 }).slice(-8);
  return new DataView(trailer.buffer).getUint32(0, true);
}

function unpack({ method, packed, checksum }: ZipEntry, room: Room): Uint8Array {
  if (method !== STORED && method !== DEFLATED)
    throw new Refused('binary', 'This ZIP archive is packed with another method than Deflate. Unpack it yourself.');
  if (method === STORED) takeRoom(room, packed.length);
  const bytes = method === STORED ? packed : inflate(packed, room);
  // Damage to the archive must not be blamed on a hop.
  if (checksumOf(bytes) !== checksum) throw new Error('A checksum does not match.');
  return bytes;
}

function filesIn({ bytes, room }: Wrapped): Unwrapped[] {
  const { entries, comment } = readZipDirectory(bytes);
  if (entries.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype'))
    throw notRawMail('an office document');
  const files = entries.filter(({ name }) => !isBookkeeping(name)).sort((a, b) => compareNames(a.name, b.name));
  // An honest bomb is refused before any of it is unpacked.
  const stated = files.reduce((sum, { length }) => sum + length, 0);
  if (stated > room.octets) takeRoom(room, stated);
  const around = { omissions: omittedLines(comment), notices: [containerNotice('a ZIP archive')] };
  return files.map((file) => ({ ...around, name: file.name, bytes: unpack(file, room) }));
}

export function readZip(wrapped: Wrapped): Unwrapped[] | null {
  if (!/^PK(?:\x03\x04|\x05\x06)/.test(wrapped.head)) return null;
  try {
    return filesIn(wrapped);
  } catch (error) {
    if (error instanceof Refused) throw error;
    throw new Refused(
      'damaged-container',
      'This ZIP archive is damaged, was cut short or has a password. Unpack it yourself.',
    );
  }
}
