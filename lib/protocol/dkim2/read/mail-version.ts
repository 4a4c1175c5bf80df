// The format of the November 2025 hackathon (draft-gondwana-dkim2-mailversion-00) and its neighbours.
import { lowerAscii } from '../../../base/octets.ts';
import { strip } from '../../../base/whitespace.ts';
import { parsePath } from '../../../mail/address.ts';
import type { Tag } from '../../../mail/tag-list.ts';
import type { Signature } from '../chain.ts';
import { partsToRecipe } from '../recipe/read.ts';
import type { Recipe } from '../recipe/recipe.ts';
import { blankSignature, readSelector } from './common-tags.ts';
import { type Family, SIGNATURE_KEY } from './family.ts';
import { peek, TagReader } from './tag-reader.ts';
import { tagStepsToJson } from './tag-steps.ts';

export const MAIL_VERSION_KEYS = ['mail-version', 'mailversion', 'message-instance'];

const namesIn = (tag: Tag | undefined): string[] =>
  lowerAscii(strip(tag?.value ?? ''))
    .split(':')
    .filter(Boolean);

function readRecipe({ tags }: TagReader): Recipe | null {
  const body = tags.find(({ name }) => name === 'b');
  const headers = tags.filter(({ name }) => name.startsWith('h.'));
  if (!body && !headers.length) return null;
  const encoded = [...headers, ...(body ? [body] : [])].map(({ name, value }) => `${name}=${strip(value)}`).join('; ');
  const steps = Object.fromEntries(headers.map(({ name, value }) => [name.slice(2), tagStepsToJson(value)]));
  return partsToRecipe(steps, body && tagStepsToJson(body.value), { encoded, json: null });
}

function readSignatureValue(reader: TagReader): Partial<Signature> {
  if (reader.optional('b1')) return { unknownFormat: 'what a signature with numbered tags signed is not known' };
  const [algorithm, selector, value, names] = ['a', 's', 'b', 'h', 'bh'].map((name) => reader.required(name));
  if (!algorithm || !selector || !value) return {};
  const item = {
    selector: readSelector(reader, selector, selector.value),
    algorithm: reader.word(algorithm, algorithm.value),
    value: reader.base64(value),
  };
  return { items: [[item]], tagSpan: value.paddedSpan, signedNames: namesIn(names) };
}

export const mailVersionFamily: Family = {
  id: 'mail-version',
  instanceKeys: MAIL_VERSION_KEYS,
  recognizes(field) {
    if (field.key === SIGNATURE_KEY) return peek(field, 'mv') !== undefined;
    return field.key === 'message-instance' ? peek(field, 'mi') !== undefined : MAIL_VERSION_KEYS.includes(field.key);
  },

  readInstance(field, syntax) {
    const reader = new TagReader(field, 'instance', syntax, { dottedNames: true });
    const number = reader.integer(reader.optional('mi') ?? reader.optional('v') ?? reader.required('mv'), 1);
    // The oldest form has no hashes at all, which leaves it unchecked.
    const [header = null, body = null] = [reader.optional('hh'), reader.optional('bh')].map(
      (tag) => tag && reader.base64(tag),
    );
    const hashes = [[{ algorithm: reader.optional('a')?.value ?? 'sha256', header, body }]];
    const entry = {
      field,
      tags: reader.tags,
      hashes,
      recipe: readRecipe(reader),
      hashedNames: namesIn(reader.optional('h')),
    };
    return { number, entry, faults: reader.faults };
  },

  readSignature(field, syntax) {
    const reader = new TagReader(field, 'signature', syntax);
    const number = reader.integer(reader.required('i'), 1);
    const paths = (name: string) =>
      strip(reader.optional(name)?.value ?? '')
        .split(',')
        .flatMap((path) => (path && parsePath(path)) || []);
    const entry = {
      ...blankSignature(reader),
      covers: reader.integer(reader.optional('mi') ?? reader.required('mv'), 0),
      domain: reader.domain(reader.required('d')),
      mailFrom: paths('mf')[0] ?? null,
      rcptTo: paths('rt'),
      ...readSignatureValue(reader),
    };
    return { number, entry, faults: reader.faults };
  },
};
