// One sentence on what a hop did, as a person would say it.
import { lowerAscii } from '../../base/octets.ts';
import { count, listed } from '../../base/words.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { UndeclaredChange } from '../blame/attribute.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import type { Diagnosis } from '../diagnosis.ts';
import { type Change, fieldsOf } from '../undo/change.ts';
import { type Addition, additionsOf } from './additions.ts';
import { gatewayPrograms, hasListMarks, listProgram } from './programs.ts';

/** In the order in which the headline lists them. `<fields>` stands for the names, or the number, of the fields. */
const ACTIONS: [DiagnosisCode, verb: string, object: string][] = [
  ['header-from-rewritten', 'rewrote', 'From'],
  ['header-subject-tagged', 'tagged', 'the Subject'],
  ['header-field-added', 'added', '<fields>'],
  ['body-appended', 'added', 'text at the end'],
  ['body-part-added', 'added', 'a part'],
  ['body-charset-changed', 'converted', 'the text to UTF-8'],
  ['body-inserted', 'put', 'text into the body'],
  ['header-field-removed', 'removed', '<fields>'],
  ['header-field-changed', 'changed', '<fields>'],
  ['body-changed', 'changed', 'the body'],
  ['body-mime-wrapped', 'wrapped', 'the body in a multipart'],
  ['body-links-rewritten', 'turned', 'links into redirects'],
  ['header-reencoded', 're-encoded', '<fields>'],
  ['body-reencoded', 're-encoded', 'the body'],
  ['header-mime-rewritten', 'respelt', '<fields>'],
  ['header-reordered', 'reordered', '<fields>'],
  ['header-requoted', 'requoted', '<fields>'],
  ['header-refolded', 'refolded', '<fields>'],
  ['header-line-wrapped', 'broke', 'a long header line'],
  ['body-line-wrapped', 'broke', 'a long line'],
  ['body-mbox-escaped', 'escaped', '“From ” lines'],
  ['body-dot-stuffed', 'doubled', 'leading dots'],
  ['body-dot-lost', 'lost', 'a leading dot'],
  ['body-bare-ending', 'corrected', 'a bare line ending'],
  ['body-whitespace-changed', 'changed', 'white space at line ends'],
];

const LIST_ACTIONS: DiagnosisCode[] = [
  'header-from-rewritten',
  'header-subject-tagged',
  'body-appended',
  'body-part-added',
  'body-mime-wrapped',
  'body-inserted',
];

/** A program is named only if the hop made a change that is typical of it. */
const GATEWAY_ACTIONS: Record<string, DiagnosisCode[]> = {
  SpamAssassin: ['header-subject-tagged'],
  Sendmail: ['body-reencoded'],
};

function fieldsPhrase(changes: readonly Change[]): string {
  const names = fieldsOf(changes);
  // Several fields may have one name, and each has its own change.
  if (names.length > 2 || names.some((name) => name.includes(' '))) return count(changes.length, 'field');
  return names.map((name) => (lowerAscii(name) === 'subject' ? 'the Subject' : name)).join(' and ');
}

/** Parts of one kind are counted: "2 image/png parts". */
function additionNames(additions: readonly Addition[]): string[] {
  return additions.map(({ name, isPart }) => {
    const times = additions.filter((other) => other.name === name).length;
    return isPart && times > 1 && /^an? /.test(name) ? count(times, name.replace(/^an? /, '')) : name;
  });
}

function describeActions(diagnoses: readonly Diagnosis[]): string {
  const objectsByVerb = new Map<string, Set<string>>();
  const addPhrase = (verb: string, object: string) =>
    objectsByVerb.set(verb, (objectsByVerb.get(verb) ?? new Set()).add(object));
  const all = diagnoses.flatMap(({ changes = [] }) => changes);
  for (const [code, verb, object] of ACTIONS) {
    const changes = all.filter((change) => change.code === code);
    const additions = changes.map(additionsOf);
    for (const name of additionNames(additions.flat())) addPhrase('added', name);
    // "Added a footer" says it all, unless the body was also wrapped.
    const isCoveredByAddition = code !== 'body-mime-wrapped' && additions.every(({ length }) => length);
    if (!changes.length || isCoveredByAddition) continue;
    addPhrase(verb, object === '<fields>' ? fieldsPhrase(changes) : object);
  }
  const phrases = [...objectsByVerb].map(([verb, objects]) => `${verb} ${listed([...objects])}`);
  const last = phrases.pop() ?? 'changed it';
  if (!phrases.length) return last;
  const others = phrases.join(', ');
  const needsComma = phrases.length > 1 || others.includes(' and ');
  return `${others}${needsComma ? ',' : ''} and ${last}`;
}

function describeHop({ m, after, diagnoses }: UndeclaredChange): string {
  const fields = isKnown(after.fields) ? after.fields : [];
  const has = (codes: readonly DiagnosisCode[]) => diagnoses.some(({ code }) => codes.includes(code));
  const added = diagnoses.flatMap(({ code, changes = [] }) => (code === 'header-field-added' ? fieldsOf(changes) : []));
  // DKIM2 hashes the List fields, so a list shows by having added them. DKIM1 rarely signs them, so there it is enough
  // that they are present and that the changes are typical of a list.
  const isList =
    added.some((name) => /^list-(?:id|post)$/.test(lowerAscii(name))) ||
    (m === null && hasListMarks(fields) && has(LIST_ACTIONS));
  const probably = (program: string | undefined) => (program ? `, probably ${program},` : '');
  if (isList) return `A mailing list${probably(listProgram(fields))}`;
  const gateway = gatewayPrograms(fields).find((name) =>
    has(GATEWAY_ACTIONS[name] ?? ['body-inserted', 'body-links-rewritten']),
  );
  return `A server on the way${probably(gateway)}`;
}

export const hopHeadline = (hop: UndeclaredChange): string =>
  `${describeHop(hop)} changed this ${hop.period}: it ${describeActions(hop.diagnoses)}.`;
