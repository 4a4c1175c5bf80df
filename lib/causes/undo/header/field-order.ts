// The order of fields that share a name is signed, and a library that rebuilds a header may change it.
import { type Field, fieldsBottomUp } from '../../../mail/message.ts';
import { type Choices, type Option, ranked } from '../../search/choices.ts';
import { permutations } from '../../search/permutations.ts';
import type { Change } from '../change.ts';
import type { FieldEdit } from './field-edit.ts';

const MOST_PERMUTED = 4;

function reorder(namesakes: readonly Field[], order: readonly Field[]): FieldEdit[] {
  const name = namesakes[0]?.name ?? '';
  const changes: Change[] = [{ code: 'header-reordered', sentence: `The ${name} fields changed places`, field: name }];
  return namesakes.flatMap((field, index) =>
    order[index] === field ? [] : { field, earlier: order[index] ?? field, changes },
  );
}

/** The fields as they stand, those of one name in another order, or those of every name reversed. */
export function otherOrders(fields: readonly Field[]): Choices<FieldEdit[]> {
  const repeated = [...fieldsBottomUp(fields).values()].filter(({ length }) => length > 1);
  const ofOneName = repeated.flatMap((namesakes): Option<FieldEdit[]>[] => {
    const orders = namesakes.length > MOST_PERMUTED ? [namesakes.toReversed()] : [...permutations(namesakes)].slice(1);
    return orders.map((order) => ({ cost: 5 + Math.log2(orders.length), value: reorder(namesakes, order) }));
  });
  const allReversed = { cost: 6, value: repeated.flatMap((namesakes) => reorder(namesakes, namesakes.toReversed())) };
  return ranked([{ cost: 0, value: [] }, ...ofOneName, ...(repeated.length > 1 ? [allReversed] : [])]);
}
