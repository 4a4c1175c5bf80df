// The two formats of March 2026: draft-clayton-dkim2-spec-08, with JSON in h=, m= and s=, and the
// interim after it, which went back to triples for h= and s=.
import * as z from 'zod/mini';
import { bytesToBase64 } from '../../../base/base64.ts';
import { LIMITS } from '../../../base/limits.ts';
import { textToBytes, textToOctets } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import type { Tag } from '../../../mail/tag-list.ts';
import type { Groups, HashClaim, Signature } from '../chain.ts';
import { readHashSets, readJsonInstance, readSelector, readSignatureSets, readTimedSignature } from './common-tags.ts';
import { type Family, SIGNATURE_KEY } from './family.ts';
import { decodeJson } from './json-value.ts';
import { peek, type TagReader } from './tag-reader.ts';

const pair = z.tuple([z.string(), z.string()]);
const hashesShape = z.object({ h: pair, b: pair });
const envelopeShape = z.object({ mf: z.string(), rt: z.array(z.string()).check(z.maxLength(LIMITS.recipients)) });
const triples = z.union([z.array(z.string()), z.array(z.array(z.string()))]);
const signaturesShape = z.union([triples, z.strictObject({ items: triples })]);

function readJsonTag<Shape>(reader: TagReader, tag: Tag, shape: z.ZodMiniType<Shape>, expected: string): Shape | null {
  return (
    shape.safeParse(decodeJson(tag.value)?.value).data ??
    reader.refuse(tag.name, `${tag.name}= must be base64 of ${expected}.`)
  );
}

function readJsonHashes(reader: TagReader, tag: Tag | undefined): Groups<HashClaim> {
  const hashes = tag && readJsonTag(reader, tag, hashesShape, '{"h":[algorithm,hash],"b":[algorithm,hash]}');
  if (!tag || !hashes) return [];
  if (hashes.h[0] !== hashes.b[0]) reader.refuse('h', 'The header and the body are hashed with different algorithms.');
  return [
    [
      {
        algorithm: reader.word(tag, hashes.h[0]),
        header: reader.base64(tag, hashes.h[1]),
        body: reader.base64(tag, hashes.b[1]),
      },
    ],
  ];
}

function readJsonSignatures(reader: TagReader, tag: Tag | undefined): Partial<Signature> {
  const json = tag && readJsonTag(reader, tag, signaturesShape, 'a JSON list of selector, algorithm and signature');
  if (!tag || !json) return {};
  const flat = (Array.isArray(json) ? json : json.items).flat();
  if (!flat.length || flat.length % 3 || flat.length > LIMITS.itemsPerTag * 3) {
    reader.refuse('s', `s= must hold from 1 to ${LIMITS.itemsPerTag} triples.`);
    return {};
  }
  const items = Array.from({ length: flat.length / 3 }, (_, index) => {
    const [selector = '', algorithm = '', value = ''] = flat.slice(index * 3, index * 3 + 3);
    return {
      selector: readSelector(reader, tag, selector),
      algorithm: reader.word(tag, algorithm),
      value: reader.base64(tag, value),
    };
  });
  const values = new Set(flat.filter((_, index) => index % 3 === 2));
  const emptied = JSON.stringify(json, (_, value) => (values.has(value) ? '' : value));
  return { items: [items], tagSpan: tag.valueSpan, emptiedJson: bytesToBase64(textToBytes(emptied)) };
}

function readEnvelope(reader: TagReader, tag: Tag | undefined): Partial<Signature> {
  const envelope = tag && readJsonTag(reader, tag, envelopeShape, '{"mf":address,"rt":[address]}');
  if (!tag || !envelope) return {};
  const rcptTo = envelope.rt.map((path) => reader.path(tag, textToOctets(path), 'recipient'));
  return {
    mailFrom: reader.path(tag, textToOctets(envelope.mf), 'sender'),
    rcptTo: rcptTo.every((path) => path !== null) ? rcptTo : null,
  };
}

function marchFormat(
  id: string,
  isOwnValue: (value: string) => boolean,
  readHashes: typeof readHashSets,
  readSignatures: typeof readJsonSignatures,
): Family {
  const recognizes = (field: Field) => {
    if (peek(field, 'v') === undefined) return false;
    if (field.key === SIGNATURE_KEY) return decodeJson(peek(field, 'm')) !== null && isOwnValue(peek(field, 's') ?? '');
    // In jan-2026, h= has colons too: it lists field names.
    return field.key === 'message-instance' && peek(field, 'h1') === undefined && isOwnValue(peek(field, 'h') ?? '');
  };
  return {
    id,
    instanceKeys: ['message-instance'],
    recognizes,
    readInstance: (field, syntax) => readJsonInstance(field, syntax, 'v', readHashes),
    readSignature: (field, syntax) =>
      readTimedSignature(field, syntax, 'v', (reader) => ({
        ...readEnvelope(reader, reader.required('m')),
        ...readSignatures(reader, reader.required('s')),
      })),
  };
}

export const claytonFamily = marchFormat(
  'clayton-08',
  (value) => decodeJson(value) !== null,
  readJsonHashes,
  readJsonSignatures,
);

export const marchFamily = marchFormat('march-2026', (value) => value.includes(':'), readHashSets, readSignatureSets);
