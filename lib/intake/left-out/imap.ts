// Reads what an IMAP reply says about the message in its ENVELOPE item (RFC 9051 §7.5.2).
import { type Octets, octetsToText } from '../../base/octets.ts';
import { unescapeLiteral } from '../containers/escapes.ts';
import { type Omission, omitted, upToLimit } from './omission.ts';

const STRING = String.raw`NIL|"(?:[^"\\]|\\.){0,2000}"`;
const SUBJECT = new RegExp(String.raw`ENVELOPE \((?:${STRING}) (${STRING})`, 'gi');
// A name, a route, a local part and a domain.
const ADDRESS = new RegExp(String.raw`\((${STRING}) NIL "([^"]{1,255})" "([^"]{1,255})"\)`, 'g');

const textOf = (string = ''): string => (string === 'NIL' ? '' : octetsToText(unescapeLiteral(string.slice(1, -1))));

function* readEnvelope(reply: Octets): Generator<Omission> {
  for (const [, subject] of reply.matchAll(SUBJECT)) yield* omitted('subject', textOf(subject));
  let kind: Omission['kind'] = 'from';
  for (const [, name, local, domain] of reply.matchAll(ADDRESS)) {
    yield* omitted(kind, `${textOf(name)} <${octetsToText(`${local}@${domain}`)}>`);
    kind = 'value';
  }
}

export const omittedEnvelope = (reply: Octets): Omission[] =>
  /ENVELOPE \(/i.test(reply) ? upToLimit(readEnvelope(reply)) : [];
