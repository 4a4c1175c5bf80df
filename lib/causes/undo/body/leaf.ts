// A part that holds no others is decoded, cut and encoded again.

import { memo } from '../../../base/memo.ts';
import { isAscii } from '../../../base/octets.ts';
import { fieldsNamed } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, map, type Option, only, pairs, ranked } from '../../search/choices.ts';
import type { Change } from '../change.ts';
import { appendedChange } from './added-lines.ts';
import type { EarlierContent, Encoder, Encoding, Place } from './context.ts';
import { base64Layouts, encodeCharged, encoders, encodingOf, layOutBase64, readBase64 } from './encoders.ts';
import { decodedText, earlierTexts } from './text.ts';
import type { Entity } from './tree.ts';

type Branch = Option<() => Choices<EarlierContent>>;

/** The cost of having been in the inner encoding, for text that is now in the outer one. */
export const REENCODING_COSTS: Record<Encoding, Partial<Record<Encoding, number>>> = {
  none: { 'quoted-printable': 3, base64: 4 },
  'quoted-printable': { none: 1, 'quoted-printable': 2.5, base64: 5 },
  base64: { none: 0.5, 'quoted-printable': 1.5, base64: 0.5 },
};
const LONGEST_DECODED_ATTACHMENT = 65_536;

function reencodedChange(earlier: Encoding, present: Encoding, { name }: Place): Change {
  const sentences = {
    same: `The ${present} of ${name} was written again, with other line breaks`,
    decoded: `The ${earlier} of ${name} was decoded`,
    encoded: `The text of ${name} was encoded as ${present}`,
    other: `The ${earlier} of ${name} was turned into ${present}`,
  };
  if (earlier === present) return { code: 'body-reencoded', sentence: sentences.same };
  if (present === 'none') return { code: 'body-reencoded', sentence: sentences.decoded };
  return { code: 'body-reencoded', sentence: earlier === 'none' ? sentences.encoded : sentences.other };
}

/** The text encoded as it may have been. `encoder` is given when it is the same for all parts. */
function reencodings(
  entity: Entity,
  present: Encoding,
  earlier: Encoding,
  place: Place,
  encoder?: Encoder,
): Choices<EarlierContent> {
  const text = decodedText(entity, present, place);
  if (text === null) return ranked([]);
  const layout = present === 'base64' ? readBase64(entity.content) : null;
  const appended = layout?.appended ? [appendedChange(layout.appended, place)] : [];
  const texts = earlierTexts(entity, present, !place.isWholeBody || earlier === 'base64', place);
  const change = reencodedChange(earlier, present, place);
  const isRelabelled = earlier !== encodingOf(entity.fields);
  // Text can be added inside an encoding without a change of that encoding.
  const isSameEncoder = memo(
    (encode: Encoder) =>
      earlier === present && encodeCharged(encode, text, earlier, place).trimEnd() === entity.content.trimEnd(),
  );
  return map(pairs(encoder ? only(encoder) : encoders(earlier, text, layout, place), texts), ([encode, cut]) => {
    // The line ends that an encoder adds or drops at the end are part of the re-encoding.
    const changes = isSameEncoder(encode)
      ? cut.changes
      : [...cut.changes.filter(({ isOfLastLineEnds }) => !isOfLastLineEnds), change];
    return {
      text: encodeCharged(encode, cut.text, earlier, place),
      changes: [...changes, ...appended],
      ...(isRelabelled && { encoding: earlier }),
    };
  });
}

/** Base64 as it is, or laid out otherwise. That needs no decoding, so it is quick for an attachment of any size. */
function rewrappings({ content }: Entity, place: Place): Branch[] {
  const asItIs = { cost: 0, value: () => only<EarlierContent>({ text: content, changes: [] }) };
  const rewrap = () => {
    const present = readBase64(content);
    const appended = present.appended ? [appendedChange(present.appended, place)] : [];
    return map(base64Layouts(present, place.isWholeBody), (layout) => {
      const isSame = layout.width === present.width && (place.isWholeBody || layout.ending === present.ending);
      if (!isSame) place.charge(content.length);
      const text = isSame
        ? content.slice(0, content.length - present.appended.length)
        : layOutBase64(present.characters, layout);
      return { text, changes: isSame ? appended : [...appended, reencodedChange('base64', 'base64', place)] };
    });
  };
  const isUsual = [76, -1].includes(content.trimEnd().indexOf('\r\n')) && !/[^\w+/=\r\n]/.test(content.slice(-4096));
  return [asItIs, { cost: isUsual ? 3 : Math.max(-1, place.leastCost), value: rewrap }];
}

/** Sendmail says what it converted from. */
function declaredEarlierEncoding({ fields }: Entity): Encoding | null {
  const label = /from (\S+) to/i.exec(fieldsNamed(fields, 'x-mime-autoconverted')[0]?.value ?? '')?.[1];
  if (!label) return null;
  return label === 'base64' || label === 'quoted-printable' ? label : 'none';
}

export function earlierLeaves(entity: Entity, place: Place): Choices<EarlierContent> {
  const { content, fields } = entity;
  const present = encodingOf(fields);
  const isText = /^(?:text|message|multipart)\//.test(mediaType(fields));
  const { shared } = place;
  if (isText && shared?.present === present) return reencodings(entity, present, shared.earlier, place, shared.encoder);
  const branches: Branch[] =
    present === 'base64'
      ? rewrappings(entity, place)
      : [{ cost: 0, value: () => earlierTexts(entity, 'none', !place.isWholeBody, place) }];
  if (!isText && content.length > LONGEST_DECODED_ATTACHMENT) return anyOf(branches);

  const declared = declaredEarlierEncoding(entity);
  const isPlainAscii = present === 'none' && isAscii(content);
  for (const [earlier, usual] of Object.entries(REENCODING_COSTS[present]) as [Encoding, number][]) {
    const cost =
      usual + (isText ? 0 : 6) + (isPlainAscii ? 3 : 0) + (place.isWholeBody ? 0 : 1) + (place.sharedAdditions ? 1 : 0);
    const value = () => reencodings(entity, present, earlier, place);
    branches.push({ cost: earlier === declared ? Math.max(-2, place.leastCost) : cost, value });
  }
  // Some relays encode without saying so.
  if (present === 'none' && /=[89A-F][0-9A-F]|=\r\n/.test(content))
    branches.push({ cost: 3, value: () => reencodings(entity, 'quoted-printable', 'none', place) });
  return anyOf(branches);
}
