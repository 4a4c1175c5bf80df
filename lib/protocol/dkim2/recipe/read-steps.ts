import { decodeBase64 } from '../../../base/base64.ts';
import { bytesToOctets, type Octets, textToOctets } from '../../../base/octets.ts';
import type { RecipeFault, RecipeForm, Step, Steps } from './recipe.ts';

const isPair = (value: unknown): value is [unknown, unknown] => Array.isArray(value) && value.length === 2;
const isQuotedInteger = (value: unknown): boolean => typeof value === 'string' && /^\d{1,15}$/.test(value);
const isListOfStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string');

type Refuse = (detail: string, form?: RecipeForm) => void;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readCopy(value: unknown, path: string, refuse: Refuse): Step | null {
  if (!isPair(value) || !value.every((bound) => Number.isSafeInteger(bound) || isQuotedInteger(bound))) {
    refuse('a range must be two integers');
    return null;
  }
  if (value.some(isQuotedInteger)) refuse('the bounds of a range must be numbers, not strings', 'string-bounds');
  return { kind: 'copy', from: Number(value[0]), to: Number(value[1]), path };
}

function readLiterals(strings: unknown, encoding: 'text' | 'base64', path: string, refuse: Refuse): Step | null {
  if (!isListOfStrings(strings)) {
    refuse('it must hold a list of one or more strings');
    return null;
  }
  const decode = (text: string): Octets | null => {
    if (encoding === 'text') return text.isWellFormed() ? textToOctets(text) : null;
    const decoded = decodeBase64(text);
    return decoded?.canonical ? bytesToOctets(decoded.bytes) : null;
  };
  const items = strings.map(decode).filter((item) => item !== null);
  if (items.length < strings.length) {
    refuse(encoding === 'text' ? 'a string holds a lone surrogate' : 'a string is not padded base64');
  } else if (items.some((item) => /[\r\n]/.test(item))) refuse('a literal holds CR or LF');
  else return { kind: 'literal', items, path };
  return null;
}

/** The steps of early 2026: `[from,to]`, `"(from-to)"`, a lone line number, or a literal string. */
function readBareStep(value: unknown, path: string, refuse: Refuse): Step | null {
  refuse('a step must be an object such as {"c":[1,5]} or {"d":["text"]}', 'bare-step');
  if (typeof value === 'number') return readCopy([value, value], path, refuse);
  if (typeof value !== 'string') return readCopy(value, path, refuse);
  const [, from, to] = /^\((\d{1,15})-(\d{1,15})\)$/.exec(value) ?? [];
  return from ? readCopy([Number(from), Number(to)], path, refuse) : readLiterals([value], 'text', path, refuse);
}

function readStep(value: unknown, path: string, refuse: Refuse): Step | 'lost' | null {
  if (!isObject(value)) return readBareStep(value, path, refuse);
  const [[key, content] = [], second] = Object.entries(value);
  const kind = second ? undefined : key?.toLowerCase();
  if (kind === 'c') return readCopy(content, path, refuse);
  if (kind === 'd') return readLiterals(content, 'text', path, refuse);
  if (kind === 'u' || kind === 'b') {
    refuse(`this draft has no "${kind}" step`, `${kind}-step`);
    return readLiterals(content, 'base64', path, refuse);
  }
  if (kind === 'z' && content === true) {
    refuse('the "z" step was withdrawn in -02', 'truncated');
    return 'lost';
  }
  refuse('a step must have exactly one key: "c", "d" or "u"');
  return null;
}

/** The first faults in the ranges of a list: they count from 1, ascend and do not overlap (§5.1, §5.2). */
function rangeFaults(steps: readonly Step[]): RecipeFault[] {
  const faults: RecipeFault[] = [];
  let copiedTo = 0;
  for (const step of steps) {
    if (step.kind !== 'copy') continue;
    const { from, to, path } = step;
    if (faults.length > 1) break;
    const at = { code: 'recipe-step', path, ofRange: true } as const;
    if (from < 1) faults.push({ ...at, detail: `ranges count from 1, and this one starts at ${from}` });
    else if (to < from) faults.push({ ...at, detail: `the range ${from} to ${to} runs backwards` });
    else if (from <= copiedTo && !faults.some(({ form }) => form)) {
      faults.push({
        ...at,
        form: 'unordered-ranges',
        detail: `the range starts at ${from}, which is not after ${copiedTo}`,
      });
    }
    copiedTo = Math.max(copiedTo, to);
  }
  return faults;
}

/** Reads a list of steps, adding to `faults` what is wrong with each. */
export function readSteps(list: readonly unknown[], parent: string, faults: RecipeFault[]): Steps {
  // A fault that recurs in a list is reported once.
  const told = new Set<string>();
  const read = list.map((value, index) => {
    const path = `${parent}[${index}]`;
    return readStep(value, path, (detail, form) => {
      if (!told.has(detail)) faults.push({ code: 'recipe-step', path, detail, ...(form && { form }) });
      told.add(detail);
    });
  });
  const steps = read.filter((step) => step !== null && step !== 'lost');
  faults.push(...rangeFaults(steps));
  return read.includes('lost') ? 'lost' : steps;
}
