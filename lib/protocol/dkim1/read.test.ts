import { expect, test } from 'vitest';
import { parseField } from '../../mail/message.ts';
import { readDkim1 } from './read.ts';

const TAGS = { v: '1', a: 'rsa-sha256', b: 'AQ I=', bh: 'Aw==', d: 'A.example', h: 'From : To', s: 's_1' };

function read(changes = {}) {
  const tags = Object.entries({ ...TAGS, ...changes }).filter(([, value]) => value !== null);
  return readDkim1(parseField(`DKIM-Signature: ${tags.map((tag) => tag.join('=')).join('; ')}`));
}

test('the required tags are read, and the others have their defaults', () => {
  expect(read()).toMatchObject({
    faults: [],
    algorithm: 'rsa-sha256',
    value: Uint8Array.of(1, 2),
    bodyHash: Uint8Array.of(3),
    domain: 'a.example',
    selector: 's_1',
    signedNames: ['from', 'to'],
    forms: { header: 'simple', body: 'simple' },
    identity: null,
    bodyLength: null,
    copiedFields: [],
  });
});

test.each([
  [{ a: 'Ed25519-SHA256' }, { algorithm: 'ed25519-sha256' }],
  [{ c: 'Relaxed' }, { forms: { header: 'relaxed', body: 'simple' } }],
  [{ c: 'simple/relaxed' }, { forms: { header: 'simple', body: 'relaxed' } }],
  [{ q: 'other : DNS/TXT' }, {}],
  [{ q: 'dns' }, {}],
  [
    { l: '0', t: '10', x: '11' },
    { bodyLength: 0, time: 10, expiry: 11 },
  ],
  [{ t: '10' }, { expiry: null }],
  [{ x: '0' }, { time: null }],
  [{ i: 'a@b=3Bc@ sub.A.example' }, { identity: { text: 'a@b;c@sub.A.example', domain: 'sub.a.example' } }],
  [{ i: '@a.example' }, { identity: { text: '@a.example', domain: 'a.example' } }],
  [{ d: 'b\xc3\xbccher.example' }, { domain: 'xn--bcher-kva.example' }],
  [{ z: 'A:b=20c | D:' }, { copiedFields: ['A:b c', 'D:'] }],
])('%j is read', (changes, expected) => expect(read(changes)).toMatchObject({ ...expected, faults: [] }));

const NO_IDENTITY = 'is not an identity such as user@example.com';

test.each([
  [{ v: '1;;' }, 'tag-list', 'the tag list is ill-formed: a semicolon has no tag before it'],
  ...Object.keys(TAGS).map((tag) => [{ [tag]: null }, 'tag-missing', `the ${tag}= tag is missing`]),
  ...[...Object.keys(TAGS), ...'cilqtxz'].map((tag) => [{ [tag]: '' }, 'tag-empty', `the ${tag}= tag is empty`]),
  [{ v: '2' }, 'version', 'v= must be 1, not “2”'],
  [{ a: 'RSA-sha1' }, 'algorithm-historic', 'rsa-sha1 is historic and may no longer be used (RFC 8301)'],
  [{ a: '$&' }, 'algorithm-unknown', 'the algorithm “$&” is unknown'],
  ...['x', 'simple/x', 'simple/simple/'].map((c) => [
    { c },
    'canonicalization',
    `the canonicalization “${c}” is unknown`,
  ]),
  [{ q: 'http' }, 'query-method', 'the query method “http” is unknown'],
  [{ bh: '!' }, 'base64', 'the bh= tag is not base64'],
  ...['-1', '1x'].map((l) => [{ l }, 'number', 'the l= tag is not a number']),
  ...['example', 'a_b.example', 'a..example'].map((d) => [{ d }, 'domain', `d=, “${d}”, is not a domain name`]),
  [{ d: '\xff.example', i: '@a.example' }, 'domain', 'd=, “\ufffd.example”, is not a domain name'],
  [{ s: 'a/b' }, 'selector', 's=, “a/b”, is not a selector'],
  ...['a.example', '=4@a.example', '@_.a.example'].map((i) => [{ i }, 'identity', `i=, “${i}”, ${NO_IDENTITY}`]),
  [{ i: '@aa.example' }, 'identity-outside', 'the domain of i=, aa.example, is not d= or a subdomain of it'],
  [{ h: 'from:a b' }, 'field-name', 'h= holds “a b”, which is not a field name'],
  [{ z: 'a:b|c' }, 'copied-fields', 'z= holds “c”, which is not name:value in quoted-printable'],
  [{ h: 'to' }, 'from-unsigned', 'h= does not name From'],
  [{ t: '10', x: '10' }, 'expiry-order', 'x= is not later than t='],
])('%j is a permerror: %s', (changes, code, message) => {
  expect(read(changes).faults).toEqual([{ code, result: 'permerror', message }]);
});
