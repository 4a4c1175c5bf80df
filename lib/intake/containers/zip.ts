import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { LIMITS } from '../../base/limits.ts';
import { bytesToOctets, joinBytes } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { compareNames, isBookkeeping } from '../folders.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { notRawMail, Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';

// Deflate expands at most about a thousandfold, so a step this small cannot overshoot the limit by much.
const STEP = 8192;
const END_RECORD_OCTETS = 22;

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
function unpack(bytes: Uint8Array, room: Wrapped['room']): { name: string; bytes: Uint8Array }[] {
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

function filesIn({ bytes, room }: Wrapped) {
  const sizes = listFiles(bytes);
  if (sizes.has('[Content_Types].xml') || sizes.has('mimetype')) throw notRawMail('an office document');
  // An honest bomb is refused before any of it is unpacked.
  const stated = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  if (stated > room.octets) takeRoom(room, stated);
  const files = unpack(bytes, room);
  if (files.length !== sizes.size || files.some((file) => file.bytes.length !== sizes.get(file.name)))
    throw new Error('The files do not match the directory.');
  return files;
}

export function readZip(wrapped: Wrapped): Unwrapped[] | null {
  if (!/^PK(?:\x03\x04|\x05\x06)/.test(wrapped.head)) return null;
  // A comment, or any other text, may follow the archive's last record.
  const tail = bytesToOctets(wrapped.bytes.subarray(-70_000));
  const leftOut = tail.slice(tail.lastIndexOf('PK\x05\x06') + END_RECORD_OCTETS);
  try {
    return filesIn(wrapped)
      .filter(({ name }) => !isBookkeeping(name))
      .sort((a, b) => compareNames(a.name, b.name))
      .map((file) => ({ ...file, leftOut, notices: [containerNotice('a ZIP archive')] }));
  } catch (error) {
    if (error instanceof Refused) throw error;
    throw new Refused(
      'damaged-container',
      'This ZIP archive is damaged, was cut short or has a password. Unpack it yourself.',
    );
  }
}
