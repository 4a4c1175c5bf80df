// Runs a recipe one step at a time, by applying its first step, then its first two, and so on.
import { bytesToBase64 } from '../base/base64.ts';
import { bytesToOctets, type Octets, octetsToBytes, sameBytes } from '../base/octets.ts';
import { type Body, bodyLine, linesToBody } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import { type Field, parseMessage } from '../mail/message.ts';
import { digest } from '../protocol/crypto/hash.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { canonicalHeader, hashedFields, STANDARD_HEADER_FORM } from '../protocol/dkim2/header-form.ts';
import { applyBodySteps, applyHeaderSteps, isRangeFault, type RangeFault } from '../protocol/dkim2/recipe/apply.ts';
import type { Recipe, Step, Steps } from '../protocol/dkim2/recipe/recipe.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';
import { describeRecipe } from '../report/describe-recipe.ts';
import { linePieces, type Row, textRow } from '../views/rows.ts';

export interface TracedRow extends Row {
  /** The step of this frame reads or writes it. */
  touched: boolean;
}

export interface HashSoFar {
  claimed: string;
  /** Null once the recipe has said that this part is lost. */
  computed: string | null;
  matches: boolean;
}

export interface Frame {
  /** Null before the first step. */
  step: { path: string; sentence: string } | null;
  received: TracedRow[];
  rebuilt: TracedRow[];
  header: HashSoFar;
  body: HashSoFar;
}

/** The part of a recipe that has been run, and what its last step was about. */
interface Progress {
  path: string | null;
  headers: ReadonlyMap<string, Steps>;
  body: Steps;
  key?: string;
  bodyStep?: Step;
}

/** The first step, the first two steps, and so on. An empty or lost list counts as one step. */
function prefixesOf(steps: Steps, path: string): { path: string; steps: Steps; last?: Step }[] {
  if (steps === 'lost' || !steps.length) return [{ path, steps }];
  return steps.map((last, index) => ({ path: last.path, steps: steps.slice(0, index + 1), last }));
}

function progressOf(recipe: Recipe, lineCount: number): Progress[] {
  // A recipe that does not mention the body leaves all of it.
  const body: Steps = recipe.body || !lineCount ? [] : [{ path: 'b', kind: 'copy', from: 1, to: lineCount }];
  let headers = new Map<string, Steps>();
  const all: Progress[] = [{ path: null, headers, body }];
  for (const [key, list] of recipe.headers === 'lost' ? [] : recipe.headers) {
    for (const { path, steps } of prefixesOf(list, `h.${key}`)) {
      headers = new Map(headers).set(key, steps);
      all.push({ path, headers, body, key });
    }
  }
  for (const { path, steps, last } of recipe.body ? prefixesOf(recipe.body, 'b') : [])
    all.push({ path, headers, body: steps, bodyStep: last });
  return all;
}

function orThrow<Result extends object>(result: Result | RangeFault): Result {
  if (isRangeFault(result)) throw new Error(`The recipe’s step ${result.path} does not fit: ${result.detail}.`);
  return result;
}

const lineRow = (line: Octets, touched: boolean, label?: string): TracedRow => ({
  kind: 'plain',
  label,
  pieces: linePieces(line),
  touched,
});

function rowsOf(fields: readonly Field[], body: Body | null, key: string | undefined, [from, to]: [number, number]) {
  const lines = body
    ? Array.from({ length: body.lineCount }, (_, index) =>
        lineRow(bytesToOctets(bodyLine(body, index)), index + 1 >= from && index + 1 <= to, `${index + 1}`),
      )
    : [{ ...textRow('note', 'The body cannot be rebuilt.'), touched: true }];
  return [...fields.map((field) => lineRow(field.raw, field.key === key)), lineRow('', false), ...lines];
}

async function hashSoFar(claimed: Uint8Array, chunks: Uint8Array[] | null): Promise<HashSoFar> {
  const computed = chunks && (await digest('sha256', chunks));
  return {
    claimed: bytesToBase64(claimed),
    computed: computed && bytesToBase64(computed),
    matches: computed !== null && sameBytes(claimed, computed),
  };
}

/** The frames in which the newest recipe of a message rebuilds the revision before it. */
export function traceRecipe(bytes: Uint8Array): Promise<Frame[]> {
  const message = parseMessage(bytes);
  const [newest, earlier] = chainOf(message, CURRENT_DRAFT).instances.toReversed();
  const claim = earlier?.hashes?.flat().find(({ algorithm }) => algorithm === 'sha256');
  if (!newest?.recipe || !claim?.header || !claim.body)
    throw new Error('The message has no recipe that leads to a revision with SHA-256 hashes.');
  const { header: claimedHeader, body: claimedBody } = claim;
  const fields = hashedFields(message.fields, CURRENT_DRAFT.ignored);
  const body = linesToBody(message.body);
  const sentences = describeRecipe(newest.recipe).steps;

  const frameAt = async ({ path, key, bodyStep, ...done }: Progress): Promise<Frame> => {
    const newFields = orThrow(applyHeaderSteps(fields, done.headers));
    const newBody = done.body === 'lost' ? null : orThrow(applyBodySteps(body, done.body));
    const read: [number, number] = bodyStep?.kind === 'copy' ? [bodyStep.from, bodyStep.to] : [0, 0];
    const written = bodyStep?.kind === 'copy' ? bodyStep.to - bodyStep.from + 1 : (bodyStep?.items.length ?? 0);
    const end = newBody?.lineCount ?? 0;
    return {
      step: sentences.find((step) => step.path === path) ?? null,
      received: rowsOf(fields, body, key, read),
      rebuilt: rowsOf(newFields, newBody, key, [end - written + 1, end]),
      header: await hashSoFar(claimedHeader, [octetsToBytes(canonicalHeader(newFields, STANDARD_HEADER_FORM))]),
      body: await hashSoFar(claimedBody, newBody && canonicalBody(newBody, 'simple')),
    };
  };
  return Promise.all(progressOf(newest.recipe, body.lineCount).map(frameAt));
}
