import { addFields, appendLines, editBody, editField, inSequence } from '../edit.ts';
import { caveatFor, type SigningAlgorithm } from '../keys/algorithms.ts';
import { PRESETS } from '../presets.ts';
import { author, list, type PackCase, packCase, packHop } from './case.ts';

const valid = (name: string, section: string, about: string, hops: PackCase['hops'], rest?: Partial<PackCase>) =>
  packCase(name, about, 'PASS', hops, { section, ...rest });

const signedWith = (name: string, about: string, algorithms: SigningAlgorithm[][]) =>
  valid(name, '14.6', about, [author({ algorithms })], { caveat: caveatFor(algorithms.flat()) });

export const gateway = () => list({ edit: PRESETS.gateway.edit('list.example'), nullRecipe: true });

/** Messages that a verifier must accept. */
export const validCases = (): PackCase[] => [
  signedWith('ed25519', 'One hop, signed with Ed25519.', [['ed25519-sha256']]),
  signedWith('rsa', 'One hop, signed with RSA of 2048 bits.', [['rsa-sha256']]),
  signedWith('mldsa44', 'One hop, signed with ML-DSA-44.', [['mldsa44']]),
  signedWith('nistp384', 'One hop, signed with P-384.', [['nistp384-sha384']]),
  signedWith('two-signatures', 'Two signatures that must both pass.', [['rsa-sha256', 'ed25519-sha256']]),
  valid(
    'alternative-signatures',
    '14.6',
    'Two alternative signatures. The key of the first is not published.',
    [author({ algorithms: [['rsa-sha256'], ['ed25519-sha256']] })],
    { records: { 'rsa._domainkey.author.example': [] } },
  ),
  valid('sha512', '14.7', 'SHA-512 hashes alone.', [author({ hashes: [['sha512']] })]),
  valid('two-hashes', '14.7', 'SHA-256 and SHA-512 hashes that must both match.', [
    author({ hashes: [['sha256', 'sha512']] }),
  ]),
  valid('empty-body', '6.1', 'An empty body, which is hashed as one CRLF.', [author({ edit: editBody(() => '') })]),
  valid('unknown-tag', '8', 'An unknown tag in the signature, which is ignored yet signed.', [
    author({ quirks: { signatureText: (text) => text.replace('d=', 'zz=1; d=') } }),
  ]),
  valid('unhashed-fields', '4', 'Fields that the header hash leaves out were added in transit.', [
    author({ tamper: addFields('Return-Path: <bounces@author.example>', 'Received-SPF: pass', 'X-Spam: no') }),
  ]),
  valid('refolded', '6.2', 'The Subject was folded at its spaces in transit.', [
    author({ tamper: editField('subject', (value) => value.replaceAll(' ', '\r\n\t')) }),
  ]),
  valid('trailing-lines', '6.1', 'Empty lines were added to the end in transit.', [
    author({ tamper: appendLines('', '') }),
  ]),
  valid('forward', '14.4', 'The second hop changes nothing, and signs m=1.', [author(), list({ edit: inSequence() })]),
  valid('mailing-list', '5', 'A list tags the Subject, and adds fields and a footer.', [
    author(),
    list({ flags: ['exploded'] }),
  ]),
  valid('from-rewrite', '14.8', 'The second hop puts its own address in From.', [
    author(),
    list({ edit: PRESETS.rewrite.edit('list.example') }),
  ]),
  valid('repeated-fields', '5.1', 'The recipe restores the upper of two Comments fields.', [
    author(),
    list({ edit: editField('comments', (value) => value.replace('second', 'final')) }),
  ]),
  valid('not-utf8', '5.2', 'The recipe restores a Latin-1 line with a "u" step.', [
    author({ edit: appendLines('D\xe9j\xe0 vu') }),
    list({ edit: editBody((body) => body.replace('D\xe9j\xe0', 'Deja')) }),
  ]),
  valid('three-hops', '14.4', 'An author, a list and a forwarder, with two algorithms.', [
    author(),
    list({ algorithms: [['rsa-sha256']] }),
    packHop('reader.example', 'bo@home.example', { edit: appendLines('Forwarded from reader.example') }),
  ]),
  valid('next-domain', '14.4', 'The list hands over to its sending service with nd=.', [
    author(),
    list({ route: { nextDomain: 'sender.example' } }),
    packHop('sender.example', 'bo@reader.example'),
  ]),
  valid('null-sender', '14.4', 'MAIL FROM is <>.', [
    author({ route: { mailFrom: '<>', rcptTo: ['<team@list.example>'] } }),
  ]),
  valid('subdomain-signer', '14.8', 'd= is a subdomain of the From domain, which publishes no policy.', [
    packHop('mail.author.example', 'team@list.example'),
  ]),
  packCase(
    'trusted-null-recipe',
    'A null recipe from a domain that the receiver trusts.',
    'LOCALPASS: Message-Instance m=2 has a null recipe',
    [author(), gateway()],
    { delivery: { trustNull: ['list.example'] }, caveat: 'The wording of the LOCALPASS string is unconfirmed.' },
  ),
];
