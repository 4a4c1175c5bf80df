import { bytesToOctets } from '../../base/octets.ts';

type RefusalCode = 'empty' | 'too-large' | 'binary' | 'not-mail' | 'no-such-message';

/** Why input could not be read as mail, and what to do next. */
export interface Refusal {
  code: RefusalCode;
  message: string;
}

const GET_SOURCE =
  'Get the raw source from your mail program (“Show original” or “View source”), or save the message as .eml.';

const FILE_TYPES: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, 'an Outlook .msg or another Office file, which does not keep the signed octets'],
  [/^\x78\x9f\x3e\x22/, 'an Outlook winmail.dat'],
  [/^%PDF-/, 'a PDF'],
  [/^\x89PNG/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a/, 'a GIF image'],
  [/^(?:RIFF[\s\S]{4}WEBP|[\s\S]{4}ftyp(?:hei|avi|mif))/, 'an image'],
  [/^PK[\x03\x05]/, 'a ZIP archive (unpack it first) or an Office document'],
  [
    /^(?:\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd|[\s\S]{257}ustar[\0 ])/,
    'an archive (unpack it first)',
  ],
  [/^\{\\rtf/, 'a rich-text document'],
  [/^\s*<(?:!doctype html|html)/i, 'a web page'],
];

const SAMPLE = 512;

export function refuseKnownFile(bytes: Uint8Array): Refusal | null {
  const start = bytesToOctets(bytes.subarray(0, SAMPLE));
  const [, type] = FILE_TYPES.find(([magic]) => magic.test(start)) ?? [];
  return type ? { code: 'binary', message: `This is ${type}, not a raw message. ${GET_SOURCE}` } : null;
}

/** For input in which no header field was found. */
export function refuseUnreadable(bytes: Uint8Array): Refusal {
  if (bytes.every((octet) => octet === 32 || (octet >= 9 && octet <= 13))) {
    return { code: 'empty', message: 'The input is empty. Give a raw message, or just its header fields.' };
  }
  if (/[\0-\x08\x0e-\x1a]/.test(bytesToOctets(bytes.subarray(0, SAMPLE)))) {
    return { code: 'binary', message: `This is a binary file, not a raw message. ${GET_SOURCE}` };
  }
  return {
    code: 'not-mail',
    message: `This text has no mail header fields, such as “From:” or “DKIM2-Signature:”. ${GET_SOURCE}`,
  };
}
