// A body is a MIME tree, and each part has its own choices. One program often treats all parts alike, though,
// so that is a guess of its own, which costs no more for many parts than for one.
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, flatMap, map } from '../../search/choices.ts';
import { withFieldsOfAllPartsRestored } from './all-part-fields.ts';
import type { EarlierContent, Encoding, Place } from './context.ts';
import { encoders, encodingOf, readBase64 } from './encoders.ts';
import { earlierLeaves, REENCODING_COSTS } from './leaf.ts';
import { earlierContents } from './multipart.ts';
import { decodedText } from './text.ts';
import { type Entity, leavesOf, readMultipart } from './tree.ts';

const MOST_LEAVES = 200;
const PLANNING_WORK = 16_384;

function sharingAnEncoder(
  body: Entity,
  texts: readonly Entity[],
  present: Encoding,
  earlier: Encoding,
  place: Place,
): Choices<EarlierContent> {
  const sample = texts.map((part) => decodedText(part, present, place) ?? '').join('\n');
  const layout = present === 'base64' ? readBase64(texts[0]?.content ?? '') : null;
  return flatMap(encoders(earlier, sample, layout, { ...place, isWholeBody: false }), (encoder) => {
    place.charge(PLANNING_WORK * texts.length);
    return earlierContents(body, { ...place, shared: { present, earlier, encoder } });
  });
}

function withPartsAlikeOrNot(body: Entity, place: Place): Choices<EarlierContent> {
  const texts = leavesOf(body).filter(({ fields }) => mediaType(fields).startsWith('text/'));
  const alike = (Object.keys(REENCODING_COSTS) as Encoding[]).flatMap((present) => {
    const parts = texts.filter(({ fields }) => encodingOf(fields) === present);
    const costs = parts.length > 1 ? (Object.entries(REENCODING_COSTS[present]) as [Encoding, number][]) : [];
    return costs.map(([earlier, cost]) => ({
      cost: cost + 0.5,
      value: () => sharingAnEncoder(body, parts, present, earlier, place),
    }));
  });
  return anyOf([{ cost: 0, value: () => earlierContents(body, place) }, ...alike]);
}

/** Every earlier form of a body, likeliest first. */
export function earlierBodies(body: Entity, place: Place): Choices<EarlierContent> {
  if (!readMultipart(body)) return earlierLeaves(body, place);
  if (leavesOf(body).length > MOST_LEAVES) return earlierLeaves({ fields: [], content: body.content }, place);
  return flatMap(withFieldsOfAllPartsRestored(body.content, place), ({ text, changes }) => {
    place.charge(text.length + PLANNING_WORK);
    return map(withPartsAlikeOrNot({ fields: body.fields, content: text }, place), (earlier) => ({
      ...earlier,
      changes: [...earlier.changes, ...changes],
    }));
  });
}
