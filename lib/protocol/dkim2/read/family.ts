import { LIMITS } from '../../../base/limits.ts';
import { memo } from '../../../base/memo.ts';
import type { Field } from '../../../mail/message.ts';
import type { Chain, Instance, Signature } from '../chain.ts';
import { signingLimitExceeded } from '../hashing-work.ts';
import { type Fault, WHOLE_MESSAGE } from '../problems.ts';
import { sizeOf } from '../recipe/recipe.ts';
import type { Syntax } from './syntax.ts';

/** One field as a family's reader sees it. Numbers are settled afterwards, across all the fields. */
export interface Read<Entry extends Instance | Signature> {
  entry: Omit<Entry, 'id' | 'number' | 'numberAssumed'>;
  number: number | null;
  faults: Omit<Fault, 'location'>[];
}

/** A wire format. Several drafts may share one. */
export interface Family {
  id: string;
  /** The lower-case names of its instance fields. */
  instanceKeys: readonly string[];
  /** Whether this instance or signature field is written in this family's format. */
  recognizes(field: Field): boolean;
  readInstance(field: Field, syntax: Syntax): Read<Instance>;
  readSignature(field: Field, syntax: Syntax): Read<Signature>;
}

export const SIGNATURE_KEY = 'dkim2-signature';

/** A field without a readable number takes the lowest free one, so that its number is not reported missing as well. */
function numbered<Entry extends Instance | Signature>(reads: Read<Entry>[], prefix: 'm' | 'i', faults: Fault[]) {
  const taken = new Set(reads.map(({ number }) => number));
  const lowestFree = () => {
    let free = 1;
    while (taken.has(free)) free++;
    taken.add(free);
    return free;
  };
  const numbers = reads
    .toReversed()
    .map(({ number }) => number ?? lowestFree())
    .reverse();
  const entries = reads.map((read, index) => {
    const number = numbers[index] ?? 0;
    const repeats = numbers.slice(0, index).filter((other) => other === number).length;
    const id = `${prefix}${number}${repeats ? `~${repeats + 1}` : ''}`;
    const entry = { number, numberAssumed: read.number === null, id, ...read.entry };
    for (const fault of read.faults) faults.push({ ...fault, location: entry });
    return entry;
  });
  return entries.sort((a, b) => a.number - b.number);
}

export const pastLimit = (value: string): Chain => ({
  instances: [],
  signatures: [],
  faults: [{ code: 'limit-exceeded', location: WHOLE_MESSAGE, value, detail: 'Nothing was checked.' }],
});

function readFields(fields: readonly Field[], family: Family, syntax: Syntax): Chain {
  const instances = fields.filter(({ key }) => family.instanceKeys.includes(key));
  const signatures = fields.filter(({ key }) => key === SIGNATURE_KEY);
  if (instances.length > LIMITS.instances) return pastLimit(`${LIMITS.instances} instances`);
  if (signatures.length > LIMITS.signatures) return pastLimit(`${LIMITS.signatures} signatures`);
  const reads: Read<Instance>[] = [];
  let room: number = LIMITS.recipeValues;
  for (const field of instances) {
    const read = family.readInstance(field, syntax);
    room -= read.entry.recipe ? sizeOf(read.entry.recipe) : 0;
    if (room < 0) return pastLimit(`${LIMITS.recipeValues} recipe steps and literals`);
    reads.push(read);
  }
  const faults: Fault[] = [];
  const chain = {
    instances: numbered(reads, 'm', faults),
    signatures: numbered(
      signatures.map((field) => family.readSignature(field, syntax)),
      'i',
      faults,
    ),
    faults,
  };
  const limit = signingLimitExceeded(chain);
  return limit ? pastLimit(limit) : chain;
}

/** Cached, since several drafts have the same syntax. */
export const readChain = memo(readFields);
