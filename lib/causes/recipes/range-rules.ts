// Ways of counting that put every range of a recipe wrong in the same manner.
import { memo } from '../../base/memo.ts';
import { type Body, indexAtOrBelow } from '../../mail/body.ts';
import { lineAt } from '../../mail/lines.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import type { PartName } from '../targets/target.ts';
import { type Flaw, type Items, isCopy } from './steps.ts';

export interface RangeRule extends Flaw {
  cost: number;
  /** Set when it can apply to only one part. */
  part?: PartName;
  /** The steps as their writer meant them. */
  reread(steps: readonly Step[], items: Items): Step[];
}

const MOST_LINES = 200_000;

type Range = readonly [from: number, to: number];

const eachRange =
  (reread: (from: number, to: number, items: Items) => Range): RangeRule['reread'] =>
  (steps, items) =>
    steps.map((step) => {
      if (!isCopy(step)) return step;
      const [from, to] = reread(step.from, step.to, items);
      return { ...step, from, to };
    });

/** The length of each line, without its CRLF. It is empty for a body too long to be worth the table. */
const lineLengths = memo(({ segments, lineCount }: Body): number[] =>
  (lineCount > MOST_LINES ? [] : segments).flatMap(({ lines, from, to }) =>
    Array.from({ length: to - from }, (_, at) => lineAt(lines, from + at).length),
  ),
);

const nonEmptyLines = memo((body: Body): number[] =>
  lineLengths(body).flatMap((length, index) => (length ? index + 1 : [])),
);

const lineOffsets = memo((body: Body, lineEndLength: number): number[] => {
  let offset = 0;
  return lineLengths(body).map((length) => {
    offset += length + lineEndLength;
    return offset - length - lineEndLength;
  });
});

const skippingEmptyLines = eachRange((from, to, { body }) => {
  const numbers = body ? nonEmptyLines(body) : [];
  return [numbers[from - 1] ?? 0, numbers[to - 1] ?? 0];
});

/** Whether offsets count from 0 or 1, and include their end or not, they fall in the same lines. */
const inOctets = (lineEndLength: number, isLength: boolean) =>
  eachRange((from, to, { body }) => {
    const offsets = body ? lineOffsets(body, lineEndLength) : [];
    const last = isLength ? from + to : to;
    return [indexAtOrBelow(offsets, from) + 1, indexAtOrBelow(offsets, Math.max(from, last - 2)) + 1];
  });

const mirrored = eachRange((from, to, { count }) => [count + 1 - Math.max(from, to), count + 1 - Math.min(from, to)]);

const inReverse = (steps: readonly Step[]): Step[] =>
  steps.toReversed().map((step) => (isCopy(step) ? step : { ...step, items: step.items.toReversed() }));

function afterPreviousRange(steps: readonly Step[], items: Items): Step[] {
  let end = 0;
  return eachRange((from, to) => {
    const range = [end + from, end + to] as const;
    end += to;
    return range;
  })(steps, items);
}

const rule = (
  cost: number,
  code: DiagnosisCode,
  sentence: string,
  reread: RangeRule['reread'],
  part?: PartName,
): RangeRule => ({ cost, code, sentence, reread, ...(part && { part }) });

const WRONG = 'recipe-wrong-range';
const TOP_DOWN = 'recipe-fields-top-down';

/** Where several fit a recipe, the first is the one that is named. */
export const RANGE_RULES: RangeRule[] = [
  rule(
    1,
    'recipe-zero-based',
    'Its ranges count from 0',
    eachRange((from, to) => [from + 1, to + 1]),
  ),
  rule(
    1,
    'recipe-end-exclusive',
    'Its ranges exclude their end',
    eachRange((from, to) => [from, to - 1]),
  ),
  rule(
    1,
    'recipe-zero-based',
    'Its ranges count from 0 and exclude their end',
    eachRange((from, to) => [from + 1, to]),
  ),
  rule(
    1,
    TOP_DOWN,
    'Fields of one name are counted and listed from the top',
    (steps, items) => inReverse(mirrored(steps, items)),
    'header',
  ),
  rule(1.5, TOP_DOWN, 'Fields of one name are counted from the top', mirrored, 'header'),
  rule(1.5, TOP_DOWN, 'Fields of one name are listed from the top', inReverse, 'header'),
  rule(
    2,
    WRONG,
    'Each range is a start and a count, where it must be a start and an end',
    eachRange((from, to) => [from, from + to - 1]),
  ),
  rule(
    2.5,
    WRONG,
    'Each range is a start from 0 and a count, where it must be a start and an end',
    eachRange((from, to) => [from + 1, from + to]),
  ),
  rule(
    3,
    WRONG,
    'Each range gives its end first',
    eachRange((from, to) => [to, from]),
  ),
  rule(2.5, WRONG, 'Its ranges do not count empty lines', skippingEmptyLines, 'body'),
  rule(2.5, WRONG, 'Its ranges count octets, not lines', inOctets(2, false), 'body'),
  rule(3.5, WRONG, 'Its ranges count octets, with one for each line end, not lines', inOctets(1, false), 'body'),
  rule(3.5, WRONG, 'Each range is an offset and a length in octets, not lines', inOctets(2, true), 'body'),
  rule(3, WRONG, 'Body lines are counted from the bottom', mirrored, 'body'),
  rule(
    3,
    WRONG,
    'Body lines are counted and listed from the bottom',
    (steps, items) => inReverse(mirrored(steps, items)),
    'body',
  ),
  rule(3, WRONG, 'Each range is counted from the end of the range before it', afterPreviousRange),
  rule(
    4,
    WRONG,
    'Its ranges count CR and LF as a line end each',
    eachRange((from, to) => [Math.ceil(from / 2), Math.ceil(to / 2)]),
    'body',
  ),
  rule(
    2,
    WRONG,
    'A range runs past the end',
    eachRange((from, to, { count }) => [from, Math.min(to, count)]),
  ),
  rule(
    2,
    WRONG,
    'A range uses 0 or −1 for the last item',
    eachRange((from, to, { count }) => [from, to < 1 ? count : to]),
  ),
];
