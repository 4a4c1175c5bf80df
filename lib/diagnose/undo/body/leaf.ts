// A part that holds no others is decoded, cut and encoded again.
import { isAscii, type Octets } from '../../../base/octets.ts';
import { fieldsNamed } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, flatMap, map, type Option, only, pairs, product, ranked } from '../../search/choices.ts';
import type { Change, Earlier } from '../change.ts';
import { appendedChange, withoutBanner, withoutFooter } from './added-lines.ts';
import { withoutBottomMarkup, withoutHeadMarkup, withoutTopMarkup } from './added-markup.ts';
import { unconverted } from './conversions.ts';
import { base64Layouts, decode, type Encoder, encoders, encodingOf, layOutBase64, readBase64 } from './encoders.ts';
import { lineAccidents } from './line-accidents.ts';
import type { EarlierContent, Encoding, Place } from './place.ts';
import { applySplices, type SpliceOption } from './splice.ts';
import type { Entity } from './tree.ts';

type Branch = Option<() => Choices<EarlierContent>>;

/** The cost of having been in the inner encoding, for text that is now in the outer one. */
const REENCODING_COSTS: Record<Encoding, Partial<Record<Encoding, number>>> = {
  none: { 'quoted-printable': 3, base64: 4 },
  'quoted-printable': { none: 1, 'quoted-printable': 2.5, base64: 5 },
  base64: { none: 0.5, 'quoted-printable': 1.5, base64: 0.5 },
};
/** The work of encoding an octet, in octets hashed. */
const ENCODING_WORK: Record<Encoding, number> = { none: 1, 'quoted-printable': 4, base64: 2 };
const LONGEST_DECODED_ATTACHMENT = 65_536;
const CUTTING_WORK = 65_536;

const costlier = (options: SpliceOption[], extra: number): SpliceOption[] =>
  options.map((option) => (option.value.length ? { ...option, cost: option.cost + extra } : option));

/** A part's text with any mix of additions taken out and accidents undone. */
function earlierTexts(text: Octets, { fields }: Entity, place: Place, isEndHashed: boolean): Choices<Earlier> {
  return flatMap(unconverted(text, fields, place), (converted) => {
    const current = converted.text;
    place.charge(CUTTING_WORK);
    const footers = withoutFooter(current, place, isEndHashed);
    const banners = withoutBanner(current, place);
    const cuts =
      mediaType(fields) === 'text/html'
        ? [
            [...withoutTopMarkup(current, place), ...costlier(banners.slice(1), 4)],
            withoutHeadMarkup(current, place),
            withoutBottomMarkup(current, place),
            costlier(footers, 1.5),
          ]
        : [banners, footers];
    return map(product([...cuts.map(ranked), lineAccidents(current, place)]), (splices) => {
      const cut = applySplices(current, splices.flat());
      return { text: cut.text, changes: [...cut.changes, ...converted.changes] };
    });
  });
}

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

function reencodings(entity: Entity, present: Encoding, earlier: Encoding, place: Place): Choices<EarlierContent> {
  const text = decode(entity.content, present);
  place.charge(entity.content.length * ENCODING_WORK[present]);
  if (text === null) return ranked([]);
  const layout = present === 'base64' ? readBase64(entity.content) : null;
  const appended = layout?.appended ? [appendedChange(layout.appended, place)] : [];
  const texts = earlierTexts(text, entity, place, !place.isWholeBody || earlier === 'base64');
  const change = reencodedChange(earlier, present, place);
  const encode = (encoder: Encoder, octets: Octets) => {
    place.charge(octets.length * ENCODING_WORK[earlier]);
    return encoder(octets);
  };
  const isRelabelled = earlier !== encodingOf(entity.fields);
  return map(pairs(encoders(earlier, text, layout, place.isWholeBody), texts), ([encoder, cut]) => {
    // Text can be added inside an encoding without a change of that encoding.
    const isSameEncoder = earlier === present && encode(encoder, text).trimEnd() === entity.content.trimEnd();
    // The line ends that an encoder adds or drops at the end are part of the re-encoding.
    const others = cut.changes.filter(({ sentence }) => isSameEncoder || !sentence.startsWith('The empty lines'));
    const changes = [...others, ...appended, ...(isSameEncoder ? [] : [change])];
    return { text: encode(encoder, cut.text), changes, ...(isRelabelled && { encoding: earlier }) };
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
  const branches: Branch[] =
    present === 'base64'
      ? rewrappings(entity, place)
      : [{ cost: 0, value: () => earlierTexts(content, entity, place, !place.isWholeBody) }];
  if (!isText && content.length > LONGEST_DECODED_ATTACHMENT) return anyOf(branches);

  const declared = declaredEarlierEncoding(entity);
  const isPlainAscii = present === 'none' && isAscii(content);
  for (const [earlier, usual] of Object.entries(REENCODING_COSTS[present]) as [Encoding, number][]) {
    const cost = usual + (isText ? 0 : 6) + (isPlainAscii ? 2 : 0);
    const value = () => reencodings(entity, present, earlier, place);
    branches.push({ cost: earlier === declared ? Math.max(-2, place.leastCost) : cost, value });
  }
  // Some relays encode without saying so.
  if (present === 'none' && /=[89A-F][0-9A-F]|=\r\n/.test(content))
    branches.push({ cost: 3, value: () => reencodings(entity, 'quoted-printable', 'none', place) });
  return anyOf(branches);
}
