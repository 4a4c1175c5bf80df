// Tags that more than one family writes in the same way.
import { memo } from '../../../base/memo.ts';
import { strip, trim } from '../../../base/whitespace.ts';
import { isDomain } from '../../../mail/domain.ts';
import type { Field } from '../../../mail/message.ts';
import type { Tag } from '../../../mail/tag-list.ts';
import type { Groups, HashClaim, Instance, Signature } from '../chain.ts';
import { readRecipe } from '../recipe/read.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { Read } from './family.ts';
import type { Syntax } from './syntax.ts';
import { shown, TagReader } from './tag-reader.ts';

const LONGEST_NONCE = 64;

/** A signature of which nothing has been read yet. */
export const blankSignature = ({ field, tags }: TagReader): Read<Signature>['entry'] => ({
  field,
  tags,
  covers: null,
  time: null,
  domain: null,
  mailFrom: null,
  rcptTo: null,
  nextDomain: null,
  flags: [],
  items: [],
  valueSpans: [],
  tagSpan: null,
});

export function readHashSets(reader: TagReader, tag: Tag | undefined): Groups<HashClaim> {
  if (!tag) return [];
  return reader.triples(tag, 'algorithm:header-hash:body-hash').map((group) =>
    group.map(([algorithm, header, body]) => ({
      algorithm: reader.word(tag, reader.text(algorithm)),
      header: reader.base64(tag, reader.text(header)),
      body: reader.base64(tag, reader.text(body)),
    })),
  );
}

export function readSelector(reader: TagReader, tag: Tag, selector: string): string {
  if (!isDomain(selector)) reader.refuse(tag.name, `The selector ${shown(selector)} is not made of DNS labels.`);
  return selector;
}

export function readSignatureSets(reader: TagReader, tag: Tag | undefined) {
  if (!tag) return {};
  const groups = reader.triples(tag, 'selector:algorithm:signature');
  return {
    items: groups.map((group) =>
      group.map(([selector, algorithm, value]) => ({
        selector: readSelector(reader, tag, reader.text(selector)),
        algorithm: reader.word(tag, reader.text(algorithm)),
        value: reader.base64(tag, reader.text(value)),
      })),
    ),
    valueSpans: groups.flat().map(([, , value]) => value),
    tagSpan: tag.paddedSpan,
  };
}

// Cached by the field alone, so that every draft gets the same steps, and each revision is rebuilt once.
const recipeIn = memo((field: Field, start: number, end: number) => readRecipe(strip(field.raw.slice(start, end))));

function readRecipeTag(reader: TagReader): Recipe | null {
  const tag = reader.optional('r');
  if (!tag) return null;
  const recipe = recipeIn(reader.field, tag.valueSpan.start, tag.valueSpan.end);
  // The last group alone decides whether base64 is canonical.
  const { encoded } = recipe;
  if (recipe.json !== null) reader.base64(tag, encoded.slice(-(encoded.length % 4 || 4)));
  return recipe;
}

/** Checks `n=` and returns the flags of `f=`. */
function readFlags(reader: TagReader): string[] {
  const nonce = reader.optional('n');
  if (nonce && (nonce.value.length > LONGEST_NONCE || /[^!-~]/.test(nonce.value))) {
    reader.refuse('n', `n= may hold at most ${LONGEST_NONCE} printable characters, without spaces.`);
  }
  const tag = reader.optional('f');
  return tag ? tag.value.split(',').map((flag) => reader.word(tag, trim(flag))) : [];
}

/** An instance of the shape that holds from March 2026 on: a number, `h=`, and a JSON recipe in `r=`. */
export function readJsonInstance(
  field: Field,
  syntax: Syntax,
  numberTag: string,
  readHashes = readHashSets,
): Read<Instance> {
  const reader = new TagReader(field, 'instance', syntax);
  const number = reader.integer(reader.required(numberTag), 1);
  const hashes = readHashes(reader, reader.required('h'));
  return { number, entry: { field, tags: reader.tags, hashes, recipe: readRecipeTag(reader) }, faults: reader.faults };
}

/** A signature from March 2026 on. `readOwn` reads the tags in which the families differ. */
export function readTimedSignature(
  field: Field,
  syntax: Syntax,
  coversTag: string,
  readOwn: (reader: TagReader) => Partial<Signature>,
): Read<Signature> {
  const reader = new TagReader(field, 'signature', syntax);
  const number = reader.integer(reader.required('i'), 1);
  const entry = {
    ...blankSignature(reader),
    covers: reader.integer(reader.required(coversTag), 1),
    time: reader.integer(reader.required('t'), 0),
    domain: reader.domain(reader.required('d')),
    ...readOwn(reader),
    flags: readFlags(reader),
  };
  return { number, entry, faults: reader.faults };
}
