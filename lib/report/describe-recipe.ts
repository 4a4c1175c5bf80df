import type { Octets } from '../base/octets.ts';
import { visibleOctets, visibleText } from '../base/visible.ts';
import { collapse, trim } from '../base/whitespace.ts';
import { count, listed, quoted, shorten } from '../base/words.ts';
import { decodeEncodedWords } from '../mail/encoded-words.ts';
import { displayName } from '../mail/message.ts';
import type { Fault } from '../protocol/dkim2/problems.ts';
import { isObject, readSteps } from '../protocol/dkim2/recipe/read-steps.ts';
import type { Recipe, RecipeFault, Step, Steps } from '../protocol/dkim2/recipe/recipe.ts';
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

type StepReport = RecipeReport['steps'][number];

/** What is wrong with a step, by its path. */
type StepFaults = readonly { path: string; detail: string }[];

/** The lists of steps as they stand in the JSON, by their paths. */
function writtenLists(json: string | null): Map<string, unknown> {
  try {
    const { h, b } = JSON.parse(json ?? '');
    const named = Object.entries(isObject(h) ? h : {}).map(
      ([name, list]) => [`h.${shorten(name)}`.toLowerCase(), list] as const,
    );
    return new Map([...named, ['b', b]]);
  } catch {
    return new Map();
  }
}

/** A step that could not be read, as it is written. */
function unreadStep(value: unknown, path: string, label: string): StepReport {
  const faults: RecipeFault[] = [];
  readSteps([value], path, faults);
  const written = visibleText(shorten(JSON.stringify(value) ?? '', 100));
  return { path, sentence: `${label}: ${written}`, fault: faults.at(-1)?.detail ?? 'it is not a step' };
}

function describeList(steps: Steps, path: string, name: string | null, written: unknown, charset = ''): StepReport[] {
  const label = name ?? 'Body';
  const only = (sentence: string) => [{ path, sentence: `${label}: ${sentence}`, fault: null }];
  if (steps === 'lost') return only('what it was cannot be rebuilt (a null recipe)');
  const described = steps
    .slice(0, MOST_STEPS + 1)
    .map((step) => ({ path: step.path, sentence: stepSentence(step, name, charset), fault: null }));
  if (Array.isArray(written) && written.length > steps.length) {
    return written.slice(0, MOST_STEPS + 1).map((value, index) => {
      const own = described.find((step) => step.path.endsWith(`[${index}]`));
      return own ?? unreadStep(value, `${path}[${index}]`, label);
    });
  }
  if (steps.length) return described;
  const isList = written === undefined || Array.isArray(written);
  return isList
    ? only(`remove ${name === null ? 'every line' : 'the field'}`)
    : [{ ...unreadStep(written, path, label), fault: 'it must be a list of steps' }];
}

/** A recipe as base64, as JSON and as plain sentences. An invalid step stays in the list, with its fault. */
export function describeRecipe(
  { headers, body, encoded, json, faults }: Recipe,
  stepFaults: StepFaults = [],
): RecipeReport {
  const written = writtenLists(faults.some(({ code }) => code === 'recipe-step') ? json : null);
  const named = headers === 'lost' ? [] : [...headers].slice(0, MOST_STEPS + 1);
  const steps = [
    ...(headers === 'lost' ? describeList(headers, 'h', 'Header', undefined) : []),
    ...named.flatMap(([key, list]) => describeList(list, `h.${key}`, displayName(key), written.get(`h.${key}`))),
    ...(body ? describeList(body, 'b', null, written.get('b'), restoredCharset(headers)) : []),
  ];
  const faultAt = (path: string) =>
    stepFaults.find((fault) => fault.path === path || path.startsWith(`${fault.path}[`))?.detail ?? null;
  return {
    encoded: encoded.slice(0, MOST_CHARACTERS),
    json: json?.slice(0, MOST_CHARACTERS) ?? null,
    steps: steps.slice(0, MOST_STEPS).map((step) => ({ ...step, fault: step.fault ?? faultAt(step.path) })),
    truncated: steps.length > MOST_STEPS || encoded.length > MOST_CHARACTERS,
  };
}

/** The faults of single steps, among the problems of the field that holds a recipe. */
export const stepFaultsIn = (problems: readonly Fault[]): StepFaults =>
  problems.flatMap(({ part, detail }) =>
    part?.startsWith('r.') ? { path: part.slice(2), detail: detail.replace(/^In \S+, |\.$/g, '') } : [],
  );
