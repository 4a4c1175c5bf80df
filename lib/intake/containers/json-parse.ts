// Finding and parsing JSON within bounds.
import { bytesToText, type Octets } from '../../base/octets.ts';
import { count, quoted } from '../../base/words.ts';
import { mayOpenAt } from '../landmarks.ts';
import type { Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { closingQuote } from './escapes.ts';

const MOST_VALUES = 1_000_000;
// A list of octets counts as one value, but the parser still makes each number.
const OCTETS_PER_VALUE = 10;
// A document at the start of the input, or an object or a list of objects that opens any line.
const OPENING = /^\s*[[{]|(?<=\n)(?:\[\s{0,80})?\{\s{0,80}"/;
const COLON = /\s*:/y;

export function refuseTooManyValues(found: number): void {
  if (found <= MOST_VALUES) return;
  throw new Refused('too-large', `This JSON has over ${count(MOST_VALUES, 'value')}. Give the message alone.`);
}

/** The first name that an object has twice. Counting on the way keeps a huge document from reaching the parser. */
function repeatedName(text: string): string | null {
  const openObjects: Set<string>[] = [];
  let repeated: string | null = null;
  let values = 0;
  let commas = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '{' || character === '[' || character === '"') refuseTooManyValues(++values);
    if (character === ',') refuseTooManyValues(++commas / OCTETS_PER_VALUE);
    if (character === '{') openObjects.push(new Set());
    if (character === '}') openObjects.pop();
    if (character !== '"') continue;
    const close = closingQuote(text, at);
    if (close < 0) break;
    COLON.lastIndex = close + 1;
    if (COLON.test(text)) {
      const name = String(tryParse(text.slice(at, close + 1)));
      if (openObjects.at(-1)?.has(name)) repeated ??= name;
      openObjects.at(-1)?.add(name);
    }
    at = close;
  }
  return repeated;
}

function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined unless the text is JSON. Of two members with one name a parser keeps one, which would hide the other. */
export function parseJson(text: string): unknown {
  const repeated = repeatedName(text);
  const value = tryParse(text);
  if (value === undefined || repeated === null) return value;
  throw new Refused('damaged-container', `This JSON has two members named ${quoted(repeated)} in one object.`);
}

/** One document, or one on each line. */
function parseDocuments(text: string): unknown {
  const whole = parseJson(text);
  if (whole !== undefined) return whole;
  const documents: unknown[] = [];
  for (const line of linesWithoutEndings(text).filter((each) => each.trim())) {
    const document = parseJson(line);
    if (document === undefined) return undefined;
    refuseTooManyValues(documents.push(document));
  }
  return documents;
}

/** The JSON in the input, and the text around it, such as the header of an HTTP reply. */
export function findJson(wrapped: Wrapped): { value: unknown; leftOut: Octets; isLatin1: boolean } | null {
  const start = OPENING.exec(wrapped.head)?.index;
  if (start === undefined || !mayOpenAt(wrapped.head, start)) return null;
  const { text } = wrapped;
  const end = Math.max(text.lastIndexOf('}'), text.lastIndexOf(']')) + 1;
  // JSON should be UTF-8, but some programs write a message's octets into it as they are.
  const decoded = bytesToText(wrapped.bytes.subarray(start, end));
  const value = parseDocuments(decoded ?? text.slice(start, end));
  return value === undefined
    ? null
    : { value, leftOut: text.slice(0, start) + text.slice(end), isLatin1: decoded === null };
}
