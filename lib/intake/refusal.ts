import { bytesToOctets } from '../base/octets.ts';

type RefusalCode = 'empty' | 'too-large' | 'binary' | 'not-mail' | 'no-such-message' | 'damaged-container';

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
  [/^%PDF-/, 'a PDF'],
  [/^\x89PNG/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a/, 'a GIF image'],
  [/^(?:RIFF[\s\S]{4}WEBP|\0[\s\S]{3}ftyp(?:hei|avi|mif))/, 'an image'],
  [
    /^(?:7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd|[\s\S]{257}ustar(?: {2})?\0)/,
    'an archive (unpack it first)',
  ],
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

/** For input in which no header field was found. */
export function refuseUnreadable(bytes: Uint8Array, isStrict = false): Refusal {
  const start = bytesToOctets(bytes.subarray(0, SAMPLE));
  if (bytes.every((octet) => octet === 32 || (octet >= 9 && octet <= 13)))
    return { code: 'empty', message: 'The input is empty. Give a raw message, or just its header fields.' };
  if (isStrict)
    return {
      code: 'not-mail',
      message:
        'Read strictly, this has no mail header fields. Turn strict reading off to open a container, a paste or a link.',
    };
  if (/[\0-\x08\x0e-\x1a]/.test(start))
    return { code: 'binary', message: `This is a binary file, not a raw message. ${GET_SOURCE}` };
  if (/#v\d+\.\d+\./.test(start))
    return { code: 'not-mail', message: 'This is a link with other text around it. Give the link alone.' };
  if (/^\s*(?:\{\s*"|\[\s*[{"])/.test(start))
    return {
      code: 'not-mail',
      message: 'No value in this JSON is a raw message, or the JSON was cut short. Ask its source for the raw format.',
    };
  return {
    code: 'not-mail',
    message: `This text has no mail header fields, such as “From:” or “DKIM2-Signature:”. ${GET_SOURCE}`,
  };
}
