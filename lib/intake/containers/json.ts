// A message in a JSON value at any depth: as text, as base64, or as a list of octets.
import { bytesToOctets, octetsToBytes, textToBytes } from '../../base/octets.ts';
import { startsLikeArchive, startsLikeMail } from '../is-mail.ts';
import { containerNotice, type ReaderResult, type Unwrapped, type Wrapped } from '../reader.ts';
import { base64ToMail } from './base64.ts';
import { textWithStraysToOctets } from './escapes.ts';
import { readJsonContext } from './json-envelope.ts';
import { descendants, isOctetList, type JsonNode, parseJson } from './json-tree.ts';

interface Found {
  node: JsonNode;
  bytes: Uint8Array;
}

const SHORTEST_MESSAGE = 20;

/** One document, or one on each line. */
function parseDocuments(text: string): unknown {
  const whole = parseJson(text);
  if (whole !== undefined) return whole;
  const documents: unknown[] = [];
  for (const line of text.trim().split('\n')) {
    documents.push(parseJson(line));
    if (documents.at(-1) === undefined) return undefined;
  }
  return documents;
}

function mailIn(value: unknown): Uint8Array | null {
  if (isOctetList(value)) {
    const bytes = Uint8Array.from(value);
    return startsLikeMail(bytes) || startsLikeArchive(bytes) ? bytes : null;
  }
  if (typeof value !== 'string' || value.length < SHORTEST_MESSAGE) return null;
  if (startsLikeMail(textToBytes(value.slice(0, 65_536)))) return octetsToBytes(textWithStraysToOctets(value));
  return base64ToMail(value);
}

/** A webhook may hold the message twice, its header again on its own, and its attachments. */
function withoutRepeats(all: readonly Found[]): Found[] {
  const mail = all.filter(({ bytes }) => !startsLikeArchive(bytes));
  if (!mail.length) return [...all];
  const texts = mail.map(({ bytes }) => bytesToOctets(bytes).replaceAll('\r\n', '\n').trimEnd());
  const isRepeatOf = (index: number, other: number): boolean => {
    const [text, otherText] = [texts[index] ?? '', texts[other]];
    if (otherText === undefined || mail[index]?.node.key === mail[other]?.node.key) return false;
    return text === otherText ? other < index : otherText.startsWith(`${text}\n\n`);
  };
  return mail.filter((_, index) => !isRepeatOf(index, index - 1) && !isRepeatOf(index, index + 1));
}

/** For each message, the largest part of the document that holds no other. Its envelope is looked for there. */
function recordsOf(found: readonly Found[]): JsonNode[] {
  const shared = new Set<JsonNode>();
  const seen = new Set<JsonNode>();
  for (const { node } of found) {
    for (let above: JsonNode | null = node; above && !shared.has(above); above = above.parent)
      (seen.has(above) ? shared : seen).add(above);
  }
  return found.map(({ node }) => {
    let record = node;
    while (record.parent && !shared.has(record.parent)) record = record.parent;
    return record;
  });
}

export function readJson(wrapped: Wrapped): ReaderResult {
  if (!/^\s*[[{]/.test(wrapped.head)) return null;
  const value = parseDocuments(new TextDecoder().decode(wrapped.bytes));
  const candidates = descendants({ key: '', value, parent: null }).flatMap((node) => {
    const bytes = mailIn(node.value);
    return bytes ? { node, bytes } : [];
  });
  const found = withoutRepeats(candidates);
  const records = recordsOf(found);
  const messages = found.map(({ node, bytes }, index): Unwrapped => {
    const context = readJsonContext(descendants(records[index] ?? node));
    const unwrapped = { ...context, bytes, notices: [containerNotice('a JSON value', context)] };
    const text = node.value;
    // Some programs put each octet into one character.
    const mayBeOctets = typeof text === 'string' && /[\x80-\xff]/.test(text) && !/[^\0-\xff]/.test(text);
    return mayBeOctets
      ? { ...unwrapped, otherReadings: [() => ({ ...unwrapped, bytes: octetsToBytes(text) })] }
      : unwrapped;
  });
  return messages.length > 1 ? messages : (messages[0] ?? null);
}
