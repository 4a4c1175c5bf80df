import { CATALOGUE, MISTAKE_CODES, type MistakeCode } from '../../causes/catalogue/catalogue.ts';
import { DAY } from '../../protocol/dkim2/checks/time.ts';
import { algorithmFor } from '../break-hop.ts';
import { TAMPERINGS } from '../breakages.ts';
import { appendLines, editField } from '../edit.ts';
import { SENT_AT } from '../plan-hop.ts';
import { author, list, type PackCase, packCase, packHop } from './case.ts';
import { gateway } from './valid.ts';

const FIRST = 'DKIM2-Signature i=1';
const SECOND = 'DKIM2-Signature i=2';

const mismatch = (m: number, part: string) => `FAIL: Message-Instance m=${m} ${part} hash sha256 mismatch`;
const incorrect = (selector: string) => `FAIL: ${SECOND} selector ${selector} incorrect signature`;
const INVALID_STEP = 'PERMERROR: Message-Instance m=2 recipe b[0] is invalid';

const BY_CHECK = {
  header: mismatch(2, 'header'),
  body: mismatch(2, 'body'),
  signature: incorrect('ed25519'),
  recipe: mismatch(1, 'header'),
};

const EXCEPTIONS: Partial<Record<MistakeCode, string>> = {
  // These spoil both hashes, and the header's is reported first.
  'body-reencoded': BY_CHECK.header,
  'hashes-swapped': BY_CHECK.header,
  'hash-hex-encoded': BY_CHECK.header,
  'sig-wrong-key': incorrect('rsa'),
  'sig-wrong-algorithm-name': `PERMERROR: ${SECOND} public key ed25519 algorithm mismatch`,
  'key-ed25519-spki': `PERMERROR: ${SECOND} public key ed25519 is malformed`,
  'recipe-zero-based': INVALID_STEP,
  'recipe-string-bounds': INVALID_STEP,
  'recipe-retired-step': INVALID_STEP,
  'recipe-end-exclusive': mismatch(1, 'body'),
};

/** Each is made by the second hop, or just after it. */
function mistakeCase(mistake: MistakeCode): PackCase {
  const { title, check } = CATALOGUE[mistake];
  const expected = EXCEPTIONS[mistake] ?? BY_CHECK[check];
  // A recipe for the body alone leaves no doubt about which step is the first faulty one.
  const footerOnly = expected === INVALID_STEP || mistake === 'body-trailing-lines-kept';
  const hop = list({
    mistake,
    algorithms: [[algorithmFor(mistake) ?? 'ed25519-sha256']],
    ...(footerOnly && { edit: appendLines('Sent through list.example', '') }),
  });
  const caveat =
    mistake === 'hash-hex-encoded' ? 'A hash of the wrong length may also be called a syntax error.' : null;
  return packCase(mistake, `${title}.`, expected, [author(), hop], { mistake, caveat });
}

function tampered(id: keyof typeof TAMPERINGS, expected: string): PackCase {
  const { title, overrides } = TAMPERINGS[id];
  return packCase(id, `${title}.`, expected, [author(), list().then((hop) => ({ ...hop, ...overrides(hop) }))]);
}

const keyCase = (name: string, about: string, ending: string, records: string[]) =>
  packCase(name, about, `PERMERROR: ${FIRST} public key ed25519 ${ending}`, [author()], {
    records: { 'ed25519._domainkey.author.example': records },
  });

const formCase = (name: string, about: string, ending: string, signatureText: (text: string) => string) =>
  packCase(name, about, `PERMERROR: ${FIRST} ${ending}`, [author({ quirks: { signatureText } })]);

const delivered = (name: string, about: string, ending: string, delivery: PackCase['delivery']) =>
  packCase(name, about, `FAIL: ${FIRST} ${ending}`, [author()], { delivery });

const SOME_KEY = `v=DKIM1; k=ed25519; p=${'A'.repeat(43)}=`;

/** Messages that a verifier must not accept. */
export const brokenCases = (): PackCase[] => [
  packCase('unsigned', 'No DKIM2 field at all.', 'NONE: No DKIM2 header fields found', []),
  formCase('tag-missing', 'The signature has no t=.', 'tag=t missing', (text) => text.replace(/t=\d+; /, '')),
  formCase('tag-repeated', 'The signature has m= twice.', 'syntax error', (text) => text.replace('d=', 'm=1; d=')),
  packCase('exploded-first', 'The author sets f=exploded.', `PERMERROR: ${FIRST} has an exploded flag`, [
    author({ flags: ['exploded'] }),
  ]),
  delivered('expired', 'Delivered after 15 days.', 'signature expired', { now: SENT_AT + 15 * DAY }),
  delivered('future', 'Delivered two days before t=.', 'signature is from the future', { now: SENT_AT - 2 * DAY }),
  delivered('replayed', 'Replayed to another recipient.', 'RCPT TO <cy@victim.example> did not match', {
    rcptTo: ['<cy@victim.example>'],
  }),
  delivered('other-sender', 'Sent with another MAIL FROM.', 'MAIL FROM <eve@other.example> did not match', {
    mailFrom: '<eve@other.example>',
  }),
  packCase(
    'custody-gap',
    'Signed on by a domain that it was not sent to.',
    `FAIL: ${SECOND} mf= does not match the rt= of i=1`,
    [author(), packHop('other.example', 'bo@reader.example')],
  ),
  packCase('foreign-sender', 'mf= is outside d=.', `FAIL: ${FIRST} mf= and d= do not match`, [
    author({ route: { mailFrom: '<eve@other.example>', rcptTo: ['<team@list.example>'] } }),
  ]),
  packCase('nd-on-top', 'The last signature has nd=.', `FAIL: ${FIRST} unexpected nd= tag`, [
    author({ route: { nextDomain: 'list.example' } }),
  ]),
  packCase('nd-mismatch', 'nd= names another domain than the next signer.', `FAIL: ${FIRST} nd= does not match`, [
    author({ route: { nextDomain: 'other.example' } }),
    list(),
  ]),
  keyCase('key-missing', 'The key is not published.', 'does not exist', []),
  keyCase('key-revoked', 'The record has an empty p=.', 'has been revoked', ['v=DKIM1; k=ed25519; p=']),
  keyCase('key-multiple', 'The name has two key records.', 'has multiple records', [SOME_KEY, `${SOME_KEY}; n=2`]),
  keyCase('key-syntax', 'The record has no p=.', 'has a syntax error', ['v=DKIM1; k=ed25519']),
  packCase(
    'foreign-from',
    'The first signer is not the From domain.',
    `FAIL: ${FIRST} matching From is not authentic`,
    [packHop('other.example', 'team@list.example')],
  ),
  packCase('two-authors', 'From has two addresses.', `FAIL: ${FIRST} From has more than one address`, [
    author({ edit: editField('from', (value) => `${value}, al@author.example`) }),
  ]),
  packCase('null-recipe', 'A null recipe that is not trusted.', 'PERMERROR: Message-Instance m=2 has a null recipe', [
    author(),
    gateway(),
  ]),
  tampered('tamper-body', BY_CHECK.body),
  tampered('tamper-subject', BY_CHECK.header),
  tampered('tamper-signature', BY_CHECK.signature),
  tampered('tamper-strip', 'PERMERROR: Message-Instance m=2 is not signed'),
  ...MISTAKE_CODES.map(mistakeCase),
];
