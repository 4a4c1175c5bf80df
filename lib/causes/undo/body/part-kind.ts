// What to call a MIME part that was added.
import { visibleOctets } from '../../../base/visible.ts';
import { shorten } from '../../../base/words.ts';
import { partFileName } from '../../../mail/file-name.ts';
import { fieldsNamed } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import type { Entity } from './tree.ts';

const NAME_EDGE = 30;
const TYPE_NAMES = new Map([
  ['text/plain', 'a text'],
  ['text/html', 'an HTML'],
]);

export const isAttachment = ({ fields }: Entity): boolean =>
  /attachment/i.test(fieldsNamed(fields, 'content-disposition')[0]?.value ?? '');

/** A long name loses its middle, since its end says what kind of file it is. */
function shortFileName(name: string): string {
  const characters = [...name];
  if (characters.length <= 2 * NAME_EDGE) return name;
  return `${characters.slice(0, NAME_EDGE).join('')}…${characters.slice(-NAME_EDGE).join('')}`;
}

/** "the file “invoice.exe” (application/octet-stream)", "an HTML alternative" or "an image/png part". */
export function partKind(part: Entity, isAlternative: boolean): string {
  const type = visibleOctets(shorten(mediaType(part.fields), 80));
  const fileName = visibleOctets(partFileName(part.fields));
  if (fileName) return `the file “${shortFileName(fileName)}” (${type})`;
  const kind = TYPE_NAMES.get(type) ?? `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
  if (isAttachment(part)) return `${kind} attachment`;
  return `${kind} ${isAlternative ? 'alternative' : 'part'}`;
}
