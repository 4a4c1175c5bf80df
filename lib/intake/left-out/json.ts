// Reads the other values of a JSON document that holds a message.
import { bytesToText, textToOctets } from '../../base/octets.ts';
import { decodeAnyBase64 } from '../containers/base64.ts';
import { roleOf } from '../containers/json-envelope.ts';
import { isLineList, type JsonNode } from '../containers/json-tree.ts';
import { opensWithHeader } from '../is-mail.ts';
import { omittedLines } from './lines.ts';
import { type Omission, omitted, omittedValue, statedPart, toName, upToLimit } from './omission.ts';

// The members into which programs divide an address, as in {"from": {"name": "Ann", "address": "ann@a.example"}}.
const PART_OF_VALUE = /^(?:(?:display)?name|email|(?:email)?address|values?|text|html|content|data)$/;
const MOST_LEVELS = 4;
// Amazon SNS gives each notification this subject.
const SNS_SUBJECT = 'Amazon SES Email Receipt Notification';

/** How much more text may be searched for sentences. The messages of one document share it. */
interface ReadingBudget {
  characters: number;
}

export const readingBudget = (): ReadingBudget => ({ characters: 20_000_000 });

/** The name in ["From", "Ann"] or {"name": "From", "value": "Ann"}, if this node is the value. */
function pairedName({ key, value, parent }: JsonNode): unknown {
  const pair = parent?.value;
  if (Array.isArray(pair)) return pair.length === 2 && parent?.name === undefined && pair[1] === value && pair[0];
  if (key !== 'value' || typeof pair !== 'object' || pair === null) return null;
  return Object.entries(pair).find(([name]) => /^(?:name|key)$/i.test(name))?.[1];
}

/** The field that a value is, or is a part of. Otherwise its own name. */
function nameOf(node: JsonNode): string {
  const paired = pairedName(node);
  if (typeof paired === 'string') return toName(paired);
  let above = node;
  for (let level = 0; level < MOST_LEVELS && above.parent && PART_OF_VALUE.test(above.key); level++)
    above = above.parent;
  return toName(statedPart(above.key) ? above.key : node.key);
}

/** An API may give a body in base64. One that is not text then says nothing. */
function decoded(body: string): string {
  const bytes = /^[\w+/-]{12,}={0,2}$/.test(body) && decodeAnyBase64(body);
  return bytes ? (bytesToText(bytes) ?? '') : body;
}

function* readNodes(nodes: readonly JsonNode[], budget: ReadingBudget): Generator<Omission> {
  const parents = new Set(nodes.map(({ parent }) => parent));
  for (const node of nodes) {
    const { value, parent } = node;
    if (node.name) yield* omitted('value', node.name);
    const text = isLineList(value) ? value.join('\n') : value;
    // A string with children is JSON itself.
    if (typeof text !== 'string' || parents.has(node) || text === SNS_SUBJECT) continue;
    const isRead = statedPart(nameOf(node)) === undefined && text.includes(' ');
    if (isRead) budget.characters -= text.length;
    if (isRead && budget.characters < 0) return yield { kind: 'unread', text: text.slice(0, 200) };
    // Here "from" is not the From field: SendGrid lists each field's character set, and an envelope has its own sender.
    if (parent?.key === 'charsets' || roleOf(node)) yield* omitted('value', text);
    else if (opensWithHeader(text) || (node.key === 'line' && parent?.key === 'headerlines'))
      yield* omittedLines(textToOctets(text));
    else yield* omittedValue(nameOf(node), statedPart(nameOf(node)) === 'content' ? decoded(text) : text);
  }
}

export const omittedJson = (nodes: readonly JsonNode[], budget = readingBudget()): Omission[] =>
  upToLimit(readNodes(nodes, budget));
