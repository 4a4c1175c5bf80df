// The entry to undoing changes to a body. Each MIME part has its own choices. A program often re-encodes all parts
// in the same way, so that is also offered as a single guess, whose cost does not grow with the number of parts.
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, flatMap, map } from '../../search/choices.ts';
import { withFieldsOfAllPartsRestored } from './all-part-fields.ts';
import type { EarlierContent, Encoding, PartContext } from './context.ts';
import { encoders, encodingOf, readBase64 } from './encoders.ts';
import { earlierLeaves, REENCODING_COSTS } from './leaf.ts';
import { earlierContents } from './multipart.ts';
import { decodedText } from './text.ts';
import { type Entity, leavesOf, readMultipart } from './tree.ts';

const MOST_LEAVES = 200;
const PLANNING_WORK = 16_384;

function withSharedEncoder(
  body: Entity,
  texts: readonly Entity[],
  present: Encoding,
  earlier: Encoding,
  context: PartContext,
): Choices<EarlierContent> {
  const sample = texts.map((part) => decodedText(part, present, context) ?? '').join('\n');
  const layout = present === 'base64' ? readBase64(texts[0]?.content ?? '') : null;
  return flatMap(encoders(earlier, sample, layout, { ...context, isWholeBody: false }), (encoder) => {
    context.charge(PLANNING_WORK * texts.length);
    return earlierContents(body, { ...context, shared: { present, earlier, encoder } });
  });
}

function withSharedOrOwnEncoders(body: Entity, context: PartContext): Choices<EarlierContent> {
  const texts = leavesOf(body).filter(({ fields }) => mediaType(fields).startsWith('text/'));
  const alike = (Object.keys(REENCODING_COSTS) as Encoding[]).flatMap((present) => {
    const parts = texts.filter(({ fields }) => encodingOf(fields) === present);
    const costs = parts.length > 1 ? (Object.entries(REENCODING_COSTS[present]) as [Encoding, number][]) : [];
    return costs.map(([earlier, cost]) => ({
      cost: cost + 0.5,
      value: () => withSharedEncoder(body, parts, present, earlier, context),
    }));
  });
  return anyOf([{ cost: 0, value: () => earlierContents(body, context) }, ...alike]);
}

/** Every earlier form of a body, likeliest first. */
export function earlierBodies(body: Entity, context: PartContext): Choices<EarlierContent> {
  if (!readMultipart(body)) return earlierLeaves(body, context);
  if (leavesOf(body).length > MOST_LEAVES) return earlierLeaves({ fields: [], content: body.content }, context);
  return flatMap(withFieldsOfAllPartsRestored(body.content, context), ({ text, changes }) => {
    context.charge(text.length + PLANNING_WORK);
    return map(withSharedOrOwnEncoders({ fields: body.fields, content: text }, context), (earlier) => ({
      ...earlier,
      changes: [...earlier.changes, ...changes],
    }));
  });
}
