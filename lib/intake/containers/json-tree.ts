import { parseJson, refuseTooManyValues } from './json-parse.ts';

/** A value in a JSON document. */
export interface JsonNode {
  /** The name under which it stands, in lower case and without "_" or "-". An item of a list has the list's. */
  key: string;
  /** That name as it is written, unless this is an item of a list. */
  name?: string;
  value: unknown;
  parent: JsonNode | null;
}

export const isOctetList = (value: unknown): value is number[] =>
  Array.isArray(value) &&
  value.length > 16 &&
  value.every((item) => Number.isInteger(item) && item >= -128 && item < 256);

/** A list with one line of the message in each item, among them the empty line after the header. */
export const isLineList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.includes('') && value.every((item) => typeof item === 'string' && !item.includes('\n'));

function childrenOf(parent: JsonNode): JsonNode[] {
  // Notification services put one JSON document into a string of another.
  const value =
    typeof parent.value === 'string' && /^\s*[[{]/.test(parent.value) ? parseJson(parent.value) : parent.value;
  if (typeof value !== 'object' || value === null || isOctetList(value) || isLineList(value)) return [];
  refuseTooManyValues(Array.isArray(value) ? value.length : 0);
  if (Array.isArray(value)) return value.map((item) => ({ key: parent.key, value: item, parent }));
  return Object.entries(value).map(([name, item]) => ({
    key: name.toLowerCase().replace(/[_-]/g, ''),
    name,
    value: item,
    parent,
  }));
}

/** A node and all below it, in the document's order. It uses no recursion, since JSON can nest without limit. */
export function descendants(root: JsonNode, isLeaf: (node: JsonNode) => boolean): JsonNode[] {
  const all: JsonNode[] = [];
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    all.push(node);
    refuseTooManyValues(all.length + waiting.length);
    if (!isLeaf(node)) for (const child of childrenOf(node).reverse()) waiting.push(child);
  }
  return all;
}
