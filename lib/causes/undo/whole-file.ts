// Damage to the file as a whole, which must be undone before its fields can even be read.
import { bytesToOctets, bytesToText, isAscii, joinBytes, textToBytes } from '../../base/octets.ts';
import { listed } from '../../base/words.ts';
import { headerToBytes, type Message, parseField } from '../../mail/message.ts';
import { isChainField } from '../../protocol/dkim2/drafts/index.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { decodeText, encodeText } from './charset.ts';
import { decodeWords, hasEncodedWord } from './header/encoded-words.ts';

/** The file as it may have been before that damage. */
export interface EarlierFile {
  code: DiagnosisCode;
  /** What was done, without a full stop. */
  sentence: string;
  /** The sentence that says what a match shows. */
  proof: string;
  bytes: Uint8Array;
  /** The file shows signs of this damage, so it is worth searching even if undoing it fixes no check by itself. */
  isLikely: boolean;
}

const LARGEST_TRANSCODED = 4 * 1024 * 1024;
const LEGACY_CHARSETS = ['windows-1252', 'macintosh', 'windows-1250', 'windows-1251', 'iso-8859-15'];

/** Python's `email` turns a long line without spaces into encoded words, even in a signature's own fields. */
function ownFieldsDecoded({ fields, body }: Message): EarlierFile[] {
  const encoded = fields.filter(
    (field) => (isChainField(field) || field.key === 'dkim-signature') && hasEncodedWord(field.value),
  );
  if (!encoded.length) return [];
  const decoded = fields.map((field) =>
    encoded.includes(field) ? parseField(`${field.name}:${decodeWords(field.value)}`) : field,
  );
  const sentence = `A long line of ${listed([...new Set(encoded.map(({ name }) => name))])} was turned into encoded words`;
  const proof = 'With the words decoded, the field passes its check.';
  const bytes = joinBytes([headerToBytes(decoded), body.bytes]);
  return [{ code: 'header-reencoded', sentence, proof, bytes, isLikely: true }];
}

function transcodings({ bytes, fields }: Message): EarlierFile[] {
  if (bytes.length > LARGEST_TRANSCODED || isAscii(bytesToOctets(bytes))) return [];
  const proof = 'Converted back, it passes the checks that failed.';
  const reading = (how: string, earlier: Uint8Array | null, isLikely: boolean): EarlierFile[] =>
    earlier ? [{ code: 'copy-transcoded', sentence: `This copy was ${how}`, proof, bytes: earlier, isLikely }] : [];
  const text = bytesToText(bytes);
  const isHeaderAscii = fields.every(({ raw }) => isAscii(raw));
  if (text === null) {
    const saysUtf8 = /charset="?utf-8/i.test(bytesToOctets(bytes));
    // Mail that declares a legacy charset was not sent as UTF-8.
    if (!saysUtf8 && /charset="?(?:iso-8859|windows-125|latin)/i.test(bytesToOctets(bytes))) return [];
    return LEGACY_CHARSETS.flatMap((charset, index) =>
      reading(
        `saved as ${charset}, and was UTF-8`,
        textToBytes(decodeText(bytes, new TextDecoder(charset))),
        !index && (saysUtf8 || !isHeaderAscii),
      ),
    );
  }
  const normalized = (['NFC', 'NFD'] as const).flatMap((form) => {
    const earlier = text.normalize(form);
    const how = `put into another Unicode form, and was ${form}`;
    return earlier === text ? [] : reading(how, textToBytes(earlier), form === 'NFC');
  });
  const legacy =
    encodeText(text, 'windows-1252') ??
    (/[^\0-\xff]/.test(text) ? null : Uint8Array.from(text, (octet) => octet.charCodeAt(0)));
  if (legacy && bytesToText(legacy) !== null)
    return [...reading('read as Windows-1252 and saved as UTF-8', legacy, true), ...normalized];
  // If only the body is affected, leave it to `body-charset-changed`, which uses the declared charset.
  return [...normalized, ...reading('saved as UTF-8, and was Windows-1252', isHeaderAscii ? null : legacy, false)];
}

export const earlierFiles = (message: Message): EarlierFile[] => [
  ...ownFieldsDecoded(message),
  ...transcodings(message),
];
