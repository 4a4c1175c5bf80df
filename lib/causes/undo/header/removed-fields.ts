// Fields that relays drop, and whose value can be known.
import { lowerAscii } from '../../../base/octets.ts';
import { fieldsNamed, parseField } from '../../../mail/message.ts';
import { type Choices, type Option, ranked } from '../../search/choices.ts';
import { withoutBrackets } from './addresses.ts';
import type { HeaderClues } from './clues.ts';
import { type FieldEdit, undoRemoval } from './field-edit.ts';

const MOST_RECIPIENTS = 8;

/** The values that a Bcc or Cc may have had: the recipients in `rt=` that the header does not show. */
function hiddenRecipients({ fields, coverage }: HeaderClues, cost: number): Option<string>[] {
  const shown = lowerAscii(fields.flatMap(({ key, value }) => (key === 'to' || key === 'cc' ? value : [])).join());
  const hidden = coverage.recipients
    .slice(0, 100)
    .map(withoutBrackets)
    .filter((address) => !shown.includes(lowerAscii(address)))
    .slice(0, MOST_RECIPIENTS);
  if (!hidden.length) return [];
  const singles = hidden.length > 1 ? hidden.map((address) => ({ cost: cost + 3, value: address })) : [];
  return [
    { cost, value: hidden.join(', ') },
    { cost: cost + 2, value: hidden.map((address) => `<${address}>`).join(', ') },
    ...(hidden.length > 1 ? [{ cost: cost + 2, value: hidden.join(',') }] : []),
    ...singles,
  ];
}

function knownValues(clues: HeaderClues): Record<string, Option<string>[]> {
  const { body, fields } = clues;
  const sizes = body ? [body.byteCount, body.byteCount - body.lineCount] : [];
  return {
    'MIME-Version': [{ cost: fieldsNamed(fields, 'content-type').length ? 1 : 5, value: '1.0' }],
    Bcc: [{ cost: 5, value: '' }, ...hiddenRecipients(clues, 2)],
    Cc: hiddenRecipients(clues, 6),
    'Content-Length': sizes.map((size) => ({ cost: 6, value: `${size}` })),
    Lines: body ? [{ cost: 9, value: `${body.lineCount}` }] : [],
    'Content-Transfer-Encoding': ['7bit', '8bit'].map((value) => ({ cost: clues.isRebuilt ? 4 : 6, value })),
    'Content-Disposition': [{ cost: 7, value: 'inline' }],
    Precedence: [{ cost: 10, value: 'bulk' }],
  };
}

/** For each such field that is missing, the choices: it was never there, or it had one of the known values. */
export function removedFields(clues: HeaderClues): Map<string, Choices<FieldEdit[]>> {
  const missing = Object.entries(knownValues(clues)).filter(
    ([name]) => clues.coverage.covers(lowerAscii(name)) && !fieldsNamed(clues.fields, lowerAscii(name)).length,
  );
  return new Map(
    missing.map(([name, values]) => {
      const restored = values.map(({ cost, value }) => ({
        cost,
        value: [undoRemoval(parseField(`${name}: ${value}`.trimEnd()))],
      }));
      return [lowerAscii(name), ranked([{ cost: 0, value: [] }, ...restored])];
    }),
  );
}
