// Wrong ways to prepare a body for its hash. The search tries them, and the lab commits them on purpose.
import { memo } from '../../base/memo.ts';
import { CR, CRLF_BYTES, joinBytes, LF } from '../../base/octets.ts';
import { type Body, bodyToChunks } from '../../mail/body.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import type { MistakeCode } from '../catalogue/catalogue.ts';

export interface BodyMistake {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  input(body: Body): Uint8Array[];
}

const LF_BYTES = Uint8Array.of(LF);
const DOT = 46;
const DOT_BYTES = Uint8Array.of(DOT);

const simpleBytes = (body: Body): Uint8Array => joinBytes(canonicalBody(body, 'simple'));

const withLf = memo((body: Body): Uint8Array => {
  const bytes = joinBytes(bodyToChunks(body));
  const result = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== CR || bytes[at + 1] !== LF) result[length++] = bytes[at] as number;
  }
  return result.subarray(0, length);
});

/** With LF endings, and without any at the end. */
function trimmedWithLf(body: Body): Uint8Array {
  const bytes = withLf(body);
  let end = bytes.length;
  while (bytes[end - 1] === LF) end--;
  return bytes.subarray(0, end);
}

function dotStuffed(body: Body): Uint8Array[] {
  const bytes = simpleBytes(body);
  const chunks: Uint8Array[] = [];
  let done = 0;
  for (let at = bytes.indexOf(DOT); at >= 0; at = bytes.indexOf(DOT, at + 1)) {
    if (at > 0 && bytes[at - 1] !== LF) continue;
    chunks.push(bytes.subarray(done, at), DOT_BYTES);
    done = at;
  }
  return [joinBytes([...chunks, bytes.subarray(done)])];
}

/** The first row of a code is the usual way to make that mistake. */
export const BODY_FORM_MISTAKES: BodyMistake[] = [
  { code: 'body-not-hashed', condition: 'nothing is hashed', input: () => [] },
  { code: 'body-not-hashed', condition: 'only one CRLF is hashed', input: () => [CRLF_BYTES] },
  { code: 'body-trailing-lines-kept', condition: 'the empty lines at the end are hashed', input: bodyToChunks },
  {
    code: 'body-no-final-crlf',
    condition: 'the last CRLF is left off',
    input: (body) => [simpleBytes(body).subarray(0, -2)],
  },
  {
    code: 'body-relaxed',
    condition: 'white space is collapsed, as in DKIM1’s relaxed form',
    input: (body) => canonicalBody(body, 'relaxed'),
  },
  { code: 'body-lf-endings', condition: 'lines end in LF', input: (body) => [trimmedWithLf(body), LF_BYTES] },
  {
    code: 'body-lf-endings',
    condition: 'lines end in LF and one CRLF is added',
    input: (body) => [withLf(body), CRLF_BYTES],
  },
  {
    code: 'body-lf-endings',
    condition: 'lines end in LF, and empty ones at the end are kept',
    input: (body) => [withLf(body)],
  },
  {
    code: 'body-lf-endings',
    condition: 'all lines but the last end in LF',
    input: (body) => [trimmedWithLf(body), CRLF_BYTES],
  },
  {
    code: 'body-dot-stuffed',
    condition: 'leading dots are doubled, as on the SMTP wire',
    input: dotStuffed,
  },
];
