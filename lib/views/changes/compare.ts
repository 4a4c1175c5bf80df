// Compares two forms of a message. The page and the `diff` command show the same result.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import { listed, shorten } from '../../base/words.ts';
import { type Body, bodyToChunks } from '../../mail/body.ts';
import type { Field } from '../../mail/message.ts';
import { isChainField } from '../../protocol/dkim2/drafts/index.ts';
import { type Content, isKnown, isUnknown } from '../../protocol/dkim2/revisions.ts';
import type { Transition } from '../history.ts';
import { needsDecoding, nodesOf } from '../mime/plain.ts';
import { namingStep } from '../recipe-refs.ts';
import { type HeaderDiff, headerDiff } from './header.ts';
import { partChanges } from './parts.ts';
import { actionsToPhrases, headerActions, lineVerb, partActions, type VerbPhrase } from './phrases.ts';
import { rawBodyDiff } from './raw-body.ts';
import { mimeSections, type Section } from './sections.ts';

export interface MessageComparison {
  /** One sentence on what was done. */
  summary: string;
  sections: Section[];
  /** Neither the header nor the body is unknown on either side. */
  isComplete: boolean;
}

interface ComparedHalf {
  sections: Section[];
  actions: VerbPhrase[];
}

const MOST_PHRASES = 8;
const UNCOVERED_BODY = {
  start: 'What l= counts is unchanged. Anything after that is not covered.',
  nothing: 'Not covered: no body hash matches, so it may have been changed too.',
};
const BETWEEN_PARTS =
  'The content is the same. Only MIME boundaries or white space around it changed: see the raw form.';

function whyUnknown({ before, after }: Transition, half: keyof Content): string | undefined {
  return [after[half], before[half]].find(isUnknown)?.why;
}

const notCompared = (title: string, why: string | undefined): ComparedHalf => ({
  sections: [{ title, note: `No comparison: ${why}.`, diffs: [] }],
  actions: [],
});

/** DKIM2's own fields are left out, unless a hop damaged one. */
function withoutChainFields(fields: readonly Field[], other: readonly Field[]): Field[] {
  const untouched = new Set(other.filter(isChainField).map(({ raw }) => raw));
  return fields.filter(({ raw }) => !untouched.has(raw));
}

function uncoveredNote({ fields, changes }: HeaderDiff, { extent }: Transition): string | undefined {
  if (!extent) return undefined;
  const changed = new Set(changes.map(({ after }) => after));
  const uncovered = fields.after.filter((field) => !changed.has(field) && !extent.coversField(field));
  const names = new Set(uncovered.map(({ name }) => shorten(name || 'a stray line', 40)));
  return names.size
    ? `Not covered by a verified signature, and so perhaps added or changed too: ${listed([...names], 12)}.`
    : undefined;
}

function compareHeaders(change: Transition, decoded: boolean): ComparedHalf {
  const [was, now] = [change.before.fields, change.after.fields];
  if (!isKnown(was) || !isKnown(now)) return notCompared('Header', whyUnknown(change, 'fields'));
  const diff = headerDiff(withoutChainFields(was, now), withoutChainFields(now, was), {
    decoded,
    exact: change.isUnsigned,
    ref: (field) => namingStep(change.instance, field),
    isCovered: change.extent?.coversField,
  });
  const note = uncoveredNote(diff, change);
  return { sections: [{ title: 'Header', foldId: 'h', note, diffs: [diff] }], actions: headerActions(diff.changes) };
}

const sameBody = (a: Body, b: Body): boolean =>
  a === b || (a.byteCount === b.byteCount && sameBytes(joinBytes(bodyToChunks(a)), joinBytes(bodyToChunks(b))));

function compareBodies(change: Transition, decoded: boolean): ComparedHalf {
  const [was, now] = [change.before.body, change.after.body];
  if (!isKnown(was) || !isKnown(now)) return notCompared('Body', whyUnknown(change, 'body'));
  const signedBody = change.extent?.body ?? 'whole';
  if (signedBody !== 'whole' && sameBody(was, now))
    return { sections: [{ title: 'Body', note: UNCOVERED_BODY[signedBody], diffs: [] }], actions: [] };
  const isEncoded = needsDecoding(change.before) || needsDecoding(change.after);
  const before = isEncoded && nodesOf(change.before);
  const after = before && nodesOf(change.after);
  const rawDiff = () => rawBodyDiff(was, now, change.instance);
  if (!before || !after) {
    const diff = rawDiff();
    const verb = lineVerb(diff);
    return { sections: [{ title: 'Body', foldId: 'b', diffs: [diff] }], actions: verb ? [[verb, 'the body']] : [] };
  }
  const changes = partChanges(before, after);
  const actions = partActions(changes);
  const sections = decoded
    ? mimeSections(before, after, changes)
    : [{ title: 'Body', foldId: 'b', diffs: [rawDiff()] }];
  if (actions.length || sameBody(was, now)) return { sections, actions };
  if (decoded) sections.push({ title: 'Around the content', note: BETWEEN_PARTS, diffs: [] });
  return { sections, actions: [['changed', 'the boundaries or white space around the content']] };
}

/** Phrases may hold "and" themselves, so the last is set off by a comma too. */
function joinPhrases(all: readonly string[]): string {
  const phrases = all.length > MOST_PHRASES ? [...all.slice(0, MOST_PHRASES - 1), 'made other changes'] : all;
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')}, and ${phrases.at(-1)}` : phrases.join('');
}

export function compare(change: Transition, decoded: boolean): MessageComparison {
  const halves = [compareHeaders(change, decoded), compareBodies(change, decoded)];
  const phrases = halves.flatMap(({ actions }) => actionsToPhrases(actions));
  const unknown = [whyUnknown(change, 'fields') && 'header', whyUnknown(change, 'body') && 'body'].filter(Boolean);
  const gap = `The ${unknown.join(' and the ')} cannot be compared.`;
  const sentences: string[] = [];
  if (phrases.length) sentences.push(`${change.actor} ${joinPhrases(phrases)}.`);
  else if (!unknown.length) sentences.push('Nothing differs.');
  if (unknown.length) sentences.push(gap);
  return {
    summary: sentences.join(' '),
    sections: halves.flatMap(({ sections }) => sections),
    isComplete: !unknown.length,
  };
}
