// The Message-Instance of January 2026, in plain tags or as JSON, and the forms proposed on the list.
import * as z from 'zod/mini';
import { decodeBase64 } from '../../../base/base64.ts';
import { LIMITS } from '../../../base/limits.ts';
import { strip } from '../../../base/whitespace.ts';
import type { Field } from '../../../mail/message.ts';
import type { Instance } from '../chain.ts';
import { partsToRecipe } from '../recipe/read.ts';
import { blankSignature } from './common-tags.ts';
import type { Family, Read } from './family.ts';
import { decodeJson } from './json-value.ts';
import type { Syntax } from './syntax.ts';
import { peek, TagReader } from './tag-reader.ts';
import { tagStepsToJson } from './tag-steps.ts';

const jsonShape = z.object({
  v: z.optional(z.union([z.int(), z.string()])),
  a1: z.optional(z.string()),
  h1: z.optional(z.string()),
  b1: z.optional(z.string()),
  hashes: z.optional(
    z.array(z.object({ a: z.string(), h: z.string(), b: z.string() })).check(z.maxLength(LIMITS.itemsPerTag)),
  ),
  rh: z.optional(z.unknown()),
  rb: z.optional(z.unknown()),
});

/** `N; <base64>`, or the base64 alone. */
function untagged(field: Field): { number: string | undefined; encoded: string } | null {
  const [, number, encoded] = /^(?:(\d+);)?([A-Za-z0-9+/]+={0,2});?$/.exec(strip(field.value)) ?? [];
  return encoded && decodeJson(encoded) ? { number, encoded } : null;
}

const toNumber = (value: unknown): number | null => (/^[1-9]\d{0,14}$/.test(`${value}`) ? Number(value) : null);

function readJsonForm(field: Field, encoded: string, written: string | undefined, reader?: TagReader): Read<Instance> {
  const json = decodeJson(encoded);
  const content = jsonShape.safeParse(json?.value).data ?? {};
  const { a1 = 'sha256', h1, b1, rh, rb } = content;
  const sets = content.hashes ?? (h1 && b1 ? [{ a: a1, h: h1, b: b1 }] : []);
  const claims = sets.map(({ a, h, b }) => ({
    algorithm: a,
    header: decodeBase64(h)?.bytes ?? null,
    body: decodeBase64(b)?.bytes ?? null,
  }));
  const number = toNumber(written ?? content.v);
  const faults = reader?.faults ?? [];
  if (!claims.length || claims.some(({ header, body }) => !header || !body)) {
    faults.push({ code: 'recipe-json', detail: 'The field is not base64 of JSON with a header hash and a body hash.' });
  }
  if (number === null) faults.push({ code: 'instance-tag-missing', value: 'v', detail: 'The field has no number.' });
  const recipe =
    rh === undefined && rb === undefined ? null : partsToRecipe(rh, rb, { encoded, json: json?.text ?? null });
  return { number, entry: { field, tags: reader?.tags ?? [], hashes: claims.length ? [claims] : [], recipe }, faults };
}

function readTagForm(reader: TagReader): Read<Instance> {
  const number = reader.integer(reader.required('v'), 1);
  const [header, body] = [reader.required('h1'), reader.required('b1')].map((tag) => (tag ? reader.base64(tag) : null));
  const [rh, rb] = [reader.optional('rh'), reader.optional('rb')];
  const entries = strip(rh?.value ?? '')
    .split('|')
    .filter(Boolean)
    .map((entry) => {
      const [name = ''] = entry.split(':', 1);
      return [name, tagStepsToJson(entry.slice(name.length + 1))];
    });
  const encoded = [rh, rb].flatMap((tag) => (tag ? `${tag.name}=${strip(tag.value)}` : [])).join('; ');
  const recipe = encoded
    ? partsToRecipe(Object.fromEntries(entries), rb && tagStepsToJson(rb.value), { encoded, json: null })
    : null;
  const claim = { algorithm: reader.optional('a1')?.value ?? 'sha256', header: header ?? null, body: body ?? null };
  return {
    number,
    entry: { field: reader.field, tags: reader.tags, hashes: [[claim]], recipe },
    faults: reader.faults,
  };
}

function readInstance(field: Field, syntax: Syntax): Read<Instance> {
  const bare = untagged(field);
  if (bare) return readJsonForm(field, bare.encoded, bare.number);
  const reader = new TagReader(field, 'instance', syntax);
  const json = reader.optional('j');
  return json ? readJsonForm(field, strip(json.value), reader.optional('v')?.value, reader) : readTagForm(reader);
}

export const januaryFamily: Family = {
  id: 'jan-2026',
  instanceKeys: ['message-instance'],
  recognizes: (field) =>
    field.key === 'message-instance' &&
    (untagged(field) !== null ||
      (peek(field, 'v') !== undefined && (peek(field, 'j') ?? peek(field, 'h1')) !== undefined)),
  readInstance,
  readSignature(field, syntax) {
    // Nothing in an unknown format can be called a fault, so the reader's are dropped.
    const reader = new TagReader(field, 'signature', syntax);
    const entry = {
      ...blankSignature(reader),
      domain: reader.domain(reader.optional('d')),
      unknownFormat: 'no signed message of January 2026 is known, nor how its signatures were made',
    };
    return { number: toNumber(peek(field, 'i')), entry, faults: [] };
  },
};
