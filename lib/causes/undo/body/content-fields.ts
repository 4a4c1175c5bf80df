// Works out the header's Content fields that go with an earlier body.
import { type Field, parseField } from '../../../mail/message.ts';
import { applyEdits } from '../header/field-edit.ts';
import type { EarlierContent } from './context.ts';
import { encodingLabels, relabel } from './encoding-label.ts';

/** An unwrapped part's Content fields take the place of the wrapper's. */
function withInnerFields(fields: readonly Field[], innerFields: readonly Field[]): Field[] {
  const inner = innerFields.filter(({ key }) => key.startsWith('content-'));
  const replaced = new Set(['content-type', 'content-transfer-encoding', ...inner.map(({ key }) => key)]);
  const at = fields.findIndex(({ key }) => key === 'content-type');
  return fields.flatMap((field, index) => {
    if (index === at) return inner.map((moved) => ({ ...moved, offset: null }));
    return replaced.has(field.key) ? [] : field;
  });
}

const withCharset = (fields: readonly Field[], charset: string): Field[] =>
  fields.map((field) =>
    field.key === 'content-type' ? parseField(field.raw.replace(/(?<=charset="?)[\w-]+/i, charset)) : field,
  );

/** The header that goes with an earlier body. It is the same array when nothing needs to change. */
export function fieldsFor(earlier: EarlierContent, fields: Field[]): Field[] {
  const unwrapped = earlier.innerFields ? withInnerFields(fields, earlier.innerFields) : fields;
  const charset = earlier.changes.find((change) => change.charset)?.charset;
  const moved = charset ? withCharset(unwrapped, charset) : unwrapped;
  if (!earlier.encoding) return moved;
  return applyEdits(moved, [relabel(moved, encodingLabels(earlier)(0)?.build() ?? null)]);
}
