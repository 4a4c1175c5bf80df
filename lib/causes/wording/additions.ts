// What a change added to the body: a name for the headline, and the text for the reader to judge.
import { decodeBase64 } from '../../base/base64.ts';
import { decodeCharset } from '../../base/charset.ts';
import { bytesToOctets, bytesToText, type Octets, octetsToBytes } from '../../base/octets.ts';
import { strip } from '../../base/whitespace.ts';
import { partFileName } from '../../mail/file-name.ts';
import { decodedContent, decodeQuotedPrintable, mediaType, typeParameter } from '../../mail/mime.ts';
import { isAttachment, partKind } from '../undo/body/part-kind.ts';
import { type Entity, leavesOf, readAttached, readPart } from '../undo/body/tree.ts';
import { type AddedPart, type Change, isOnlyWhitespace } from '../undo/change.ts';
import { footerOrBanner, hasActiveMarkup } from './footers.ts';

export interface Addition {
  /** Completes "it added ...". */
  name: string;
  /** Decoded. Empty for a part that is not text, and for white space. */
  text: Octets;
  /** It is a part of its own, so two with one name are two things. A footer is often repeated in each alternative. */
  isPart: boolean;
}

const MOST_PARTS = 100;
/** A delimiter line that a part's fields follow. */
const PART_START = /^--\S.{0,200}\r\n(?=content-[\w-]+:|mime-version:)/im;

function textOf({ fields, content }: Entity): Octets {
  if (!mediaType(fields).startsWith('text/')) return '';
  const bytes = decodedContent({ fields, content: octetsToBytes(content) });
  return decodeCharset(bytes, typeParameter(fields, 'charset')?.toLowerCase() ?? '');
}

function partAdditions({ part, place }: AddedPart): Addition[] {
  const leaves = leavesOf(part).map((leaf) => {
    const text = textOf(leaf);
    const isPlain = leaf === part && text && !isAttachment(leaf) && !partFileName(leaf.fields);
    const routine = isPlain && place !== 'alternative' ? footerOrBanner(text, place) : null;
    return { name: routine ?? partKind(leaf, place === 'alternative'), text, isPart: !routine };
  });
  return readAttached(part) ? [{ name: 'an attached message', text: '', isPart: true }, ...leaves] : leaves;
}

/** The search cuts lines without decoding them where it can, so they may still be in a transfer encoding. */
function decodedLines(text: Octets): Octets {
  if (/=(?:[0-9A-F]{2}|\r\n)/.test(text) && !/=(?![0-9A-F]{2}|\r\n|$)/.test(text)) return decodeQuotedPrintable(text);
  const bytes = text.length > 20 && !/[^A-Za-z0-9+/=\r\n]/.test(text) ? decodeBase64(strip(text))?.bytes : null;
  return bytes && bytesToText(bytes) !== null ? bytesToOctets(bytes) : text;
}

function textKind(text: Octets, place: Change['place']): string {
  if (hasActiveMarkup(text)) return 'HTML that can change what is shown';
  if (!place) return text.startsWith('<') ? 'markup' : 'text';
  return footerOrBanner(text, place) ?? `text at the ${place}`;
}

function textAddition(added: Octets, place: Change['place']): Addition {
  if (isOnlyWhitespace(added)) return { name: 'white space', text: '', isPart: false };
  const text = decodedLines(added);
  return { name: textKind(text, place), text, isPart: false };
}

/** Added lines may hold whole parts, as when the author's multipart was never closed. */
function lineAdditions(added: Octets, place: Change['place']): Addition[] {
  const [text = '', ...parts] = added.split(PART_START, MOST_PARTS);
  return [
    ...(parts.length && isOnlyWhitespace(text) ? [] : [textAddition(text, place)]),
    ...parts.flatMap((part) => partAdditions({ part: readPart('', part), place: place ?? 'end' })),
  ];
}

export const additionsOf = ({ addedText, addedParts = [], place }: Change): Addition[] => [
  ...(addedText === undefined ? [] : lineAdditions(addedText, place)),
  ...addedParts.flatMap(partAdditions),
];
