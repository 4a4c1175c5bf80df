import {
  bytesToOctets,
  bytesToText,
  CRLF_BYTES,
  joinBytes,
  type Octets,
  octetsToBytes,
  sameBytes,
} from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { count, quoted } from '../base/words.ts';
import { HASHES, type HashName } from '../crypto/hash.ts';
import { type Body, bodyLine, bodyToChunks, bytesToBody, segmentsToBody, sliceBody } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import { MBOX_ESCAPES, unescapeMbox } from '../mail/intake/mbox.ts';
import { joinLines, lineAt, splitLines } from '../mail/lines.ts';
import { type Field, parseField } from '../mail/message.ts';
import { decodedContent, leafParts, type Part, transferEncoding, typeParameter } from '../mail/mime.ts';
import type { MistakeCode } from './catalogue.ts';
import { encodeText } from './charset.ts';
import type { Repair } from './diagnosis.ts';

export interface BodyMistake {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  input(body: Body): Uint8Array[];
}

const MOST_PARTS_TRIED = 6;

const simpleText = (body: Body): Octets => bytesToOctets(joinBytes(canonicalBody(body, 'simple')));
const wholeText = (body: Body): Octets => bytesToOctets(joinBytes(bodyToChunks(body)));
const withLf = (text: Octets): Octets => text.replaceAll('\r\n', '\n');
const asInput = (text: Octets): Uint8Array[] => [octetsToBytes(text)];

/** The first row of a code is the usual way to make that mistake. */
export const BODY_FORM_MISTAKES: BodyMistake[] = [
  { code: 'body-not-hashed', condition: 'nothing is hashed', input: () => [] },
  { code: 'body-not-hashed', condition: 'only one CRLF is hashed', input: () => [CRLF_BYTES] },
  { code: 'body-appended', condition: 'the body was empty, and all of it was added later', input: () => [CRLF_BYTES] },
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

/** Each part's content decoded, and its own Content-Transfer-Encoding, if it is inside the body, set back. */
function decodeParts(root: Part, parts: readonly Part[]): Uint8Array | null {
  const { content } = root;
  const pieces: Uint8Array[] = [];
  let done = 0;
  for (const part of parts) {
    const start = part.content.byteOffset - content.byteOffset;
    const before = bytesToOctets(content.subarray(done, start));
    const own = Math.max(0, before.lastIndexOf('\n--'));
    pieces.push(
      octetsToBytes(
        before.slice(0, own) +
          before.slice(own).replace(/(\ncontent-transfer-encoding:[ \t]*)(?:quoted-printable|base64)/i, '$18bit'),
      ),
      decodedContent(part),
    );
    done = start + part.content.length;
  }
  return pieces.length ? joinBytes([...pieces, content.subarray(done)]) : null;
}

/** Changes that relays and clipboards make to a body, each undone. */
export function* bodyRepairs(body: Body, fields: readonly Field[]): Generator<Repair<Body>> {
  const content = joinBytes(bodyToChunks(body));
  const repair = (code: MistakeCode, change: string, bytes: Uint8Array | null) =>
    bytes && !sameBytes(bytes, content) ? [{ content: bytesToBody(bytes), causes: [{ code, change }] }] : [];
  const text = bytesToOctets(content);

  for (const pattern of text.includes('>From ') ? MBOX_ESCAPES : []) {
    yield* repair(
      'body-mbox-escaped',
      '“>” was put before lines that start with “From ”',
      joinLines(unescapeMbox(splitLines(content), pattern)),
    );
  }
  yield* repair('body-dot-stuffed', 'Leading dots were doubled', octetsToBytes(text.replace(/(^|\n)\.\./g, '$1.')));
  const root = { fields, content };
  const parts = [...leafParts(root).values()];
  const encodedAs = (...names: string[]) => parts.filter((part) => names.includes(transferEncoding(part.fields)));
  const encoded = encodedAs('quoted-printable', 'base64');
  // The author may have encoded some parts, and the relay only the others.
  for (const chosen of [encodedAs('quoted-printable'), ...encoded.slice(0, MOST_PARTS_TRIED).map((part) => [part])]) {
    yield* repair('body-reencoded', 'The body was given a transfer encoding', decodeParts(root, chosen));
  }
  if (text.includes('=') && transferEncoding(fields) !== 'quoted-printable') {
    const claimed = [parseField('Content-Transfer-Encoding: quoted-printable')];
    yield* repair(
      'body-reencoded',
      'The body was encoded as quoted-printable',
      decodedContent({ fields: claimed, content }),
    );
  }

  const unicode = /[\x80-\xff]/.test(text) ? bytesToText(content) : null;
  const charsets = new Set(parts.flatMap((part) => typeParameter(part.fields, 'charset')?.toLowerCase() ?? []));
  for (const charset of unicode === null ? [] : [...charsets].slice(0, 3)) {
    yield* repair(
      'body-charset-changed',
      `The text was converted from ${charset} to UTF-8`,
      encodeText(unicode ?? '', charset),
    );
  }
}

/** Finds the line after which the signed body stopped, in one pass: the hash state is copied at each line, not recomputed. */
export function findAppended(body: Body, hash: HashName, claimed: Uint8Array): Repair<Body> | null {
  const running = HASHES[hash].portable.create();
  const [copy, result] = [running.clone(), new Uint8Array(running.outputLen)];
  const matches = () => {
    // The two are of one class, which the union of hash types cannot express.
    running._cloneInto(copy as never).digestInto(result);
    return sameBytes(result, claimed);
  };
  let kept = 0;
  for (const { lines, from, to } of body.segments) {
    for (let index = from; index < to; index++) {
      const line = lineAt(lines, index);
      running.update(line).update(CRLF_BYTES);
      if (++kept < body.lineCount && line.length && matches()) return cutAfter(body, kept);
    }
  }
  return null;
}

function cutAfter(body: Body, kept: number): Repair<Body> {
  // Empty lines are not hashed at the end, so they may be the author's: a recipe above may count them.
  let end = kept;
  while (end < body.lineCount - 1 && !bodyLine(body, end).length) end++;
  const first = quoted(visibleOctets(bytesToOctets(bodyLine(body, end).subarray(0, 120))), 40);
  const added = body.lineCount - end;
  const change = `${count(added, 'line')} (${added > 1 ? 'from ' : ''}${first}) ${added > 1 ? 'were' : 'was'} added to the end of the body`;
  return { content: segmentsToBody(sliceBody(body, 0, end)), causes: [{ code: 'body-appended', change }] };
}
