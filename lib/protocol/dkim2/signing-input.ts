import { CRLF, type Octets, type Span } from '../../base/octets.ts';
import { relaxedField, strippedField } from '../../mail/canonical-field.ts';
import { type Field, parseField } from '../../mail/message.ts';
import type { Chain, Signature } from './chain.ts';

/** How the DKIM2 fields become the signing input. Every option but the standard one is an old draft or a mistake. */
export interface SigningForm {
  whitespace: 'deleted' | 'collapsed';
  order: 'grouped' | 'interleaved' | 'newest-first';
  /** What stands for the signature: nothing or a dot per value, an empty tag, or JSON with empty values. */
  blank: 'nothing' | 'dot' | 'empty-tag' | 'json';
  semicolons: 'as-written' | 'own-toggled' | 'all-dropped' | 'all-added';
  ownInstance: boolean;
  lineEnd: string;
  finalLineEnd: boolean;
}

/** §12.8. */
export const STANDARD_SIGNING_FORM: SigningForm = {
  whitespace: 'deleted',
  order: 'grouped',
  blank: 'nothing',
  semicolons: 'as-written',
  ownInstance: true,
  lineEnd: CRLF,
  finalLineEnd: true,
};

export function replaceSpans(text: Octets, spans: readonly Span[], fill: (index: number) => Octets): Octets {
  let result = '';
  let at = 0;
  for (const [index, { start, end }] of spans.entries()) {
    result += text.slice(at, start) + fill(index);
    at = end;
  }
  return result + text.slice(at);
}

function blanked({ field, valueSpans, tagSpan, emptiedJson = '' }: Signature, blank: SigningForm['blank']): Field {
  const perValue = blank === 'nothing' || blank === 'dot';
  const filler = { nothing: '', dot: '.', 'empty-tag': '', json: emptiedJson }[blank];
  return parseField(replaceSpans(field.raw, perValue || !tagSpan ? valueSpans : [tagSpan], () => filler));
}

function earlierFields(signature: Signature, chain: Chain, form: SigningForm): Field[] {
  const covers = signature.covers ?? 0;
  const signatures = chain.signatures.filter(({ number }) => number < signature.number);
  const highest = form.ownInstance ? covers : (signatures.at(-1)?.covers ?? 0);
  const instances = chain.instances.filter(({ number }) => number <= highest);
  if (form.order === 'newest-first') return [...instances.reverse(), ...signatures.reverse()].map(({ field }) => field);
  const all = [...instances, ...signatures];
  if (form.order === 'interleaved') {
    // The sort is stable, so a signature lands after the instance it covers.
    const revisionOf = (entry: (typeof all)[number]) => ('covers' in entry ? (entry.covers ?? 0) : entry.number);
    all.sort((a, b) => revisionOf(a) - revisionOf(b));
  }
  return all.map(({ field }) => field);
}

function withSemicolon(line: Octets, rule: SigningForm['semicolons'], isOwn: boolean): Octets {
  if (rule === 'as-written' || (rule === 'own-toggled' && !isOwn)) return line;
  const closed = line.endsWith(';');
  if (closed) return rule === 'all-added' ? line : line.slice(0, -1);
  return rule === 'all-dropped' ? line : `${line};`;
}

/** What a signature signs. `leading` holds the ordinary fields that some families put first. */
export function signingInput(
  signature: Signature,
  chain: Chain,
  form: SigningForm,
  leading: readonly Field[] = [],
): Octets {
  const fields = [...leading, ...earlierFields(signature, chain, form), blanked(signature, form.blank)];
  const write = form.whitespace === 'deleted' ? strippedField : relaxedField;
  const lines = fields.map((field, index) => withSemicolon(write(field), form.semicolons, index === fields.length - 1));
  return lines.join(form.lineEnd) + (form.finalLineEnd ? form.lineEnd : '');
}
