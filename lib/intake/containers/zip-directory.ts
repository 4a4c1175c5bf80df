// The central directory of a ZIP archive. It alone says where each file ends: a file that was written as a stream has
// no length before it. fflate reads the directory too, but gives no checksums, and only one of two files with one name.
import { LIMITS } from '../../base/limits.ts';
import { bytesToOctets, type Octets, octetsToText } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { Refused } from '../refusal.ts';

export interface ZipEntry {
  name: string;
  method: number;
  checksum: number;
  /** The length once it is unpacked, as the directory states it. */
  length: number;
  packed: Uint8Array;
}

const END_RECORD = { mark: 'PK\x05\x06', length: 22 };
const ZIP64_LOCATOR = { mark: 'PK\x06\x07', length: 20 };
const DIRECTORY_ENTRY = { mark: 'PK\x01\x02', length: 46 };
const LOCAL_HEADER = { mark: 'PK\x03\x04', length: 30 };
const LONGEST_COMMENT = 70_000;
const ENCRYPTED = 1;
const ZIP64_FIELD = 1;
/** Stands in for a number that is in the ZIP64 field. */
const IN_ZIP64_FIELD = 0xffff_ffff;

/** A little-endian number. */
function numberAt(bytes: Uint8Array, offset: number, length: 2 | 4 | 8): number {
  if (offset + length > bytes.length) throw new Error('A record is cut short.');
  return bytes.subarray(offset, offset + length).reduceRight((number, octet) => number * 256 + octet, 0);
}

const octetsAt = (bytes: Uint8Array, offset: number, length: number): Octets =>
  bytesToOctets(bytes.subarray(offset, offset + length));

function zip64Field(extraFields: Uint8Array): Uint8Array {
  let at = 0;
  while (numberAt(extraFields, at, 2) !== ZIP64_FIELD) at += 4 + numberAt(extraFields, at + 2, 2);
  return extraFields.subarray(at + 4);
}

/** The entry at `offset` of the directory, and where the next one starts. */
function readEntry(archive: Uint8Array, offset: number): { entry: ZipEntry; next: number } {
  const number = (at: number, length: 2 | 4) => numberAt(archive, offset + at, length);
  if (octetsAt(archive, offset, 4) !== DIRECTORY_ENTRY.mark) throw new Error('The directory is damaged.');
  if (number(8, 2) & ENCRYPTED) throw new Error('A file has a password.');
  const name = octetsAt(archive, offset + DIRECTORY_ENTRY.length, number(28, 2));
  const extraStart = offset + DIRECTORY_ENTRY.length + name.length;
  const extraFields = archive.subarray(extraStart, extraStart + number(30, 2));
  let largeNumbers = 0;
  const [length = 0, packedLength = 0, header = 0] = [number(24, 4), number(20, 4), number(42, 4)].map((value) =>
    value === IN_ZIP64_FIELD ? numberAt(zip64Field(extraFields), 8 * largeNumbers++, 8) : value,
  );
  if (octetsAt(archive, header, 4) !== LOCAL_HEADER.mark) throw new Error('A file is not where the directory says.');
  const start = header + LOCAL_HEADER.length + numberAt(archive, header + 26, 2) + numberAt(archive, header + 28, 2);
  const packed = archive.subarray(start, start + packedLength);
  return {
    entry: { name: octetsToText(name), method: number(10, 2), checksum: number(16, 4), length, packed },
    next: extraStart + extraFields.length + number(32, 2),
  };
}

/** Where the directory starts and ends. */
function findDirectory(archive: Uint8Array, endRecord: number): [number, number] {
  const locator = endRecord - ZIP64_LOCATOR.length;
  if (octetsAt(archive, locator, 4) !== ZIP64_LOCATOR.mark) return [numberAt(archive, endRecord + 16, 4), endRecord];
  const zip64Record = numberAt(archive, locator + 8, 8);
  return [numberAt(archive, zip64Record + 48, 8), zip64Record];
}

/** The files, none of them unpacked yet, and any text after the last record. Throws if the archive is damaged. */
export function readZipDirectory(archive: Uint8Array): { entries: ZipEntry[]; comment: Octets } {
  const tail = bytesToOctets(archive.subarray(-LONGEST_COMMENT));
  const inTail = tail.lastIndexOf(END_RECORD.mark);
  if (inTail < 0) throw new Error('The archive has no end.');
  const [start, end] = findDirectory(archive, archive.length - tail.length + inTail);
  const entries: ZipEntry[] = [];
  for (let at = start; at !== end; ) {
    if (entries.length >= LIMITS.filesInArchive)
      throw new Refused('too-large', `This ZIP archive has over ${count(LIMITS.filesInArchive, 'file')}.`);
    const { entry, next } = readEntry(archive, at);
    entries.push(entry);
    at = next;
  }
  // Entries that share their data would have it unpacked again and again.
  if (entries.reduce((sum, { packed }) => sum + packed.length, 0) > start) throw new Error('The files overlap.');
  return { entries, comment: tail.slice(inTail + END_RECORD.length) };
}
