import { bytesToOctets, CRLF_BYTES, joinBytes, type Octets, octetsToBytes } from '../base/octets.ts';
import { type Body, bodyToChunks } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import type { MistakeCode } from './catalogue.ts';

export interface BodyMistake {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  input(body: Body): Uint8Array[];
}

const simpleText = (body: Body): Octets => bytesToOctets(joinBytes(canonicalBody(body, 'simple')));
const wholeText = (body: Body): Octets => bytesToOctets(joinBytes(bodyToChunks(body)));
const withLf = (text: Octets): Octets => text.replaceAll('\r\n', '\n');
const asInput = (text: Octets): Uint8Array[] => [octetsToBytes(text)];

/** The first row of a code is the usual way to make that mistake. */
export const BODY_FORM_MISTAKES: BodyMistake[] = [
  { code: 'body-not-hashed', condition: 'nothing is hashed', input: () => [] },
  { code: 'body-not-hashed', condition: 'only one CRLF is hashed', input: () => [CRLF_BYTES] },
  { code: 'body-trailing-lines-kept', condition: 'the empty lines at the end are hashed', input: bodyToChunks },
  {
    code: 'body-no-final-crlf',
    condition: 'the last CRLF is left off',
    input: (body) => [joinBytes(canonicalBody(body, 'simple')).subarray(0, -2)],
  },
  {
    code: 'body-relaxed',
    condition: 'white space is collapsed, as in DKIM1’s relaxed form',
    input: (body) => canonicalBody(body, 'relaxed'),
  },
  { code: 'body-lf-endings', condition: 'lines end in LF', input: (body) => asInput(withLf(simpleText(body))) },
  {
    code: 'body-lf-endings',
    condition: 'lines end in LF and one CRLF is added',
    input: (body) => asInput(`${withLf(wholeText(body))}\r\n`),
  },
  {
    code: 'body-lf-endings',
    condition: 'lines end in LF, and empty ones at the end are kept',
    input: (body) => asInput(withLf(wholeText(body))),
  },
  {
    code: 'body-lf-endings',
    condition: 'all lines but the last end in LF',
    input: (body) => asInput(`${withLf(simpleText(body).slice(0, -2))}\r\n`),
  },
  {
    code: 'body-dot-stuffed',
    condition: 'leading dots are doubled, as on the SMTP wire',
    input: (body) => asInput(simpleText(body).replace(/(^|\n)\./g, '$1..')),
  },
];
