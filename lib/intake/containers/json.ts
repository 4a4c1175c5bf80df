// A message in a JSON value at any depth: as text, as base64, or as a list of octets.
import { bytesToOctets, CRLF, octetsToBytes, textToBytes } from '../../base/octets.ts';
import { doubtIfCut, endsInsideLine } from '../cut-copy.ts';
import { isWorthReading, startsLikeArchive, startsLikeMail } from '../is-mail.ts';
import { omittedJson, readingBudget } from '../left-out/json.ts';
import { omittedLines } from '../left-out/lines.ts';
import { HTTP } from '../left-out/syntax.ts';
import { containerNotice, type ReaderResult, refuseTooManyMessages, type Unwrapped, type Wrapped } from '../reader.ts';
import { base64ToMail } from './base64.ts';
import { textWithStraysToOctets } from './escapes.ts';
import { holdsMail } from './find-literals.ts';
import { readJsonContext } from './json-envelope.ts';
import { findJson } from './json-parse.ts';
import { descendants, isLineList, isOctetList, type JsonNode } from './json-tree.ts';
import { isCase } from './link.ts';
import { inLikelierEncoding } from './one-octet-each.ts';

interface Found {
  node: JsonNode;
  bytes: Uint8Array;
}

const SHORTEST_MESSAGE = 20;

function mailIn(value: unknown): Uint8Array | null {
  if (isLineList(value)) return mailIn(value.join(CRLF));
  if (isOctetList(value)) {
    const bytes = Uint8Array.from(value);
    return isWorthReading(bytes) ? bytes : null;
  }
  if (typeof value !== 'string' || value.length < SHORTEST_MESSAGE) return null;
  if (startsLikeMail(textToBytes(value.slice(0, 65_536)))) return octetsToBytes(textWithStraysToOctets(value));
  // Python's str() of a bytes value.
  if (/^b['"]/.test(value) && holdsMail(value.slice(2))) return textToBytes(value);
  return base64ToMail(value);
}

/** Only text can have been transcoded. Base64 and numbers give the octets themselves. */
const isText = (value: unknown): boolean => isLineList(value) || (typeof value === 'string' && value.includes(':'));

const asFile = (value: unknown): Uint8Array => textToBytes(typeof value === 'string' ? value : JSON.stringify(value));

function findMail(nodes: readonly JsonNode[], isCaseFile: (node: JsonNode) => boolean): Found[] {
  const found: Found[] = [];
  for (const node of nodes) {
    const bytes = isCaseFile(node) ? asFile(node.value) : mailIn(node.value);
    if (bytes) found.push({ node, bytes });
    refuseTooManyMessages(found.length);
  }
  return found;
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

/** The nodes of each record. Those that belong to none are under null. */
function nodesByRecord(nodes: readonly JsonNode[], records: readonly JsonNode[]): Map<JsonNode | null, JsonNode[]> {
  const groups = new Map<JsonNode | null, JsonNode[]>([null, ...records].map((record) => [record, []]));
  const recordOf = new Map<JsonNode | null, JsonNode | null>();
  // A node comes after its parent.
  for (const node of nodes) {
    const record = groups.has(node) ? node : (recordOf.get(node.parent) ?? null);
    recordOf.set(node, record);
    groups.get(record)?.push(node);
  }
  return groups;
}

export function readJson(wrapped: Wrapped): ReaderResult {
  const json = findJson(wrapped);
  if (!json) return null;
  // A case file is passed on whole, so that it keeps its keys and settings. Inside a link, that link's hold.
  const isCaseFile = ({ value }: JsonNode) => !wrapped.history.link && isCase(value);
  const nodes = descendants({ key: '', value: json.value, parent: null }, isCaseFile);
  const candidates = findMail(nodes, isCaseFile);
  const found = withoutRepeats(candidates);
  if (!found.length) return null;
  const records = recordsOf(found);
  const groups = nodesByRecord(nodes, records);
  const mailNodes = new Set(candidates.map(({ node }) => node));
  const budget = readingBudget();
  const omissionsIn = (group: JsonNode[] = []) =>
    omittedJson(
      group.filter((node) => !mailNodes.has(node)),
      budget,
    );
  const isHttp = /^(?:< )?HTTP\/\d/m.test(json.leftOut);
  const aroundAll = [...omittedLines(json.leftOut, isHttp ? HTTP : undefined), ...omissionsIn(groups.get(null))];
  const messages = found.map(({ node, bytes }, index): Unwrapped => {
    const record = groups.get(records[index] ?? node) ?? [];
    const context = readJsonContext(record);
    return {
      ...(isText(node.value) ? inLikelierEncoding(bytes, json.isLatin1) : { bytes }),
      ...context,
      // The next item of a list may be the rest of the message.
      doubt: doubtIfCut(Array.isArray(node.parent?.value) && endsInsideLine(bytes)),
      notices: [containerNotice('a JSON value', context)],
      omissions: [...aroundAll, ...omissionsIn(record)],
    };
  });
  return messages.length > 1 ? messages : (messages[0] ?? null);
}
