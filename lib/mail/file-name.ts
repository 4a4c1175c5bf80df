// The name that a MIME part gives its content.
import { decodeCharset } from '../base/charset.ts';
import { type Octets, octetsToBytes } from '../base/octets.ts';
import { relaxedValue } from './canonical-field.ts';
import { decodeEncodedWords } from './encoded-words.ts';
import type { Field } from './message.ts';
import { decodeQuotedPrintable } from './mime.ts';

const LONGEST_FIELD = 8192;

/** One parameter, which RFC 2231 may have cut into numbered, percent-encoded sections. */
function parameter(field: Field | undefined, name: string): Octets {
  // Matches `; name*0*=value`. The groups are the star that marks percent-encoding, a quoted value and a bare value.
  const pattern = new RegExp(`; ?${name}(?:\\*\\d+)?(\\*)? ?= ?(?:"((?:[^"\\\\]|\\\\.)*)"|([^; ]*))`, 'gi');
  const sections = field ? [...relaxedValue(field).slice(0, LONGEST_FIELD).matchAll(pattern)] : [];
  const extended = sections.filter(([written]) => /^[^=]*\*/.test(written));
  const chosen = extended.length ? extended : sections.slice(0, 1);
  const value = chosen.map(([, , inQuotes, bare]) => inQuotes?.replace(/\\(.)/g, '$1') ?? bare).join('');
  // A percent-encoded value has the form charset'language'text.
  const [, charset, escaped] = (chosen[0]?.[1] && /^([^']*)'[^']*'(.*)$/.exec(value)) || [];
  if (escaped === undefined) return decodeEncodedWords(value);
  // Percent-encoding is quoted-printable with % in place of =.
  const octets = decodeQuotedPrintable(escaped.replaceAll('=', '%3D').replaceAll('%', '='));
  return decodeCharset(octetsToBytes(octets), charset ?? '');
}

/** In UTF-8. Empty if the part has no name. */
export function partFileName(fields: readonly Field[]): Octets {
  const field = (key: string) => fields.find((each) => each.key === key);
  return parameter(field('content-disposition'), 'filename') || parameter(field('content-type'), 'name');
}
