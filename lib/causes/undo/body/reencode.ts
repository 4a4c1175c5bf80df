// Decodes a part, edits its text, and encodes it as it may have been before.
import { memo } from '../../../base/memo.ts';
import { type Choices, flatMap, map, only, pairs, ranked } from '../../search/choices.ts';
import type { Change } from '../change.ts';
import { appendedChange } from './added-lines.ts';
import type { EarlierContent, Encoder, Encoding, PartContext } from './context.ts';
import { encodeCharged, encoders, encodingOf, readBase64 } from './encoders.ts';
import { SOFT_BREAK } from './quoted-printable.ts';
import { decodedText, earlierTexts } from './text.ts';
import type { Entity } from './tree.ts';

function reencodingSentence(earlier: Encoding, present: Encoding, name: string): string {
  if (earlier === present) return `The ${present} of ${name} was written again, with other line breaks`;
  if (present === 'none') return `The ${earlier} of ${name} was decoded`;
  if (earlier === 'none') return `The text of ${name} was encoded as ${present}`;
  return `The ${earlier} of ${name} was turned into ${present}`;
}

export const reencodedChange = (earlier: Encoding, present: Encoding, { name }: PartContext): Change => ({
  code: 'body-reencoded',
  sentence: reencodingSentence(earlier, present, name),
  wasUnencoded: earlier === 'none',
});

/** Some encoders close a part that has no final line end with a soft break. */
function withFinalSoftBreak(content: EarlierContent, reencoded: Change): Choices<EarlierContent> {
  if (content.text.endsWith('\n')) return only(content);
  const changes = content.changes.includes(reencoded) ? content.changes : [...content.changes, reencoded];
  return ranked([
    { cost: 0, value: content },
    { cost: 1, value: { ...content, text: content.text + SOFT_BREAK, changes } },
  ]);
}

/** The text encoded as it may have been. `encoder` is given when it is the same for all parts. */
export function reencodings(
  entity: Entity,
  present: Encoding,
  earlier: Encoding,
  context: PartContext,
  encoder?: Encoder,
): Choices<EarlierContent> {
  const text = decodedText(entity, present, context);
  if (text === null) return ranked([]);
  const layout = present === 'base64' ? readBase64(entity.content) : null;
  const appended = layout?.appended ? [appendedChange(layout.appended, context)] : [];
  const texts = earlierTexts(entity, present, !context.isWholeBody || earlier !== 'none', context);
  const change = reencodedChange(earlier, present, context);
  const isRelabelled = earlier !== encodingOf(entity.fields);
  // Text can be added inside an encoding without a change of that encoding.
  const isSameEncoder = memo(
    (encode: Encoder) =>
      earlier === present && encodeCharged(encode, text, earlier, context).trimEnd() === entity.content.trimEnd(),
  );
  const guesses = pairs(encoder ? only(encoder) : encoders(earlier, text, layout, context), texts);
  const contents = map(guesses, ([encode, cut]): EarlierContent => {
    // The line ends that an encoder adds or drops at the end are part of the re-encoding.
    const changes = isSameEncoder(encode)
      ? cut.changes
      : [...cut.changes.filter(({ isOnlyFinalLineEnds }) => !isOnlyFinalLineEnds), change];
    return {
      text: encodeCharged(encode, cut.text, earlier, context),
      changes: [...changes, ...appended],
      ...(isRelabelled && { encoding: earlier }),
    };
  });
  if (earlier !== 'quoted-printable' || context.isWholeBody) return contents;
  return flatMap(contents, (content) => withFinalSoftBreak(content, change));
}
