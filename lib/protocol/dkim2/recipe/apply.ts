import { inMebibytes, LIMITS } from '../../../base/limits.ts';
import { memo } from '../../../base/memo.ts';
import { count } from '../../../base/words.ts';
import { type Body, literalSegment, type Segment, segmentsToBody, sliceBody } from '../../../mail/body.ts';
import { displayName, type Field, parseField, plainSize } from '../../../mail/message.ts';
import type { Step, Steps } from './recipe.ts';

/** A well-formed recipe that does not fit the revision it is applied to. */
export interface RangeFault {
  rangeFault: 'recipe-range' | 'recipe-too-complex';
  path: string;
  detail: string;
}

export const isRangeFault = (value: object): value is RangeFault => 'rangeFault' in value;

/** `fieldKey` is left out for the body's steps. */
function findRangeFault(steps: readonly Step[], available: number, fieldKey?: string): RangeFault | null {
  const step = steps.find(
    (step) => step.kind === 'copy' && (step.from < 1 || step.to < step.from || step.to > available),
  );
  if (step?.kind !== 'copy') return null;
  const noun = fieldKey ? `${displayName(fieldKey)} field` : 'body line';
  const detail = `it copies ${step.from} to ${step.to}, and the revision has ${count(available, noun)}`;
  return { rangeFault: 'recipe-range', path: step.path, detail };
}

const tooComplex = (path: string, limit: string): RangeFault => ({
  rangeFault: 'recipe-too-complex',
  path,
  detail: `the rebuilt message is past the limit of ${limit}`,
});

/** §5.2. */
export const applyBodySteps = memo((body: Body, steps: readonly Step[]): Body | RangeFault => {
  const rangeFault = findRangeFault(steps, body.lineCount);
  if (rangeFault) return rangeFault;
  // One buffer for all the literals, so that a recipe of many steps stays cheap.
  const { lines } = literalSegment(steps.flatMap((step) => (step.kind === 'literal' ? step.items : [])));
  const segments: Segment[] = [];
  let used = 0;
  for (const step of steps) {
    if (step.kind === 'copy') for (const segment of sliceBody(body, step.from - 1, step.to)) segments.push(segment);
    else {
      segments.push({ lines, from: used, to: used + step.items.length });
      used += step.items.length;
    }
    if (segments.length > LIMITS.rebuiltSegments) return tooComplex('b', `${LIMITS.rebuiltSegments} pieces`);
  }
  const rebuilt = segmentsToBody(segments);
  return rebuilt.byteCount > LIMITS.rebuiltBytes ? tooComplex('b', inMebibytes(LIMITS.rebuiltBytes)) : rebuilt;
});

interface Placed {
  field: Field;
  /** Its place from the top. Fields of one place stay in the order in which they were emitted, last on top. */
  place: number;
}

/** The fields of one name that its steps emit, bottom-most first. A literal takes the place of a field that it replaces. */
function emit(key: string, steps: readonly Step[], present: readonly Placed[], end: number, room: number): Placed[] {
  const name = present[0]?.field.name ?? displayName(key);
  const copyStarts = new Set(steps.flatMap((step) => (step.kind === 'copy' ? step.from - 1 : [])));
  const emitted: Placed[] = [];
  let next = 0;
  const add = (field: Field, wanted: number | undefined) => {
    const below = emitted.at(-1)?.place ?? (present[0]?.place ?? end) + 0.5;
    emitted.push({ field, place: Math.min(wanted ?? below, below) });
  };
  for (const step of steps) {
    if (emitted.length > room) break;
    if (step.kind === 'copy') {
      for (const { field, place } of present.slice(step.from - 1, step.to)) add(field, place);
      next = step.to;
      continue;
    }
    for (const value of step.items.slice(0, Math.max(0, room) + 1)) {
      add(parseField(`${name}:${value}`), copyStarts.has(next) ? undefined : present[next++]?.place);
    }
  }
  return emitted;
}

/** §5.1. A name whose steps are lost is left as it is: the caller decides what that means. */
export const applyHeaderSteps = memo(
  (fields: readonly Field[], recipe: ReadonlyMap<string, Steps>): Field[] | RangeFault => {
    const placed: Placed[] = [];
    const named = new Map<string, Placed[]>([...recipe.keys()].map((key) => [key, []]));
    fields.forEach((field, place) => {
      (named.get(field.key) ?? placed).push({ field, place });
    });

    for (const [key, steps] of recipe) {
      const present = named.get(key)?.reverse() ?? [];
      const rangeFault = steps !== 'lost' && findRangeFault(steps, present.length, key);
      if (rangeFault) return rangeFault;
      const room = LIMITS.headerFields - placed.length;
      const emitted = steps === 'lost' ? present : emit(key, steps, present, fields.length, room);
      if (emitted.length > room) return tooComplex('h', `${LIMITS.headerFields} header fields`);
      for (const entry of emitted.reverse()) placed.push(entry);
    }
    const size = placed.reduce((sum, { field }) => sum + field.raw.length, 0);
    if (size > LIMITS.headerBytes) return tooComplex('h', `${inMebibytes(LIMITS.headerBytes)} of header`);
    if (placed.reduce((sum, { field }) => sum + plainSize(field), 0) > LIMITS.plainHeaderBytes)
      return tooComplex('h', `${inMebibytes(LIMITS.plainHeaderBytes)} of header`);
    return placed.sort((a, b) => a.place - b.place).map(({ field }) => field);
  },
);
