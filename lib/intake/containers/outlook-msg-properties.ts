// Reads string properties from the compound file that an Outlook .msg is.
import { type Property, Reader } from '@kenjiuno/msgreader/lib/Reader.js';
import { textToBytes } from '../../base/octets.ts';

const SMALL_BLOCK_OCTETS = 64;
const NO_ENTRY = -1;

/** The private members of the library's reader through which it follows the file's links. */
interface Links {
  getNextBlockInner(block: number, table: number[]): number;
  getBlockAt(block: number): Int32Array;
  createPropertyHierarchy(entries: Property[], parent: Property): void;
}

function refuseLoopInDirectory(entries: readonly Property[], fileLength: number): void {
  const linked = entries
    .flatMap(({ previousProperty, nextProperty, childProperty }) => [previousProperty, nextProperty, childProperty])
    .filter((index) => index !== NO_ENTRY);
  // In a tree, nothing links to the root, and no two links lead to one entry.
  if (linked.includes(0) || new Set(linked).size < linked.length) throw new Error('The directory is not a tree.');
  if (entries.some(({ sizeBlock }) => sizeBlock > fileLength)) throw new Error('An entry is larger than the file.');
}

/** The library trusts the file, and would follow a loop in it until the memory is full. */
function boundedReader(bytes: Uint8Array): Reader {
  const reader = new Reader(Uint8Array.from(bytes).buffer);
  const links = reader as unknown as Links;
  const { getNextBlockInner, getBlockAt, createPropertyHierarchy } = links;
  let stepsLeft = bytes.length / SMALL_BLOCK_OCTETS + 1000;
  const step = () => {
    if (--stepsLeft < 0) throw new Error('A chain of blocks never ends.');
  };
  links.getNextBlockInner = (block, table) => {
    step();
    return getNextBlockInner.call(reader, block, table);
  };
  links.getBlockAt = (block) => {
    step();
    return getBlockAt.call(reader, block);
  };
  links.createPropertyHierarchy = (entries, parent) => {
    if (parent === entries[0]) refuseLoopInDirectory(entries, bytes.length);
    createPropertyHierarchy.call(reader, entries, parent);
  };
  return reader;
}

/** Each as UTF-8, or as the 8-bit octets that the file has. Null if the file lacks it. */
export function readMsgProperties(bytes: Uint8Array): Record<'header' | 'messageClass' | 'body', Uint8Array | null> {
  const reader = boundedReader(bytes);
  reader.parse();
  const root = reader.rootFolder();
  const property = (tag: string): Uint8Array | null => {
    const utf16 = root.readFile(`__substg1.0_${tag}001F`);
    return utf16 ? textToBytes(new TextDecoder('utf-16le').decode(utf16)) : root.readFile(`__substg1.0_${tag}001E`);
  };
  // PidTagTransportMessageHeaders, PidTagMessageClass and PidTagBody.
  return { header: property('007D'), messageClass: property('001A'), body: property('1000') };
}
