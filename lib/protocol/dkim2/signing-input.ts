import { CRLF, type Octets, type Span } from '../../base/octets.ts';
import { strippedValue } from '../../mail/canonical-field.ts';
import { type Field, parseField } from '../../mail/message.ts';
import type { Chain, Instance, Signature } from './chain.ts';

type Entry = Instance | Signature;

/** How the DKIM2 fields become the signing input. Any form but the standard one is an old draft's, or a mistake. */
export interface SigningForm {
  /** Which instances are signed, ascending. */
  instances(own: Signature, chain: Chain): Instance[];
  /** Which other signatures are signed, ascending. */
  signatures(own: Signature, chain: Chain): Signature[];
  order(instances: Instance[], signatures: Signature[], own: Signature): Entry[];
  /** The text of the signature's own field, without its signature values. */
  emptied(own: Signature): Octets;
  /** The field of another signature. */
  earlier(signature: Signature): Field;
  name(field: Field): Octets;
  separator: string;
  value(field: Field, isOwn: boolean): Octets;
  lineEnd: string;
  finalLineEnd: boolean;
}

export function replaceSpans(text: Octets, spans: readonly Span[], fill: (index: number) => Octets): Octets {
  let result = '';
  let at = 0;
  for (const [index, { start, end }] of spans.entries()) {
    result += text.slice(at, start) + fill(index);
    at = end;
  }
  return result + text.slice(at);
}

/** §12.8. */
export const STANDARD_SIGNING_FORM: SigningForm = {
  instances: ({ covers }, { instances }) => instances.filter(({ number }) => number <= (covers ?? 0)),
  signatures: (own, { signatures }) => signatures.filter(({ number }) => number < own.number),
  order: (instances, signatures, own) => [...instances, ...signatures, own],
  emptied: ({ field, valueSpans }) => replaceSpans(field.raw, valueSpans, () => ''),
  earlier: ({ field }) => field,
  name: ({ key }) => key,
  separator: ':',
  value: (field) => strippedValue(field),
  lineEnd: CRLF,
  finalLineEnd: true,
};

/** The revision that an instance describes, or that a signature covers. */
export const revisionOf = (entry: Entry): number => ('covers' in entry ? (entry.covers ?? 0) : entry.number);

const withWholeTag = ({ field, tagSpan, valueSpans }: Signature, value: Octets): Octets =>
  replaceSpans(field.raw, tagSpan ? [tagSpan] : valueSpans, () => value);

// Departures from the standard form that older drafts have. Most are also today's mistakes.
export const INTERLEAVED = {
  // The sort is stable, so a signature lands after the instance it covers.
  order: (instances, signatures, own) => [
    ...[...instances, ...signatures].sort((a, b) => revisionOf(a) - revisionOf(b)),
    own,
  ],
} satisfies Partial<SigningForm>;
export const DOT_FOR_VALUES = {
  emptied: ({ field, valueSpans }) => replaceSpans(field.raw, valueSpans, () => '.'),
} satisfies Partial<SigningForm>;
export const EMPTY_TAG = { emptied: (own) => withWholeTag(own, '') } satisfies Partial<SigningForm>;
export const EMPTIED_JSON = {
  emptied: (own) => withWholeTag(own, own.emptiedJson ?? ''),
} satisfies Partial<SigningForm>;

/** What a signature signs. `leading` holds the ordinary fields that some families put first. */
export function signingInput(own: Signature, chain: Chain, form: SigningForm, leading: readonly Field[] = []): Octets {
  const write = (field: Field, isOwn = false) => form.name(field) + form.separator + form.value(field, isOwn);
  const lines = form.order(form.instances(own, chain), form.signatures(own, chain), own).map((entry) => {
    if (entry === own) return write(parseField(form.emptied(own)), true);
    return write('covers' in entry ? form.earlier(entry) : entry.field);
  });
  return (
    [...leading.map((field) => write(field)), ...lines].join(form.lineEnd) + (form.finalLineEnd ? form.lineEnd : '')
  );
}
