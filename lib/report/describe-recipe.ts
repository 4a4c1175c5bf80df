import type { Octets } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { collapse, trim } from '../base/whitespace.ts';
import { count, listed, quoted } from '../base/words.ts';
import { decodeEncodedWords } from '../mail/encoded-words.ts';
import { displayName } from '../mail/message.ts';
import type { Recipe, Step, Steps } from '../protocol/dkim2/recipe/recipe.ts';
import { charsetIn, decodeLiteral } from './recipe-literals.ts';
import type { RecipeReport } from './schema.ts';

const MOST_STEPS = 200;
const MOST_VALUES = 6;
const MOST_CHARACTERS = 65_536;
const LONGEST_DECODED = 2000;

const literal = (item: Octets): string => (item ? quoted(visibleOctets(item.slice(0, 400)), 100) : 'an empty line');

function fieldValue(item: Octets): string {
  const value = trim(item);
  if (!value) return 'an empty field';
  const unfolded = collapse(value.slice(0, LONGEST_DECODED));
  const decoded = decodeEncodedWords(unfolded);
  return decoded === unfolded ? literal(value) : `${literal(decoded)} (in encoded words)`;
}

function bodyLines(items: readonly Octets[], charset: string): string {
  const lines = count(items.length, 'line');
  const decoded = decodeLiteral(items, charset);
  if (decoded) return `${lines}, with ${decoded.encoding} that reads ${literal(trim(decoded.text))}`;
  return items.length > 2 ? `${lines}, starting with ${literal(items[0] ?? '')}` : listed(items.map(literal));
}

/** The charset of the Content-Type that a recipe restores, if it does. */
function restoredCharset(headers: Recipe['headers']): string {
  const steps = headers === 'lost' ? undefined : headers.get('content-type');
  const step = Array.isArray(steps) ? steps[0] : undefined;
  return (step?.kind === 'literal' && charsetIn(step.items[0] ?? '')) || '';
}

/** `name` is the header field's, or null for the body. */
function stepSentence(step: Step, name: string | null, charset: string): string {
  if (step.kind === 'copy') {
    const range = step.from === step.to ? ` ${step.from}` : `s ${step.from} to ${step.to}`;
    return name === null ? `Body: keep line${range}` : `${name}: keep field${range}, counted from the bottom`;
  }
  const { items } = step;
  if (name !== null) {
    // Only those that are shown are put into words, but all are counted.
    const values = items.map((item, index) => (index < MOST_VALUES ? fieldValue(item) : ''));
    return `${name}: restore ${listed(values, MOST_VALUES)}`;
  }
  return `Body: restore ${bodyLines(items, charset)}`;
}

function sentences(steps: Steps, path: string, name: string | null, charset = ''): RecipeReport['steps'] {
  const label = name ?? 'Body';
  if (steps === 'lost') return [{ path, sentence: `${label}: what it was cannot be rebuilt (a null recipe)` }];
  if (!steps.length) return [{ path, sentence: `${label}: remove ${name === null ? 'every line' : 'the field'}` }];
  return steps
    .slice(0, MOST_STEPS + 1)
    .map((step) => ({ path: step.path, sentence: stepSentence(step, name, charset) }));
}

/** A recipe as base64, as JSON and as plain sentences. */
export function describeRecipe({ headers, body, encoded, json, faults }: Recipe): RecipeReport {
  // An empty list of steps means "remove", unless it is empty because its steps could not be read.
  const readable = (steps: Steps, path: string) =>
    steps.length > 0 || !faults.some((fault) => fault.path === path || fault.path.startsWith(`${path}[`));
  const named = headers === 'lost' ? [] : [...headers].slice(0, MOST_STEPS + 1);
  const steps = [
    ...(headers === 'lost' ? sentences(headers, 'h', 'Header') : []),
    ...named.flatMap(([key, list]) =>
      readable(list, `h.${key}`) ? sentences(list, `h.${key}`, displayName(key)) : [],
    ),
    ...(body && readable(body, 'b') ? sentences(body, 'b', null, restoredCharset(headers)) : []),
  ];
  return {
    encoded: encoded.slice(0, MOST_CHARACTERS),
    json: json?.slice(0, MOST_CHARACTERS) ?? null,
    steps: steps.slice(0, MOST_STEPS),
    truncated: steps.length > MOST_STEPS || encoded.length > MOST_CHARACTERS,
  };
}
