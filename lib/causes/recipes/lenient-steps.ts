// Reads one list of steps as its writer must have meant it, and notes each way in which it breaks the draft.
import { hexToBytes } from '@noble/hashes/utils.js';
import type { Node } from 'jsonc-parser';
import { decodeBase64 } from '../../base/base64.ts';
import { bytesToOctets, type Octets } from '../../base/octets.ts';
import { encodeKeepingStrays } from '../../base/visible.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { hexOctet } from './literal-edits.ts';
import { BODY, pathOf } from './steps.ts';

export type Note = (sentence: string, code?: DiagnosisCode) => void;

/** The members of an object in written order, repeated keys included. */
export const membersOf = ({ children = [] }: Node): [key: string, value: Node][] =>
  children.flatMap(({ children: [key, value] = [] }) => (key && value ? [[`${key.value}`, value]] : []));

const leavesOf = (node: Node): Node[] => {
  if (node.type === 'object') return membersOf(node).flatMap(([, value]) => leavesOf(value));
  return node.type === 'array' ? (node.children ?? []).flatMap(leavesOf) : [node];
};

function readRanges(node: Node, path: string, note: Note): Step[] {
  const leaves = leavesOf(node);
  const numbers = leaves.flatMap(({ type, value }) =>
    type === 'number' ? Math.round(value) : (`${value}`.match(/\d{1,15}/g) ?? []).map(Number),
  );
  const isPair = node.type === 'array' && node.children?.length === 2 && leaves.length === 2;
  if (isPair && leaves.some(({ type }) => type === 'string'))
    note('Its bounds are strings, where they must be numbers', 'recipe-string-bounds');
  else if (!isPair || leaves.some(({ value }) => !Number.isInteger(value)))
    note(`In ${path}, “c” must hold exactly two whole numbers`);
  const steps: Step[] = [];
  for (let index = 0; index < numbers.length; index += 2) {
    const [from = 0, to = from] = numbers.slice(index, index + 2);
    steps.push({ kind: 'copy', from, to, path });
  }
  return steps;
}

function readText(text: string, path: string, note: Note): Octets {
  const stray = /[\udc80-\udcff]/u.exec(text)?.[0];
  const octets = encodeKeepingStrays(text);
  if (stray)
    note(
      `In ${path}, a literal has the octet ${hexOctet(encodeKeepingStrays(stray))}, which is not UTF-8; use a “u” step`,
    );
  return octets;
}

function readBase64(text: string, path: string, note: Note): Octets {
  // Base64 that has only these characters is very rare, but a run of A stands for NUL octets.
  if (text.length >= 8 && text.length % 2 === 0 && /^(?:[0-9a-f]+|[0-9A-F]+)$/.test(text) && /\d/.test(text)) {
    note(`In ${path}, a “u” step holds hex, where it must hold base64`);
    return bytesToOctets(hexToBytes(text));
  }
  const decoded = decodeBase64(text.replace(/\s/g, '').replaceAll('-', '+').replaceAll('_', '/'));
  // Ordinary words can pass for base64 once their spaces are gone.
  const isText = !decoded || / /.test(text);
  if (isText) note(`In ${path}, a “u” step holds text, where it must hold base64`);
  else if (!decodeBase64(text)?.canonical) note(`In ${path}, the base64 must be standard, padded and on one line`);
  return isText ? encodeKeepingStrays(text) : bytesToOctets(decoded.bytes);
}

/** The lines or field values in an item that holds line ends. */
function splitItem(item: Octets, isBody: boolean, path: string, note: Note): Octets[] {
  if (!/[\r\n]/.test(item)) return [item];
  const unfolded = isBody ? item : item.replace(/\r?\n(?=[ \t])/g, '');
  if (unfolded !== item) note(`In ${path}, a literal keeps the CRLF of a fold; unfold the value first`);
  const bare = unfolded.replace(/(?:\r\n|\r|\n)$/, '');
  if (bare !== unfolded) note(`In ${path}, a literal keeps its line end; leave that off`);
  const lines = bare.split(/\r\n|\r|\n/);
  if (lines.length > 1) note(`In ${path}, one literal holds several lines; give each its own string`);
  return lines;
}

function readLiterals(node: Node, isBase64: boolean, key: string, path: string, note: Note): Step[] {
  const leaves = leavesOf(node).filter(({ type }) => type !== 'null' || node.type === 'array');
  if (!leaves.length) {
    note(
      `In ${path}, a step has no strings; leave it out${key === BODY ? '' : ', since an empty list removes the field'}`,
    );
    return [];
  }
  if (node.children?.length !== leaves.length || node.type !== 'array' || leaves.some(({ type }) => type !== 'string'))
    note(`In ${path}, the literals must be a list of strings`);
  // A list of octets, as Rust and Go write bytes in JSON.
  const isOctets = (each: Node) => each.type === 'array' && each.children?.every(({ type }) => type === 'number');
  const lists = isOctets(node) ? [node] : (node.children ?? []);
  const items =
    lists.length && lists.every(isOctets)
      ? lists.map((list) =>
          leavesOf(list)
            .map(({ value }) => String.fromCharCode(value & 0xff))
            .join(''),
        )
      : leaves.map(({ value }) => (isBase64 ? readBase64 : readText)(`${value ?? ''}`, path, note));
  return [{ kind: 'literal', items: items.flatMap((item) => splitItem(item, key === BODY, path, note)), path }];
}

const RETIRED = 'It has steps that the draft has retired';

function readStep(node: Node, key: string, path: string, note: Note): Step[] {
  if (node.type === 'null') {
    note(`${path} is null, which is no step`);
    return [];
  }
  if (node.type !== 'object') {
    note(RETIRED, 'recipe-retired-step');
    const isRange = leavesOf(node).every(({ type, value }) => type === 'number' || /^\(\d+-\d+\)$/.test(value));
    return isRange ? readRanges(node, path, () => {}) : readLiterals(node, false, key, path, () => {});
  }
  const all = membersOf(node);
  if (all.length !== 1) note(`${path} has ${all.length} keys, where a step must have exactly one`);
  // Serialisers write every member of a struct, the unused ones as null, [] or [0,0].
  const isUnused = ([, value]: [string, Node]) =>
    leavesOf(value).every((leaf) => leaf.value === null || leaf.value === 0);
  return (all.length > 1 ? all.filter((member) => !isUnused(member)) : all).flatMap(([name, value]) => {
    if (name === 'b') note(RETIRED, 'recipe-retired-step');
    else if (!/^[cdu]$/.test(name)) note(`${path} has the key “${name.slice(0, 20)}”, where it must have c, d or u`);
    if (/^c/i.test(name)) return readRanges(value, path, note);
    return readLiterals(value, /^[ub]/i.test(name), key, path, note);
  });
}

export function readLenientSteps(node: Node, key: string, note: Note): Step[] {
  const path = pathOf(key);
  if (node.type === 'array')
    return (node.children ?? []).flatMap((step, index) => readStep(step, key, `${path}[${index}]`, note));
  if (node.type === 'null') {
    note(`${path} is null; write [] to remove a field`);
    return [];
  }
  note(`${path} must be a list of steps`);
  const isEmpty = node.type === 'object' && !node.children?.length;
  return isEmpty ? [] : readStep(node, key, `${path}[0]`, node.type === 'object' ? () => {} : note);
}
