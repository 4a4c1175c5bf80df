// The text that a hop added, in the report. A headline only names it, and the reader must be able to judge it.
import { visibleOctets } from '../base/visible.ts';
import type { Diagnosis } from '../causes/diagnosis.ts';
import { additionsOf } from '../causes/wording/additions.ts';
import type { AddedText } from './explanation-schema.ts';

const MOST_OCTETS = 16_384;

/** The texts share one limit. Each that is past it is marked as cut. */
export function describeAddedText(diagnoses: readonly Diagnosis[]): AddedText[] {
  const additions = diagnoses.flatMap(({ changes = [] }) => changes.flatMap(additionsOf));
  const namesByText = new Map(additions.map(({ name, text }) => [text.replace(/^[\r\n]+/, '').trimEnd(), name]));
  namesByText.delete('');
  let room = MOST_OCTETS;
  return [...namesByText].map(([text, name]) => {
    const shown = text.slice(0, room);
    room -= shown.length;
    return { name, lines: shown.split(/\r?\n/).map(visibleOctets), isCut: shown.length < text.length };
  });
}
