// How likely it is that a field was added in transit.
import { CRLF } from '../../../base/octets.ts';
import { trim } from '../../../base/whitespace.ts';
import { pickFields } from '../../../mail/canonical-field.ts';
import { type Field, fieldsNamed } from '../../../mail/message.ts';
import { splitMailboxes } from '../../../mail/split-addresses.ts';
import { type Choices, map, type Option, ranked } from '../../search/choices.ts';
import type { HeaderClues } from './clues.ts';
import { type FieldEdit, undoAddition } from './field-edit.ts';
import { isNamedInFrom } from './from.ts';

const LONGEST_INNER_RUN = 12;
const MOST_INFO_FIELDS = 8;

/** Servers supply these when they are missing. */
const SUPPLIED_BY_SERVERS = /^(?:date|message-id|mime-version|content-type|content-transfer-encoding)$/;
const WRITTEN_BY_AUTHORS = /^(?:from|to|cc|subject|references|in-reply-to|user-agent|thread-.*|.*-language)$/;

function usualCost(field: Field, clues: HeaderClues): number {
  const { key } = field;
  if (clues.aboveSigner.has(field)) return -2;
  const mayKeepFrom = clues.isFromRewritten && (key === 'reply-to' || key === 'cc');
  if (mayKeepFrom && splitMailboxes(field.value).every((mailbox) => isNamedInFrom(mailbox, clues.fields))) return -3;
  if (key === 'reply-to' || key === 'sender') return clues.hasListFields ? -1 : 3;
  if (key === 'content-transfer-encoding') return clues.isRebuilt ? 1 : 3;
  if (SUPPLIED_BY_SERVERS.test(key)) return key === 'date' || key === 'content-type' ? 5 : 4;
  return WRITTEN_BY_AUTHORS.test(key) ? 9 : 4.5;
}

/** The cost of guessing that a field was added, relative to guessing that it was signed. */
export function costOfAdded(field: Field, clues: HeaderClues): number {
  const cost = usualCost(field, clues);
  const { authorsNames } = clues;
  const isUnlisted = authorsNames !== null && !authorsNames.has(field.key) && SUPPLIED_BY_SERVERS.test(field.key);
  return isUnlisted ? Math.min(cost, 1.5) : cost;
}

/** For each X-DKIM2-Info, the covered fields that are missing from its `hn=`, which lists what the hop hashed. */
function unlistedFields(fields: readonly Field[], covered: readonly Field[]): Field[][] {
  return fieldsNamed(fields, 'x-dkim2-info')
    .slice(0, MOST_INFO_FIELDS)
    .flatMap(({ value }) => {
      const names = /(?:^|[; \t])hn=([^;]*)/.exec(value.replaceAll(CRLF, ''))?.[1]?.split(',').map(trim);
      if (!names) return [];
      const listed = new Set(pickFields(covered, names));
      return [covered.filter((field) => !listed.has(field))];
    });
}

/** Several fields that were added together: those that `hn=` leaves out, or a run of neighbours. */
export function addedTogether(covered: readonly Field[], { fields }: HeaderClues): Choices<FieldEdit[]> {
  const sets: Option<Field[]>[] = [{ cost: 0, value: [] }];
  for (const value of unlistedFields(fields, covered)) sets.push({ cost: value.length ? 0.5 : 20, value });
  for (let start = 0; start < covered.length; start++) {
    for (let end = start + 1; end <= covered.length && covered[end - 1]?.key !== 'from'; end++) {
      const isAtEdge = start === 0 || end === covered.length;
      if (end - start < 2 || (!isAtEdge && end - start > LONGEST_INNER_RUN)) continue;
      const value = covered.slice(start, end);
      const authors = value.filter(({ key }) => WRITTEN_BY_AUTHORS.test(key) || SUPPLIED_BY_SERVERS.test(key)).length;
      sets.push({ cost: (isAtEdge ? 5 : 9) + 2 * authors, value });
    }
  }
  return map(ranked(sets), (set) => set.map(undoAddition));
}
