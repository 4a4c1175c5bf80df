// The earlier forms of one header field.
import { displayName, type Field, parseField } from '../../../mail/message.ts';
import { type Choices, map, pairs, ranked } from '../../search/choices.ts';
import { type Change, orUnchanged, type Undo, undoInTurn } from '../change.ts';
import { ADDRESS_FIELDS, reencodeName, reorder, requote } from './addresses.ts';
import { changedValue } from './changed-value.ts';
import type { HeaderClues } from './clues.ts';
import { restoreEncodedWords, undoWordEncoding } from './encoded-words.ts';
import { type FieldEdit, withValues } from './field-edit.ts';
import { closeGaps, joinBrokenLines, layOutAgain } from './folding.ts';
import { restoreFrom, withoutAddedAddress } from './from.ts';
import { relabelEncoding, respellType } from './mime-fields.ts';
import { untagSubject } from './subject.ts';

const LONGEST_REWRITTEN = 16_384;
/** `X-Spam-Prev-Subject`, `X-Original-Message-ID` and the like. The group is the name of the field that it keeps. */
const KEEPS_OLD_VALUE = /^(?:x-)?(?:[a-z]+-)*?(?:original|orig|old|prev)-(.+)$/;

/** Restores the value from a field in which a relay saved it. */
function keptValue(field: Field, { fields }: HeaderClues): Undo {
  const savedFields = fields
    .filter(({ key }) => key.endsWith(field.key) && KEEPS_OLD_VALUE.exec(key)?.[1] === field.key)
    .slice(0, 3);
  const guesses = savedFields.map((saved) => ({
    cost: -1,
    text: saved.value,
    change: changedValue(saved, field, saved.name),
  }));
  return (text) => orUnchanged(text, guesses);
}

/** The kinds of change to try on a field, in the order in which they are undone. */
function stepsFor(field: Field, clues: HeaderClues): Undo[] {
  const { name, key } = field;
  const kept = keptValue(field, clues);
  const rewritingCost = clues.isRebuilt ? 0.5 : 2.5;
  if (key === 'subject') return [kept, untagSubject, restoreEncodedWords(name, clues.wordStyles, untagSubject)];
  if (key === 'content-type' || key === 'content-disposition') return [respellType(name, rewritingCost)];
  if (key === 'content-transfer-encoding') return [relabelEncoding(name, rewritingCost + 1, clues.content)];
  if (!ADDRESS_FIELDS.has(key)) return [kept, undoWordEncoding(name), closeGaps(name, key === 'date' ? 10 : 5)];
  const sources = key === 'from' ? [restoreFrom(clues.fields)] : [kept];
  if (key === 'cc' || key === 'reply-to') sources.push(withoutAddedAddress(name, clues.fields, clues.isFromRewritten));
  // A list takes Cc apart to drop its own members, and writes it out again.
  const isRewritten = key === 'cc' && clues.hasListFields;
  if (isRewritten) sources.push(reorder(name));
  return [...sources, requote(name, isRewritten ? 1.5 : 3), reencodeName(name, clues.wordStyles), closeGaps(name, 2)];
}

/** For signatures that cover the case of names: `CC` may have been `Cc`, and `Message-ID` `Message-Id`. */
function withNameCases(field: Field, edits: Choices<FieldEdit[]>): Choices<FieldEdit[]> {
  const usual = displayName(field.key);
  const others = new Set([usual, usual.replace(/-Id$/, '-ID').replace(/^Mime/, 'MIME')]);
  others.delete(field.name);
  const cost = /-id$|^mime/.test(field.key) ? 6 : 1;
  const names = ranked([{ cost: 0, value: field.name }, ...[...others].map((value) => ({ cost, value }))]);
  return map(pairs(edits, names), ([[edit], name]) => {
    if (name === field.name) return edit ? [edit] : [];
    const change: Change = { code: 'header-refolded', sentence: `${name} was written as ${field.name}`, field: name };
    const earlier = parseField(`${name}:${(edit?.earlier ?? field).value}`);
    return [{ field, earlier, changes: [...(edit?.changes ?? []), change] }];
  });
}

/** The field as it is, and with any of the known rewritings undone. */
export function earlierForms(field: Field, clues: HeaderClues): Choices<FieldEdit[]> {
  const steps = field.key ? [joinBrokenLines(field.name)] : [];
  if (field.key && field.value.length <= LONGEST_REWRITTEN) steps.push(...stepsFor(field, clues));
  if (!clues.coverage.signsLayout) return withValues(field, undoInTurn(field.value, steps));
  return withNameCases(field, withValues(field, undoInTurn(field.value, [...steps, layOutAgain(field.name, 1)])));
}
