// Undoes changes to a leaf, which is a part with no parts inside. It may have had any of the transfer encodings.
import { LIMITS } from '../../../base/limits.ts';
import { isAscii } from '../../../base/octets.ts';
import { fieldsNamed } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, map, type Option, only } from '../../search/choices.ts';
import { appendedChange } from './added-lines.ts';
import type { EarlierContent, Encoding, PartContext } from './context.ts';
import { base64Layouts, encodingOf, layOutBase64, looksRewrapped, readBase64 } from './encoders.ts';
import { reencodedChange, reencodings } from './reencode.ts';
import { earlierTexts } from './text.ts';
import type { Entity } from './tree.ts';

type Branch = Option<() => Choices<EarlierContent>>;

/** The cost of each re-encoding, indexed by the present encoding and then by the earlier one. */
type ReencodingCosts = Record<Encoding, Partial<Record<Encoding, number>>>;

const REENCODING_COSTS: ReencodingCosts = {
  none: { 'quoted-printable': 3, base64: 4 },
  'quoted-printable': { none: 1, 'quoted-printable': 2.5, base64: 5 },
  base64: { none: 0.5, 'quoted-printable': 1.5, base64: 0.5 },
};
/** Lists choose a new encoding for a whole body. A program that rewrites parts mostly keeps their encodings. */
export const REENCODING_COSTS_IN_PART: ReencodingCosts = {
  none: { 'quoted-printable': 4, base64: 5 },
  'quoted-printable': { none: 3, 'quoted-printable': 2, base64: 7 },
  base64: { none: 2.5, 'quoted-printable': 3, base64: 1 },
};
const LONGEST_DECODED_ATTACHMENT = 65_536;

/** Base64 unchanged, or with other line breaks. That needs no decoding, so it is quick even for a large attachment. */
function rewrappings({ content }: Entity, context: PartContext): Branch[] {
  const unchanged = { cost: 0, value: () => only<EarlierContent>({ text: content, changes: [] }) };
  const rewrap = () => {
    const present = readBase64(content);
    const appended = present.appended ? [appendedChange(present.appended, context)] : [];
    return map(base64Layouts(present, context), (layout) => {
      const isSame = layout.width === present.width && (context.isWholeBody || layout.ending === present.ending);
      if (!isSame) context.charge(content.length);
      const text = isSame
        ? content.slice(0, content.length - present.appended.length)
        : layOutBase64(present.characters, layout);
      return { text, changes: isSame ? appended : [...appended, reencodedChange('base64', 'base64', context)] };
    });
  };
  if (context.sharedWidth) return [{ cost: 0, value: rewrap }];
  const firstLineLength = content.trimEnd().indexOf('\r\n');
  const hasUsualWidth = firstLineLength < 0 || !looksRewrapped(firstLineLength);
  const endsInPlainText = /[^\w+/=\r\n]/.test(content.slice(-4096));
  const isUsual = hasUsualWidth && !endsInPlainText;
  return [unchanged, { cost: isUsual ? 3 : Math.max(-1, context.leastCost), value: rewrap }];
}

/** Sendmail says what it converted from. */
function declaredEarlierEncoding({ fields }: Entity): Encoding | null {
  const label = /from (\S+) to/i.exec(fieldsNamed(fields, 'x-mime-autoconverted')[0]?.value ?? '')?.[1];
  if (!label) return null;
  return label === 'base64' || label === 'quoted-printable' ? label : 'none';
}

export function earlierLeaves(entity: Entity, context: PartContext): Choices<EarlierContent> {
  const { content, fields } = entity;
  const present = encodingOf(fields);
  const isText = /^(?:text|message|multipart)\//.test(mediaType(fields));
  const isDecodable = content.length <= (isText ? LIMITS.searchedTextBytes : LONGEST_DECODED_ATTACHMENT);
  const { shared } = context;
  if (isText && isDecodable && shared?.present === present)
    return reencodings(entity, present, shared.earlier, context, shared.encoder);
  // Text cannot be added to base64 without decoding it.
  const hasGainedText = isText && Boolean(context.sharedAdditions?.banner || context.sharedAdditions?.footer);
  const branches: Branch[] =
    present === 'base64'
      ? rewrappings(entity, context).map(({ cost, value }) => ({ cost: cost + (hasGainedText ? 5 : 0), value }))
      : [{ cost: 0, value: () => earlierTexts(entity, 'none', !context.isWholeBody, context) }];
  if (!isDecodable) return anyOf(branches);

  const declared = declaredEarlierEncoding(entity);
  const isPlainAscii = present === 'none' && isAscii(content);
  let penalty = 0;
  if (!isText) penalty += 6;
  if (isPlainAscii) penalty += 3;
  if (context.sharedAdditions && present !== 'base64') penalty += 1;
  const costs = (context.isWholeBody ? REENCODING_COSTS : REENCODING_COSTS_IN_PART)[present];
  for (const [earlier, usual] of Object.entries(costs) as [Encoding, number][]) {
    const cost = earlier === present && isText && context.hasRedirects ? 0.5 : usual + penalty;
    const value = () => reencodings(entity, present, earlier, context);
    branches.push({ cost: earlier === declared ? Math.max(-2, context.leastCost) : cost, value });
  }
  // Some relays encode without saying so.
  if (present === 'none' && /=[89A-F][0-9A-F]|=\r\n/.test(content))
    branches.push({ cost: 3, value: () => reencodings(entity, 'quoted-printable', 'none', context) });
  return anyOf(branches);
}
