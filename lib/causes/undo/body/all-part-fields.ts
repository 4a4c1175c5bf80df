// What a MIME library or a gateway does to the fields of every part alike.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { unfold } from '../../../base/whitespace.ts';
import { type Choices, map, pairs, ranked } from '../../search/choices.ts';
import { type Change, type EarlierText, excerpt, type Guess, orUnchanged, undoInTurn } from '../change.ts';
import { respellType } from '../header/mime-fields.ts';
import type { PartContext } from './context.ts';
import { type Entity, leavesOf } from './tree.ts';

const FOLDED_CONTENT_FIELD = /(?<=\n)Content-[\w-]+:[^\r\n]{0,200}(?:\r\n [^\r\n]{1,200})+/gi;
const ADDABLE_FIELD = /^content-(?!type$|transfer-encoding$)/;
const MOST_REPEATED_FIELDS = 3;
const FOLDING_WIDTH = 78;
const RELABELLED = /(?<=\nContent-Type: ?text\/\w+)(; charset="US-ASCII"[^\r\n]*)/gi;
const RELABELLED_ENCODING = /\r\nContent-Transfer-Encoding: 7BIT(?=\r\n)/g;

/** Python's `email` folds every field of a part that is longer than 78 octets, and indents by one space. */
function unfolded(content: Octets, context: PartContext): Choices<EarlierText> {
  const text = content.replace(FOLDED_CONTENT_FIELD, (field) =>
    unfold(field).length > FOLDING_WIDTH ? unfold(field) : field,
  );
  const change: Change = { code: 'body-reencoded', sentence: 'Long fields of the body’s parts were folded' };
  return orUnchanged(content, [{ cost: context.hasListFields ? 0.5 : 2, text, change }]);
}

/** MIME-tools labels each ASCII part that it has rewritten as `US-ASCII` and `7BIT`. */
function labelledAsBefore(content: Octets): Choices<EarlierText> {
  const encodingFields = content.match(RELABELLED_ENCODING) ?? [];
  if (encodingFields.length < 2) return orUnchanged(content, []);
  const change: Change = { code: 'body-reencoded', sentence: 'The body’s parts were relabelled as US-ASCII and 7BIT' };
  const labels = ranked([
    { cost: 0, value: '\r\nContent-Transfer-Encoding: 7bit' },
    { cost: 0.5, value: '' },
    { cost: 2, value: '\r\nContent-Transfer-Encoding: 8bit' },
    { cost: 5, value: encodingFields[0] ?? '' },
  ]);
  const charsets = respellType('Content-Type', 0)('; charset="US-ASCII"');
  return map(pairs(charsets, labels), ([charset, label]) => {
    const text = content
      .replace(RELABELLED, (parameters) =>
        parameters.replace('; charset="US-ASCII"', charset.text).replace('"flowed"', 'flowed'),
      )
      .replace(RELABELLED_ENCODING, label);
    return { text, changes: text === content ? [] : [change] };
  });
}

/** A gateway that puts a Content field into one part puts it into the others too. */
function withoutRepeatedField(body: Entity, context: PartContext): Choices<EarlierText> {
  const { content } = body;
  const fields = leavesOf(body).flatMap((part) => part.fields.filter(({ key }) => ADDABLE_FIELD.test(key)));
  const seen = new Set<Octets>();
  const repeated = new Map<Octets, string>();
  for (const { raw, name } of fields) {
    if (seen.has(raw)) repeated.set(raw, name);
    seen.add(raw);
  }
  const guesses = [...repeated].slice(0, MOST_REPEATED_FIELDS).map(([raw, name]): Guess => {
    context.charge(content.length);
    const sentence = `The field ${excerpt(name)} was put into the body’s parts`;
    return { cost: 4, text: content.replaceAll(`\n${raw}${CRLF}`, '\n'), change: { code: 'body-inserted', sentence } };
  });
  return orUnchanged(content, guesses);
}

export const withFieldsOfAllPartsRestored = (body: Entity, context: PartContext): Choices<EarlierText> =>
  undoInTurn(body.content, [
    () => withoutRepeatedField(body, context),
    (text) => unfolded(text, context),
    labelledAsBefore,
  ]);
