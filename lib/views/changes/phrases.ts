// The pieces of the sentence that says what a hop did. Each completes "list.example ...".
import { visibleOctets } from '../../base/visible.ts';
import { trim } from '../../base/whitespace.ts';
import { count, listed, quoted, shorten } from '../../base/words.ts';
import { hunksOf, type LineDiff } from '../line-diff.ts';
import { fileNameOf, plainName, titleOf } from '../mime/content.ts';
import { CONTINUED } from '../mime/text-rows.ts';
import { isStrayText } from '../mime/tree.ts';
import { decodedValue, type FieldChange } from './header.ts';
import type { PartChange } from './parts.ts';

/** What a hop did, and to what. Those with the same verb are later joined. */
export type VerbPhrase = [verb: string, object: string];

const MOST_NAMED = 3;
const FIELD_VERBS: FieldChange['kind'][] = ['changed', 're-encoded', 'added', 'removed', 'respaced', 'moved'];

/** The text that was added to the Subject, such as "[list]". Empty if the Subject changed in any other way. */
function subjectTag({ before, after }: FieldChange): string {
  if (after?.key !== 'subject' || !before) return '';
  const [was, now] = [decodedValue(before), decodedValue(after)];
  // A list may put its tag after "Re:".
  const reply = /^(?:\w{2,4}: )*/.exec(was)?.[0] ?? '';
  if (was && now.endsWith(was)) return trim(now.slice(0, -was.length));
  if (was && now.startsWith(was)) return trim(now.slice(was.length));
  const rest = was.slice(reply.length);
  return rest && now.startsWith(reply) && now.endsWith(rest) ? trim(now.slice(reply.length, -rest.length)) : '';
}

export function headerActions(changes: readonly FieldChange[]): VerbPhrase[] {
  const actions: VerbPhrase[] = [];
  const tagged = changes.find((change) => change.kind === 'changed' && subjectTag(change));
  if (tagged) actions.push(['tagged', `the Subject with ${quoted(visibleOctets(subjectTag(tagged)), 40)}`]);
  for (const verb of FIELD_VERBS) {
    const fields = changes.filter((change) => change.kind === verb && change !== tagged);
    const names = new Set(fields.map(({ before, after }) => shorten((after ?? before)?.name || 'a stray line', 40)));
    // Many fields are only counted, but From and Subject are always named, since readers see them.
    const seen = [...names].filter((name) => names.size <= MOST_NAMED || /^(?:from|subject)$/i.test(name));
    const others = fields.filter(({ before, after }) => !seen.includes((after ?? before)?.name ?? '')).length;
    for (const name of seen) actions.push([verb, name]);
    if (seen.length < names.size) actions.push([verb, count(others, seen.length ? 'other field' : 'field')]);
  }
  return actions;
}

/** "added 3 lines at the end of", or null when no line differs. */
export function lineVerb(diff: LineDiff): string | null {
  const hunks = hunksOf(diff);
  const [first] = hunks;
  if (!first) return null;
  const added = hunks.reduce((sum, hunk) => sum + hunk.added, 0);
  const removed = hunks.reduce((sum, hunk) => sum + hunk.removed, 0);
  const isInsideLine = hunks.some(
    (hunk) =>
      (hunk.added && diff.after.label?.(hunk.after + hunk.added - 1) === CONTINUED) ||
      (hunk.removed && diff.before.label?.(hunk.before + hunk.removed - 1) === CONTINUED),
  );
  if ((added && removed) || isInsideLine) return `made ${count(hunks.length, 'change')} in`;
  if (removed) return `removed ${count(removed, 'line')} from`;
  const places = hunks.map(({ before }) => {
    if (before === diff.before.length) return 'end';
    return before === 0 ? 'top' : null;
  });
  const where = places.includes(null) ? 'to' : `at the ${places.join(' and ')} of`;
  return `added ${count(added, 'line')} ${where}`;
}

function actionsOn({ node, content, moved, newEncoding, fields, text }: PartChange): VerbPhrase[] {
  const name = plainName(node);
  if (content === 'added' || content === 'removed') {
    if (isStrayText(node)) return [[content, node.type]];
    if (node.children.length) return [];
    return [[content, fileNameOf(node) ? name : `a ${titleOf(node)} part`]];
  }
  const actions: VerbPhrase[] = [];
  if (content === 'changed') actions.push([(text && lineVerb(text)) ?? 'changed', name]);
  if (content === 're-encoded' || (content === 'changed' && newEncoding)) actions.push(['re-encoded', name]);
  else if (fields) actions.push(['changed the fields of', name]);
  if (moved) actions.push(['moved', name]);
  return actions;
}

export function partActions(changes: readonly PartChange[]): VerbPhrase[] {
  const containers = changes.filter(({ node, before, after }) => node.children.length && !(before && after));
  const wrappings = containers.map(({ node, after }): VerbPhrase => {
    if (!after) return ['removed', `a ${titleOf(node)} wrapper`];
    return node.parent ? ['added', `a ${titleOf(node)} wrapper`] : ['wrapped the body in', titleOf(node)];
  });
  return [...wrappings, ...changes.flatMap(actionsOn)];
}

/** One phrase for each verb: "re-encoded the text and the HTML". */
export function actionsToPhrases(actions: readonly VerbPhrase[]): string[] {
  const byVerb = new Map<string, Map<string, number>>();
  for (const [verb, object] of actions) {
    const objects = byVerb.get(verb) ?? new Map<string, number>();
    byVerb.set(verb, objects.set(object, (objects.get(object) ?? 0) + 1));
  }
  const counted = ([object, times]: [string, number]) =>
    times > 1 && object.startsWith('a ') ? count(times, object.slice(2)) : object;
  return [...byVerb].map(([verb, objects]) => `${verb} ${listed([...objects].map(counted), MOST_NAMED + 2)}`);
}
