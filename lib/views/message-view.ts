import { unfold } from '../base/whitespace.ts';
import { decodeEncodedWords } from '../mail/encoded-words.ts';
import type { Field } from '../mail/message.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { signerOf } from '../protocol/dkim2/chain.ts';
import { isIgnored } from '../protocol/dkim2/header-form.ts';
import { fieldsAsSent, isKnown, type Revision } from '../protocol/dkim2/revisions.ts';
import { authorFinder, changesBehind, signerAuthor } from './authors.ts';
import { bodyView, type MessageStyle } from './body-view.ts';
import { fieldView, taggedFields, withTaggedFields } from './field-view.ts';
import { followField } from './follow.ts';
import { namingStep } from './recipe-refs.ts';
import { type Author, joinViews, listView, noteView, textRow, type View, withAuthors } from './rows.ts';

/** A field with encoded words becomes one line of text. Any other keeps its folds. */
function decodedField(field: Field): Field {
  const unfolded = unfold(field.raw);
  const raw = decodeEncodedWords(unfolded);
  // A decoded CRLF must not start a row, where it would pass for a field of its own.
  return raw === unfolded ? field : { ...field, raw: raw.replaceAll('\r\n', '\\r\\n') };
}

/** The author of a DKIM2 field is its signer. A field that is not hashed has no known author. */
function fieldAuthors(revision: Revision, evidence: Evidence, decoded: boolean): (field: Field) => Author | undefined {
  const { chain, rules } = evidence.verification;
  const signers = new Map([
    ...chain.instances.map(({ field, number }) => [field, signerOf(chain, number)] as const),
    ...chain.signatures.map((signature) => [signature.field, signature] as const),
  ]);
  const places = new Map(isKnown(revision.fields) ? revision.fields.map((field, index) => [field, index]) : []);
  const authorAt = authorFinder(evidence, revision, 'header', (change) => followField(change, decoded));
  return (field) => {
    if (signers.has(field)) return signerAuthor(evidence, signers.get(field));
    const place = places.get(field);
    return place === undefined || isIgnored(rules.ignored, field.key) ? undefined : authorAt(place);
  };
}

function headerView(revision: Revision, evidence: Evidence, { decoded = false, authors }: MessageStyle): View {
  const { fields, m, instance } = revision;
  const { chain, rules } = evidence.verification;
  const tagged = new Map(taggedFields(evidence).map((entry) => [entry.field, entry]));
  const authorOf = authors ? fieldAuthors(revision, evidence, decoded) : null;
  const received = !isKnown(fields) && fields.unknown === 'not-given' ? evidence.delivery.message.fields : [];
  const listed = withTaggedFields(isKnown(fields) ? fields : received, evidence);
  const views = fieldsAsSent(listed, m, chain).map((field) => {
    const isMuted = chain.instances.length > 0 && !tagged.has(field) && isIgnored(rules.ignored, field.key);
    const shown = decoded && !tagged.has(field) ? decodedField(field) : field;
    const view = fieldView(shown, tagged.get(field), isMuted ? 'muted' : 'plain', namingStep(instance, field));
    return authorOf ? withAuthors(view, () => authorOf(field)) : view;
  });
  return joinViews(views);
}

/** A whole revision. Fields that are not hashed are muted, and raw body lines are numbered as recipes count them. */
export function messageView(revision: Revision, evidence: Evidence, wanted: MessageStyle = {}): View {
  const { fields } = revision;
  // Where nothing was ever changed, every mark would be the same.
  const style = { ...wanted, authors: wanted.authors && changesBehind(evidence, revision).length > 0 };
  return joinViews([
    headerView(revision, evidence, style),
    isKnown(fields) ? listView([textRow('plain', '')]) : noteView(`The header is not known: ${fields.why}.`),
    bodyView(revision, evidence, style),
  ]);
}
