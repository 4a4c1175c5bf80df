// Names the bug in a recipe, by comparing it with the one that works. Each sentence must fit all that it speaks of.
import { firstDifference, type Octets, octetsToBytes } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { count, listed, shorten } from '../../base/words.ts';
import { displayName } from '../../mail/message.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { excerpt } from '../undo/change.ts';
import { hexOctet, REPLACEMENT_CHARACTER } from './literal-edits.ts';
import { LITERAL_RULES } from './literal-rules.ts';
import { type ListPair, rangeFlaws } from './range-patterns.ts';
import { BODY, type Flaw, type Items, isLiteral, pathOf, type StepLists, withHyphens } from './steps.ts';
import { stepsText } from './write.ts';

const MOST_TOLD = 2;
const OCTETS_BEFORE = 20;

function literalSentence(path: string, written: Octets, working: Octets): string {
  const at = firstDifference(octetsToBytes(written), octetsToBytes(working));
  const lost = working.charAt(at);
  if (written.startsWith(REPLACEMENT_CHARACTER, at) && lost >= '\x80')
    return `The literal in ${path} has U+FFFD where the octet ${hexOctet(lost)} was; use a “u” step`;
  const from = Math.max(0, at - OCTETS_BEFORE);
  const [was, should] = [written, working].map((text) => excerpt((from ? '...' : '') + text.slice(from), 60));
  const isTrimmed = trim(written) === trim(working) && written.length < working.length;
  const what = isTrimmed ? 'has lost the white space at its edge: it is' : 'is';
  return `The literal in ${path} ${what} ${was}, and should be ${should}`;
}

const literalsOf = (steps: readonly Step[]) =>
  steps.filter(isLiteral).flatMap(({ items, path }) => items.map((text) => ({ text, path })));

/** A literal that is not the text that it should be. */
interface WrongLiteral {
  key: string;
  path: string;
  written: Octets;
  working: Octets;
}

/** White space at the edges of a field's value is not hashed. */
const hashed = (text: Octets, key: string): Octets => (key === BODY ? text : trim(text));

const canPairLiterals = ({ written, working }: ListPair): boolean =>
  literalsOf(written).length === literalsOf(working).length;

function wrongLiterals({ key, written, working }: ListPair): WrongLiteral[] {
  const right = literalsOf(working);
  const all = literalsOf(written).map(({ text, path }, index) => ({
    key,
    path,
    written: hashed(text, key),
    working: hashed(right[index]?.text ?? '', key),
  }));
  return all.filter((literal) => literal.written !== literal.working);
}

function areReversed(pair: ListPair): boolean {
  const [own = [], right = []] = [pair.written, pair.working].map((steps) =>
    literalsOf(steps).map(({ text }) => hashed(text, pair.key)),
  );
  return wrongLiterals(pair).length > 0 && own.reverse().join('\n') === right.join('\n');
}

/** A rule is named only if it mends every wrong literal. */
function literalFlaws(pairs: readonly ListPair[]): Flaw[] {
  const reversed = pairs.filter(areReversed).map(({ key }): Flaw => {
    const order = key === BODY ? 'from the top' : 'from the bottom of the header up';
    return {
      code: 'recipe-wrong-steps',
      sentence: `The literals in ${pathOf(key)} are in reverse order; list them ${order}`,
    };
  });
  const wrong = pairs.filter((pair) => !areReversed(pair)).flatMap(wrongLiterals);
  if (!wrong.length) return reversed;
  const rule = LITERAL_RULES.find(({ restore }) =>
    wrong.every(({ key, written, working }) => hashed(restore(written, key), key) === working),
  );
  const told = wrong
    .slice(0, rule ? 1 : MOST_TOLD)
    .map(({ path, written, working }) => literalSentence(path, written, working));
  const more = wrong.length - told.length;
  const sentences = [
    ...(rule ? [rule.sentence] : []),
    ...told,
    ...(more ? [`${count(more, 'more literal is', 'more literals are')} wrong`] : []),
  ];
  return [...reversed, { code: rule?.code ?? 'recipe-wrong-literal', sentence: sentences.join('. ') }];
}

/** For a list whose steps differ in more than their bounds and texts. */
function shapeFlaw({ key, written, working }: ListPair): Flaw {
  const [own, right] = [written, working].map((steps) => steps.map((step) => stepsText([step]).slice(1, -1)));
  const lacking = (these: string[] = [], those: string[] = []) => these.filter((step) => !those.includes(step));
  const [missing, needless] = [lacking(right, own), lacking(own, right)];
  const some = (steps: string[]) =>
    listed(
      steps.map((step) => shorten(step, 80)),
      MOST_TOLD,
    );
  const path = pathOf(key);
  let sentence = `${path} should be ${shorten(stepsText(working), 160)}`;
  if (!missing.length && !needless.length)
    sentence = own?.length === right?.length ? `The steps of ${path} are in the wrong order` : `${path} repeats a step`;
  else if (!needless.length) sentence = `${path} lacks the step ${some(missing)}`;
  else if (!missing.length) sentence = `${path} should not have the step ${some(needless)}`;
  return { code: 'recipe-wrong-steps', sentence };
}

const nameOf = (key: string): string => (key === BODY ? 'the body' : displayName(key));

function listFlaws(written: StepLists, working: StepLists): Flaw[] {
  const others = [...written.keys()].filter((key) => !working.has(key));
  const misspelt = others.filter((key) => working.has(withHyphens(key)) && !written.has(withHyphens(key)));
  const meant = misspelt.map(withHyphens);
  const unnamed = [...working.keys()].filter((key) => !written.has(key) && !meant.includes(key));
  const needless = others.filter((key) => !misspelt.includes(key));
  const flaws: Flaw[] = [];
  if (misspelt.length)
    flaws.push({
      code: 'recipe-wrong-steps',
      sentence: `Its keys have “_” where a field’s name has “-”: ${listed(misspelt, 10)}`,
    });
  if (unnamed.length)
    flaws.push({
      code: 'recipe-incomplete',
      sentence: `It says nothing of ${listed(unnamed.map(nameOf), 10)}, which changed`,
    });
  if (needless.length)
    flaws.push({
      code: 'recipe-wrong-steps',
      sentence: `It changes ${listed(needless.map(nameOf), 10)}, which it should leave alone`,
    });
  return flaws;
}

export function stepFlaws(written: StepLists, working: StepLists, itemsFor: (key: string) => Items): Flaw[] {
  const pairs = [...written].flatMap(([key, steps]): ListPair[] => {
    const right = working.get(key);
    return right ? [{ key, written: steps, working: right, items: itemsFor(key) }] : [];
  });
  const { flaws: ofRanges, explained } = rangeFlaws(pairs);
  const sameShape = explained.filter(canPairLiterals);
  const reshaped = pairs.filter(({ key }) => !sameShape.some((pair) => pair.key === key));
  return [...ofRanges, ...literalFlaws(sameShape), ...reshaped.map(shapeFlaw), ...listFlaws(written, working)];
}
