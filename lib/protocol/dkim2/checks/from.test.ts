import { expect, test } from 'vitest';
import {
  FOOTER,
  FROM,
  findingsIn,
  handSigned,
  NOT_GIVEN,
  verified,
  WAITING,
  without,
} from '../../../testing/hand-signer.ts';

const fromOf = (text, options) => findingsIn(text, /From/, options);
const from = (value) => ({ fields: [`from:${value}`] });
const rewriting = (value, was = 'ann@a.example') => ({ ...from(value), recipe: { h: { from: [{ d: [was] }] } } });

test.each([
  ['x@mail.A.example', 'pass', 'is within d=a.example'],
  ['x@aa.example', 'from-not-authentic', 'is not in d=a.example or a subdomain of it'],
  ['x@a.example, y@a.example', 'from-multiple', 'has more than one address'],
  ['x@[192.0.2.1]', 'from-literal', 'has an IP address for a domain'],
  ['<x@b.example> <x@a.example>', 'from-not-authentic', 'is not a well-formed address (RFC 5322)'],
  ['Nobody:;', 'from-not-authentic', 'holds no valid address'],
  ['x@$.a.example', 'from-not-authentic', 'holds no valid address'],
])('%s is %s', async (value, outcome, why) => {
  expect(await fromOf(handSigned(from(value)))).toEqual([`From i1.d ${outcome}: The From of m=1, “${value}”, ${why}.`]);
});

test('a From may have 16384 octets', async () => {
  const ofLength = (length) => fromOf(handSigned(from('@a.example'.padStart(length, 'x'))));
  expect(await ofLength(16_384)).toEqual([expect.stringContaining('pass')]);
  expect(await ofLength(16_385)).toEqual([expect.stringMatching(/from-not-authentic.*past the limit of 16384 octets/)]);
});

test.each([
  [{ fields: ['to:x'] }, {}, 'from-not-authentic: Revision m=1 has no From field.'],
  [{ fields: [FROM, FROM] }, {}, 'from-multiple: Revision m=1 has more than one From field.'],
  [{ signature: { d: null } }, {}, 'unchecked: d= cannot be read.'],
  [{}, { received: { fields: NOT_GIVEN } }, 'unchecked: The From of m=1 is not known: it was not given.'],
])('no single From to check: %#', async (hop, options, finding) => {
  expect(await fromOf(handSigned(hop), options)).toEqual([`From i1.d ${finding}`]);
});

const POLICY = '_domainkey.example';
const bySubdomain = (value = 'x@example') => handSigned(from(value));

test.each([
  [[], 'pass', 'does not forbid that'],
  ['v=DKIM1; f=strict', 'policy-strict example', 'says f=strict'],
  [['v=DKIM1', 'v=DKIM1'], 'policy-multiple example', 'has more than one policy record'],
  ['v=DKIM1 f=strict', 'policy-malformed example', 'has an ill-formed policy record'],
  [new Error('why'), 'policy-unavailable example', 'could not be looked up: why'],
])('a subdomain signs under policy %#', async (record, outcome, why) => {
  expect(await fromOf(bySubdomain(), { records: { [POLICY]: record } })).toEqual([
    `From i1.d ${outcome}: d=a.example is a subdomain of the From domain, and ${POLICY} ${why}.`,
  ]);
});

test('a policy is awaited, and exists only from -09; From is checked only from -07', async () => {
  expect(await fromOf(bySubdomain(), { keys: WAITING })).toEqual([`From i1.d unchecked: Waiting for ${POLICY}.`]);
  expect(await fromOf(bySubdomain(), { draft: 'ietf-08' })).toEqual([expect.stringContaining('from-not-authentic')]);
  expect(await fromOf(bySubdomain(), { draft: 'ietf-06' })).toEqual([]);
});

test('a pass keeps its caveats', async () => {
  const caveats = async (value, record) => {
    const { findings } = await verified(bySubdomain(value), { records: { [POLICY]: record } });
    return findings.flatMap(({ caveats = [] }) => caveats).map(({ code, message }) => `${code}: ${message}`);
  };
  const name = expect.stringMatching(/^not-portable: The From of m=1.*needs quotes/);
  expect(await caveats('x@example', [])).toEqual([]);
  expect(await caveats('A, B <x@a.example>', [])).toEqual([name]);
  expect(await caveats('A, B <x@example>', 'f=strict')).toEqual([
    name,
    expect.stringMatching(/^policy-ignored: .*“f=strict”/),
  ]);
});

const NO_BODY_CHANGE = { recipe: { b: [{ c: [1, 1] }] } };

test.each([
  ['an unchanged From is not held against later hops', [{}, FOOTER], ['i1.d pass']],
  ['a change is held against the hop that made it', [{}, {}, rewriting('x@c.example')], ['i1.d pass', 'i3.d pass']],
  ['even if the first signer could have', [{}, rewriting('x@a.example')], ['i1.d pass', 'i2.d from-not-authentic']],
  [
    'one From split into two fields is a change',
    [{}, { ...rewriting(''), fields: ['from:ann@', 'from:a.example'] }],
    ['i1.d pass', 'i2.d from-multiple'],
  ],
  ['a From before the first signature does not count', [rewriting('x@a.example', 'x@z.example')], ['i1.d pass']],
  ['the first From counts although revision 0 had it', [NO_BODY_CHANGE], ['i1.d pass']],
  [
    'a change that cannot be seen is not judged',
    [{}, { ...from('x@z.example'), recipe: { h: 1 } }],
    ['i1.d unchecked'],
  ],
])('%s', async (_, hops, expected) => {
  expect((await fromOf(handSigned(...hops))).map((finding) => finding.slice('From '.length).split(':')[0])).toEqual(
    expected,
  );
});

test('a From is not judged without the signature and the revisions that it needs', async () => {
  const text = handSigned({}, rewriting('x@z.example'));
  expect(await fromOf(without('dkim2-signature:i=1', text))).toEqual([]);
  expect(await fromOf(without('message-instance:m=1', text))).toEqual([]);
  expect(await fromOf(without('dkim2-signature:i=2', text))).toEqual([expect.stringContaining('i1.d pass')]);
});

test('two From fields joined into one are a change', async () => {
  const joined = { ...from('ann@a.example'), recipe: { h: { from: [{ d: ['a.example', 'ann@'] }] } } };
  expect(await fromOf(handSigned({ fields: ['from:ann@', 'from:a.example'] }, joined))).toHaveLength(2);
});
