import { gzipSync, Unzip, UnzipInflate, unzipSync } from 'fflate';
import { LIMITS } from '../../base/limits.ts';
import { bytesToOctets, joinBytes } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { compareNames, isBookkeeping } from '../folders.ts';
import { findClaims } from '../left-out.ts';
import { containerNotice, type Room, type Unwrapped, type Wrapped } from '../reader.ts';
import { notRawMail, Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';

// Deflate expands at most about a thousandfold, so a step this small cannot overshoot the limit by much.
const STEP = 8192;
const END_RECORD_OCTETS = 22;
const DIRECTORY_ENTRY = 0x504b0102;

/** The size that the archive's directory states for each file. Nothing is unpacked. */
function listFiles(bytes: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (sizes.size >= LIMITS.filesInArchive)
        throw new Refused('too-large', `This ZIP archive has over ${count(LIMITS.filesInArchive, 'file')}.`);
      sizes.set(name, originalSize);
      return false;
    },
  });
  return sizes;
}

/** Unpacks step by step, since the stated sizes may be false. */
function unpack(bytes: Uint8Array, room: Room): { name: string; bytes: Uint8Array }[] {
  const files: { name: string; chunks: Uint8Array[] }[] = [];
  const unzip = new Unzip((file) => {
    const chunks: Uint8Array[] = [];
    files.push({ name: file.name, chunks });
    file.ondata = (error, chunk) => {
      if (error) throw error;
      takeRoom(room, chunk.length);
      chunks.push(chunk);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP) unzip.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  return files.map(({ name, chunks }) => ({ name, bytes: joinBytes(chunks) }));
}

/** The CRC-32 that the directory states for each file. fflate neither gives nor checks it. */
function statedChecksums(bytes: Uint8Array, endRecord: number): Set<number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const checksums = new Set<number>();
  let entry = view.getUint32(endRecord + 16, true);
  while (entry < endRecord && view.getUint32(entry) === DIRECTORY_ENTRY) {
    checksums.add(view.getUint32(entry + 16, true));
    // The fixed part is followed by a name, extra fields and a comment.
    entry +=
      46 + view.getUint16(entry + 28, true) + view.getUint16(entry + 30, true) + view.getUint16(entry + 32, true);
  }
  return checksums;
}

/** fflate does not export its CRC-32, but a gzip file ends with it, and then a length. */
function checksumOf(bytes: Uint8Array): number {
  const trailer = gzipSync(bytes, { level: 0 }).slice(-8);
  return new DataView(trailer.buffer).getUint32(0, true);
}

function filesIn({ bytes, room }: Wrapped, endRecord: number) {
  const sizes = listFiles(bytes);
  if (sizes.has('[Content_Types].xml') || sizes.has('mimetype')) throw notRawMail('an office document');
  // An honest bomb is refused before any of it is unpacked.
  const stated = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  if (stated > room.octets) takeRoom(room, stated);
  const files = unpack(bytes, room);
  if (files.length !== sizes.size || files.some((file) => file.bytes.length !== sizes.get(file.name)))
    throw new Error('The files do not match the directory.');
  // Damage to the archive must not be blamed on a hop. A ZIP64 directory may be elsewhere, and then none is found.
  const checksums = statedChecksums(bytes, endRecord);
  if (checksums.size && files.some((file) => !checksums.has(checksumOf(file.bytes))))
    throw new Error('A checksum does not match.');
  return files;
}

export function readZip(wrapped: Wrapped): Unwrapped[] | null {
  if (!/^PK(?:\x03\x04|\x05\x06)/.test(wrapped.head)) return null;
  const tail = bytesToOctets(wrapped.bytes.subarray(-70_000));
  const endRecord = tail.lastIndexOf('PK\x05\x06');
  // A comment, or any other text, may follow the archive's last record.
  const claims = findClaims(tail.slice(endRecord + END_RECORD_OCTETS));
  try {
    return filesIn(wrapped, wrapped.bytes.length - tail.length + endRecord)
      .filter(({ name }) => !isBookkeeping(name))
      .sort((a, b) => compareNames(a.name, b.name))
      .map((file) => ({ ...file, claims, notices: [containerNotice('a ZIP archive')] }));
  } catch (error) {
    if (error instanceof Refused) throw error;
    throw new Refused(
      'damaged-container',
      'This ZIP archive is damaged, was cut short or has a password. Unpack it yourself.',
    );
  }
}
