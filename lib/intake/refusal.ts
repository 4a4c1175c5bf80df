import { bytesToOctets } from '../base/octets.ts';

type RefusalCode =
  'empty' | 'too-large' | 'binary' | 'not-mail' | 'no-such-message' | 'damaged-container' | 'line-endings';

/** Why input could not be read as mail, and what to do next. */
export interface Refusal {
  code: RefusalCode;
  message: string;
}

/** Thrown by a reader that recognises its form but cannot read it. */
export class Refused extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}

export const GET_SOURCE =
  'Get the raw source from your mail program (“Show original” or “View source”), or save the message as .eml.';

const FILE_TYPES: [RegExp, string][] = [
  [/^\x78\x9f\x3e\x22/, 'an Outlook winmail.dat'],
  [/^!BDN/, 'an Outlook data file (.pst or .ost)'],
  [/^BABYL OPTIONS:/, 'an Rmail mailbox'],
  [/^%PDF-/, 'a PDF'],
  [/^\x89PNG/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a/, 'a GIF image'],
  [/^(?:RIFF[\s\S]{4}WEBP|\0[\s\S]{3}ftyp(?:hei|avi|mif))/, 'an image'],
  [/^(?:7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/, 'an archive (unpack it first)'],
  [/^\{\\rtf/, 'a rich-text document'],
  [/^\s*<(?:!doctype html|html)/i, 'a web page'],
];
const SAMPLE = 512;

export const notRawMail = (type: string): Refused =>
  new Refused('binary', `This is ${type}, not a raw message. ${GET_SOURCE}`);

/** Throws for a kind of file that never holds a message's octets. */
export function refuseKnownFile(bytes: Uint8Array): void {
  const start = bytesToOctets(bytes.subarray(0, SAMPLE));
  const [, type] = FILE_TYPES.find(([magic]) => magic.test(start)) ?? [];
  if (type) throw notRawMail(type);
}

/** Text that has no header field, by what its start looks like. The first that fits says what to do next. */
const NEAR_MISSES: [RegExp, string][] = [
  [/#v\d+\.\d+\./, 'This is a link with other text around it. Give the link alone.'],
  [
    /^\s*(?:\{\s*"|\[\s*[{"])/,
    'No value in this JSON is a raw message, or the JSON was cut short. Ask its source for the raw format.',
  ],
  [
    /\bRCPT TO:|\bRETR \d|\bFETCH \d/i,
    'This log has the commands of a mail session, but no message that can be read. Have the program log its data too.',
  ],
  [
    /^[\da-f]{6,16}:? .*\r?\n[\da-f]{6,16}:? /im,
    'This dump is not of octets in hex from offset 0. Make it with “xxd” or “hexdump -C”, or give the file itself.',
  ],
];

/** For input in which no header field was found. */
export function unreadable(bytes: Uint8Array, isStrict: boolean): Refused {
  const start = bytesToOctets(bytes.subarray(0, 4096));
  if (bytes.every((octet) => octet === 32 || (octet >= 9 && octet <= 13)))
    return new Refused('empty', 'The input is empty. Give a raw message, or just its header fields.');
  if (isStrict)
    return new Refused(
      'not-mail',
      'Read strictly, this has no mail header fields. Turn strict reading off to open a container, a paste or a link.',
    );
  if (/[\0-\x08\x0e-\x1a]/.test(start.slice(0, SAMPLE))) return notRawMail('a binary file');
  const noFields = `This text has no mail header fields, such as “From:” or “DKIM2-Signature:”. ${GET_SOURCE}`;
  return new Refused('not-mail', NEAR_MISSES.find(([pattern]) => pattern.test(start))?.[1] ?? noFields);
}
