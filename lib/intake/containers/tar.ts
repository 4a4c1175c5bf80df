// A tar archive, in the POSIX, GNU or older layout: a header block before each file, and blocks of zeros at the end.
import { LIMITS } from '../../base/limits.ts';
import { bytesToOctets, type Octets, octetsToText } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { startsField } from '../../mail/message.ts';
import { compareNames, isBookkeeping } from '../folders.ts';
import { startsLikeMail } from '../is-mail.ts';
import { omittedLines, statedField } from '../left-out/lines.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';
import { BLOCK, readTarHeader, type TarHeader } from './tar-header.ts';

const LONGEST_NAME_RECORD = 8192;
// With this, a first header whose checksum is wrong is reported as damage.
const MAGIC = /^[\s\S]{257}ustar(?: {2})?\0/;
// The type flags that matter here.
const FILE = /[07\0]/;
const HARD_LINK = '1';
const GNU_LONG_NAME = 'L';
const GNU_LONG_TARGET = 'K';
const PAX_RECORDS = 'x';

interface Entry extends TarHeader {
  bytes: Uint8Array;
}

const damaged = () =>
  new Refused('damaged-container', 'This tar archive is damaged, was cut short, or has other data after its end.');

function readEntries(bytes: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  const longNames: Entry[] = [];
  let hasEnd = false;
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const block = bytes.subarray(at, at + BLOCK);
    hasEnd = block.every((octet) => octet === 0);
    if (hasEnd) continue;
    const header = readTarHeader(block);
    if (!header) throw damaged();
    if (entries.length + longNames.length >= LIMITS.filesInArchive)
      throw new Refused('too-large', `This tar archive has over ${count(LIMITS.filesInArchive, 'file')}.`);
    const entry = { ...header, bytes: bytes.subarray(at + BLOCK, at + BLOCK + header.size) };
    if ([GNU_LONG_NAME, GNU_LONG_TARGET, PAX_RECORDS].includes(entry.type)) longNames.push(entry);
    else entries.push(withLongNames(entry, longNames.splice(0)));
    at += Math.ceil(header.size / BLOCK) * BLOCK;
  }
  if (!hasEnd) throw damaged();
  return entries;
}

/** A name or a link's target that is too long for the header has an entry of its own before it. */
function withLongNames(entry: Entry, earlier: readonly Entry[]): Entry {
  let { name, target } = entry;
  for (const { type, bytes } of earlier) {
    const [text = ''] = bytesToOctets(bytes.subarray(0, LONGEST_NAME_RECORD)).split('\0', 1);
    if (type === GNU_LONG_NAME) name = text;
    if (type === GNU_LONG_TARGET) target = text;
    if (type !== PAX_RECORDS) continue;
    name = /^\d+ path=(.*)/m.exec(text)?.[1] ?? name;
    target = /^\d+ linkpath=(.*)/m.exec(text)?.[1] ?? target;
  }
  return { ...entry, name, target };
}

/** If the first name looks like a header field, a mail program shows all that stands before the first message. */
function shownAsMail({ bytes, head }: Wrapped, files: readonly { bytes: Uint8Array }[]): Octets {
  const first = startsField(head) && files.find((file) => startsLikeMail(file.bytes));
  return bytesToOctets(bytes.subarray(0, first ? first.bytes.byteOffset - bytes.byteOffset : BLOCK));
}

export function readTar(wrapped: Wrapped): Unwrapped[] | null {
  const { bytes, head, room } = wrapped;
  if (!readTarHeader(bytes) && !MAGIC.test(head)) return null;
  const files: { name: string; bytes: Uint8Array }[] = [];
  const contents = new Map<Octets, Uint8Array>();
  for (const entry of readEntries(bytes)) {
    // Mail servers copy a message to another folder by linking it.
    const linked = entry.type === HARD_LINK ? contents.get(entry.target) : undefined;
    if (linked) takeRoom(room, linked.length);
    const content = FILE.test(entry.type) ? entry.bytes : linked;
    if (!content) continue;
    contents.set(entry.name, content);
    files.push({ name: octetsToText(entry.name).replace(/^\.\//, ''), bytes: content });
  }
  const kept = files.filter(({ name }) => !isBookkeeping(name));
  // Without a From or a Subject, it is only the names and the headers of files.
  const shown = shownAsMail(wrapped, kept);
  const omissions = statedField(shown) ? omittedLines(shown) : [];
  return kept
    .sort((a, b) => compareNames(a.name, b.name))
    .map((file) => ({ ...file, omissions, notices: [containerNotice('a tar archive')] }));
}
