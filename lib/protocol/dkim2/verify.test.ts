// Each standard string: a valid chain, one thing broken, and the exact words.
import { describe, expect, test } from 'vitest';
import { bytesToBase64 } from '../../base/base64.ts';
import { demoKey } from '../../lab/demo-key.ts';
import { addFields, appendLines, editField } from '../../lab/edit.ts';
import { author, chain, check, hop, keyFor, list, rewritten, rsaKey, TIME, twoHops } from '../../testing/chains.ts';
import { STANDARD_STRINGS } from './problems.ts';

const DAY = 86_400;
const LIST_KEY = 'ed25519._domainkey.list.example';
const POLICY = '_domainkey.author.example';

const signature = (from, to) => twoHops({ quirks: { signatureText: (text) => text.replace(from, to) } });
const instance = (from, to, rest = {}) =>
  twoHops({ ...rest, quirks: { instanceText: (text) => text.replace(from, to) } });
const recipe = (json) => instance(/r=[^;]+/, `r=${Buffer.from(json).toString('base64')}`);
const sent = async (from, to) => rewritten(await twoHops(), (text) => text.replace(from, to));
const field = (start) => new RegExp(`${start}[^]*?\r\n(?!\t)`);
const withRecords = async (signed, records) => ({
  ...(await signed),
  records: { ...(await signed).records, ...records },
});
const listKey = (records) => withRecords(twoHops(), { [LIST_KEY]: records });
const from = (value) => chain([author({ edit: editField('from', () => ` ${value}`) })]);
const bySubdomain = (policy) =>
  withRecords(chain([hop('mail.author.example', 'list.example')]), policy === undefined ? {} : { [POLICY]: policy });
const twoKeys = async () => [await keyFor('list.example'), await keyFor('list.example', 'rsa-sha256')];
const handover = (nextDomain, domain = 'list.example') => hop(domain, '', { route: { nextDomain } });

const MI = 'Message-Instance m=2';
const DS = 'DKIM2-Signature i=2';
const DS1 = 'DKIM2-Signature i=1';

const CASES = [
  ['NONE: No DKIM2 header fields found', () => chain([])],
  ['PERMERROR: Message is past the limit of 100 signatures', () => sent(/^/, 'DKIM2-Signature: i=3\r\n'.repeat(99))],
  ['PERMERROR: Message is past the limit of 100 instances', () => sent(/^/, 'Message-Instance: m=3\r\n'.repeat(99))],
  ['PERMERROR: Message-Instance m=1 missing', () => sent(field('Message-Instance: m=1'), '')],
  [`PERMERROR: ${MI} missing`, () => sent(field('Message-Instance: m=2'), '')],
  [`PERMERROR: ${MI} syntax error`, () => instance('m=2;', 'm=2; m=2;')],
  [`PERMERROR: ${MI} syntax error`, () => instance('h=sha256', 'h=sha\r\n 256')],
  [`PERMERROR: ${MI} syntax error`, () => instance('h=sha256', 'h=|sha256')],
  [`PERMERROR: ${MI} syntax error`, () => instance('=:', ':')],
  [`PERMERROR: ${MI} syntax error`, () => instance(/r=[^;]+/, 'r=e3!!')],
  [`PERMERROR: ${MI} syntax error`, () => instance(/r=[^;]+/, 'r=eyJiIjpbXX1=')],
  [`PERMERROR: ${MI} tag=h missing`, () => instance('h=', 'H=')],
  [`PERMERROR: ${MI} tag=m missing`, () => instance('m=2;', '')],
  [`PERMERROR: ${MI} is not signed`, () => sent(field('DKIM2-Signature: i=2'), '')],
  [`PERMERROR: ${MI} is duplicated`, () => sent(field('Message-Instance: m=2'), '$&$&')],
  [`PERMERROR: ${MI} has a duplicate hash algorithm`, () => twoHops({ hashes: [['sha256'], ['sha256']] })],
  ...[
    '{',
    '[]',
    '{}',
    '{"h":{}}',
    '{"h":null}',
    '{"b":{}}',
    '{"B":[]}',
    '{"b":[],"b":[]}',
    '{"h":{"Subject":[]}}',
    '{"b":[],}',
    '\ufeff{"b":[]}',
    '{"b":[{"c":[1,1],"\\u0063":[1,1]}]}',
    Uint8Array.of(123, 255, 125),
  ].map((json) => [`PERMERROR: ${MI} contains invalid JSON`, () => recipe(json)]),
  ...[
    '{"c":[0,1]}',
    '{"c":[2,1]}',
    '{"c":[1]}',
    '{"c":[1,1.5]}',
    '{"c":[1,3.0000000000000001]}',
    '{"c":["1","2"]}',
    '{"c":[1,999]}',
    '{"d":[]}',
    '{"d":["a\\nb"]}',
    '{"d":["\\ud800"]}',
    '{"u":["YQ"]}',
    '{"u":["DQ=="]}',
    '{"c":[1,1],"d":["a"]}',
    '{"x":1}',
    '[1,2]',
    'null',
  ].map((step) => [`PERMERROR: ${MI} recipe b[0] is invalid`, () => recipe(`{"b":[${step}]}`)]),
  [`PERMERROR: ${MI} recipe b[1] is invalid`, () => recipe('{"b":[{"c":[1,3]},{"c":[3,4]}]}')],
  [`PERMERROR: ${MI} recipe h.subject[1] is invalid`, () => recipe('{"h":{"subject":[{"d":["a"]},{"c":[2,2]}]}}')],
  [`PERMERROR: ${MI} recipe h.received is invalid`, () => recipe('{"h":{"received":[]}}')],
  [`PERMERROR: ${MI} recipe h.a:b is invalid`, () => recipe('{"h":{"a:b":[]}}')],
  [`PERMERROR: ${MI} JSON is unacceptably complex`, () => recipe(`{"b":[],"x":${'['.repeat(50)}${']'.repeat(50)}}`)],
  [`PERMERROR: ${DS1} missing`, () => sent(field('DKIM2-Signature: i=1'), '')],
  [`PERMERROR: ${DS} syntax error`, () => signature('d=list.', 'd=list.\r\n ')],
  [`PERMERROR: ${DS} syntax error`, () => signature(/mf=[^;]+/, `mf=${btoa('bounce@list.example')}`)],
  [`PERMERROR: ${DS} syntax error`, () => signature(/rt=[^;]+/, `rt=${btoa('<>')}`)],
  [`PERMERROR: ${DS} syntax error`, () => signature(/rt=[^;]+/, `rt=${btoa('<bo@a..example>')}`)],
  [`PERMERROR: ${DS} syntax error`, () => signature(/mf=[^;]+/, `mf=${btoa('<a(b)@list.example>')}`)],
  [`PERMERROR: ${DS} syntax error`, () => signature(/t=\d+/, 't=-1')],
  [`PERMERROR: ${DS} syntax error`, () => signature('i=2;', 'i=2;;')],
  [`PERMERROR: ${DS} syntax error`, () => twoHops({ nonce: 'n'.repeat(65) })],
  [
    'PERMERROR: DKIM2-Signature i=3 syntax error',
    () =>
      chain([
        author(),
        list(),
        hop('reader.example', 'x.example', { quirks: { signatureText: (text) => text.replace('m=2', 'm=1') } }),
      ]),
  ],
  ...['i', 'm', 't', 'd', 'mf', 'rt', 's'].map((tag) => [
    `PERMERROR: ${DS} tag=${tag} missing`,
    () => sent(new RegExp(`(?<=\\s)${tag}=[^;]+;`), ''),
  ]),
  [`PERMERROR: ${DS} tag=mf was unexpected`, () => signature('i=2;', 'i=2; nd=reader.example;')],
  [`PERMERROR: ${DS} tag=rt was unexpected`, () => signature(/mf=[^;]+/, 'nd=reader.example')],
  [`PERMERROR: ${DS} is duplicated`, () => sent(field('DKIM2-Signature: i=2'), '$&$&')],
  [`PERMERROR: ${DS1} has an exploded flag`, () => twoHops({}, { flags: ['exploded'] })],
  [
    `PERMERROR: ${DS} has a duplicate selector`,
    async () => twoHops({ keys: [[await keyFor('list.example')], [await keyFor('list.example')]] }),
  ],
  [
    `PERMERROR: ${DS} has more selectors than allowed`,
    async () =>
      twoHops({
        keys: [
          await Promise.all(['a', 'b', 'c'].map(async (selector) => ({ ...(await keyFor('list.example')), selector }))),
        ],
      }),
    { draft: 'ietf-07' },
  ],

  [`FAIL: ${DS1} signature expired`, () => twoHops(), { now: TIME + 14 * DAY + 1 }],
  [`FAIL: ${DS1} signature is from the future`, () => twoHops(), { now: TIME - DAY - 1 }],
  [`FAIL: ${DS} signature is from the future`, () => twoHops({ time: 10 ** 12 })],

  [`FAIL: ${DS} unexpected nd= tag`, () => chain([author(), handover('next.example')])],
  [`FAIL: ${DS} MAIL FROM <Bounce@list.example> did not match`, () => twoHops(), { mailFrom: 'Bounce@list.example' }],
  [`FAIL: ${DS} MAIL FROM <> did not match`, () => twoHops(), { mailFrom: '' }],
  [
    `FAIL: ${DS} RCPT TO <other@reader.example> did not match`,
    () => twoHops(),
    { rcptTo: ['to@reader.example', '<other@reader.example>'] },
  ],
  [
    `FAIL: ${DS} nd= does not match`,
    () => chain([author(), handover('next.example'), hop('sub.next.example', 'reader.example')]),
  ],
  [`FAIL: ${DS} mf= does not match the rt= of i=1`, () => chain([author(), hop('evillist.example', 'reader.example')])],
  [
    `FAIL: ${DS} d= does not match the rt= of i=1`,
    () => chain([author(), handover('next.example', 'sub.list.example'), hop('next.example', 'reader.example')]),
  ],
  [
    `FAIL: ${DS} d= does not match the rt= of i=1`,
    () => chain([author(), hop('other.example', '', { route: { mailFrom: '<>', rcptTo: ['a@b.example'] } })]),
  ],
  [`FAIL: ${DS} mf= and d= do not match`, () => twoHops({ domain: 'sub.list.example' })],
  [
    `FAIL: ${DS1} mf= and d= do not match`,
    () => twoHops({}, { route: { mailFrom: 'a@[192.0.2.1]', rcptTo: ['to@list.example'] } }),
  ],

  [
    `TEMPERROR: ${DS} public key ed25519 could not be fetched`,
    async () => ({ ...(await twoHops()), records: (await chain([author()])).records }),
  ],
  [`PERMERROR: ${DS} public key ed25519 does not exist`, () => listKey([])],
  [`PERMERROR: ${DS} public key ed25519 does not exist`, () => listKey('v=spf1 -all')],
  [`PERMERROR: ${DS} public key ed25519 has multiple records`, () => listKey(['p=AAAA', 'p=BBBB'])],
  ...['k=ed25519', 'k=ed25519; p=!', 'k=ed25519; v=DKIM1; p=AAAA', 'k=ed25519; p=AAAA; p=AAAA', 'k=ed25519; p=AAA'].map(
    (record) => [`PERMERROR: ${DS} public key ed25519 has a syntax error`, () => listKey(record)],
  ),
  [
    `PERMERROR: ${DS} public key ed25519 algorithm mismatch`,
    async () => listKey((await keyFor('', 'rsa-sha256')).record),
  ],
  [`PERMERROR: ${DS} public key ed25519 has been revoked`, () => listKey('v=DKIM1; k=ed25519; p=')],
  [`PERMERROR: ${DS} public key ed25519 is malformed`, () => listKey('k=ed25519; p=AAAA')],
  // The identity point, under which one signature verifies for every message.
  [
    `PERMERROR: ${DS} public key ed25519 is malformed`,
    () => listKey(`k=ed25519; p=${bytesToBase64(Uint8Array.of(1, ...new Uint8Array(31)))}`),
  ],
  [`PERMERROR: ${DS} public key rsa is malformed`, async () => twoHops({ keys: [[await rsaKey('rsa', 1024, 3)]] })],
  [`PERMERROR: ${DS} public key rsa too short`, async () => twoHops({ keys: [[await rsaKey('rsa', 768)]] })],
  [`FAIL: ${DS} selector ed25519 incorrect signature`, () => sent('i=2;', 'i=2; x=1;')],
  [
    `FAIL: ${DS} selector ed25519 incorrect signature`,
    async () => withRecords(twoHops({ keys: [await twoKeys()] }), { [LIST_KEY]: (await demoKey('other')).record }),
  ],
  [
    `FAIL: ${DS} no group of signatures passed`,
    async () => twoHops({ keys: (await twoKeys()).map((key) => [key]), mistake: 'sig-no-final-crlf' }),
  ],
  [
    `PERMERROR: ${DS} selector ed25519 algorithm unknown`,
    () => twoHops({ quirks: { algorithmName: () => 'constructor' } }),
  ],

  [
    `FAIL: ${MI} header hash sha256 mismatch`,
    () => twoHops({ tamper: (message) => appendLines('x')(addFields('Cc: x@y.example')(message)) }),
  ],
  [`FAIL: ${MI} header hash sha256 mismatch`, () => sent('From:', 'not a field\r\nFrom:')],
  [`FAIL: ${MI} body hash sha512 mismatch`, () => twoHops({ hashes: [['sha512']], tamper: appendLines(' ') })],
  ['FAIL: Message-Instance m=1 body hash sha256 mismatch', () => twoHops({}, { tamper: appendLines('x') })],
  [
    `FAIL: ${MI} no group of hashes passed`,
    () => twoHops({ hashes: [['sha256'], ['sha512']], tamper: appendLines('x') }),
  ],
  [`PERMERROR: ${MI} algorithm sha3 unknown`, () => instance('h=', 'h=sha3:AAAA:AAAA,')],

  [`FAIL: ${DS1} From has more than one address`, () => from('a@author.example, b@author.example')],
  [`FAIL: ${DS1} From has more than one address`, () => chain([author({ edit: addFields('From: b@author.example') })])],
  [`FAIL: ${DS1} From uses a domain literal`, () => from('a@[192.0.2.1]')],
  ...[
    'a@evilauthor.example',
    '"a@author.example" <a@evil.example>',
    'a@evil.example (a@author.example)',
    'a@evil.example <a@author.example>',
    '<a@evil.example> <a@author.example>',
    'Bank: a@author.example',
    'author.example',
  ].map((value) => [`FAIL: ${DS1} matching From is not authentic`, () => from(value)]),
  [`FAIL: ${DS1} matching From is not authentic`, () => chain([author({ edit: editField('from', () => null) })])],
  [
    `FAIL: ${DS} matching From is not authentic`,
    () => twoHops({ edit: editField('from', () => ' boss@author.example') }),
  ],
  [`FAIL: ${DS1} From author.example forbids subdomain signing`, () => bySubdomain('v=DKIM1; f=other : strict')],
  [`PERMERROR: ${DS1} multiple records for author.example policy`, () => bySubdomain(['v=DKIM1', 'v=DKIM1; f=x'])],
  [`PERMERROR: ${DS1} policy for author.example has a syntax error`, () => bySubdomain('v=DKIM1; f=a::b')],
  [`TEMPERROR: ${DS1} policy for author.example unavailable`, () => bySubdomain(undefined)],
  [
    'FAIL: Message has been modified despite a donotmodify request',
    () => twoHops({}, { flags: ['donotmodify'] }),
    { draft: 'ietf-06' },
  ],
  [
    'FAIL: Message has been exploded despite a donotexplode request',
    () => twoHops({ flags: ['exploded'] }, { flags: ['donotexplode'] }),
    { draft: 'ietf-06' },
  ],

  [
    `PERMERROR: ${MI} has a null recipe`,
    () => twoHops({ nullRecipe: true }),
    { trustNull: ['author.example', 'example'] },
  ],
  [`LOCALPASS: ${MI} has a null recipe`, () => twoHops({ nullRecipe: true }), { trustNull: ['LIST.example'] }],
];

describe('one thing broken', () => {
  const seen = new Set();
  test.each(CASES)('%# %s', async (message, build, options = {}) => {
    const report = await check(await build(), options);
    expect(report.message).toBe(message);
    expect(report.result).toBe(message.split(':')[0].toLowerCase());
    seen.add(report.problems[0].code);
  });

  test('no string is left without a case', () => {
    // These belong to the November 2025 format, and are tested with it.
    const elsewhere = ['signature-body-mismatch', 'field-uncovered', 'part-mismatch'];
    expect(Object.keys(STANDARD_STRINGS).filter((code) => !seen.has(code))).toEqual(elsewhere);
  });
});

describe('still valid', () => {
  test.each([
    ...['rsa-sha256', 'mldsa44', 'nistp384-sha384'].map((algorithm) => [
      algorithm,
      async () => twoHops({ keys: [[await keyFor('list.example', algorithm)]] }),
    ]),
    ['both hashes', () => twoHops({ hashes: [['sha256', 'sha512']] })],
    ['an unknown hash as an alternative', () => instance('h=', 'h=sha3:AAAA:AAAA|')],
    [
      'one good alternative of two',
      async () => withRecords(twoHops({ keys: (await twoKeys()).map((key) => [key]) }), { [LIST_KEY]: [] }),
    ],
    [
      'unknown tags, flags and recipe keys',
      () =>
        twoHops({
          flags: ['later'],
          quirks: { signatureText: (text) => `${text} M=9; s2=a:b:c`, recipe: (json) => ({ ...json, z: 1 }) },
        }),
    ],
    ['white space around everything', () => signature(/(?<=\s)(\w+)=([^;]+);/g, ' $1 =\r\n $2 ;')],
    ['exactly 14 days', () => twoHops(), { now: TIME + 14 * DAY }],
    ['exactly 1 day ahead', () => twoHops(), { now: TIME - DAY }],
    [
      'an envelope in other case and without brackets',
      () => twoHops(),
      { mailFrom: 'bounce@LIST.example', rcptTo: ['<to@Reader.Example>'] },
    ],
    [
      'two handovers',
      () =>
        chain([
          author(),
          handover('b.example'),
          handover('c.example', 'b.example'),
          hop('c.example', 'reader.example'),
        ]),
    ],
    ['a null sender', () => twoHops({ route: { mailFrom: '<>', rcptTo: ['a@b.example'] } })],
    [
      'a sender in a subdomain',
      () => twoHops({ route: { mailFrom: '"a@b"@mail.list.example', rcptTo: ['a@b.example'] } }),
    ],
    [
      'a From rewritten by its own domain',
      () => twoHops({ edit: editField('from', () => ' "Ann, via team" <team@list.example>') }),
    ],
    [
      'a From that was only refolded',
      () => twoHops({ edit: (message) => appendLines('x')(editField('from', (value) => `\r\n  ${value}`)(message)) }),
    ],
    [
      'a From in U-labels',
      () =>
        chain([hop('bücher.example', 'list.example', { edit: editField('from', () => ' a@B\xc3\xbccher.example') })]),
    ],
    ['a subdomain without a policy', () => bySubdomain([])],
    ['a subdomain beside an unrelated record', () => bySubdomain('o=-; f=strict')],
    [
      'trace fields added on the way',
      () => twoHops({ tamper: addFields('Received: by x', 'X-Spam: no', 'Received-SPF: pass', 'ARC-Seal: x') }),
    ],
    ['empty lines added at the end', () => twoHops({ tamper: appendLines('', '') })],
    [
      'a key beside an SPF record, with DKIM1-only tags',
      async () => listKey(['v=spf1 -all', `${(await keyFor('list.example')).record}; t=y:s; h=sha1; s=other`]),
    ],
  ])('%s', async (_, build, options = {}) => {
    const { result, message } = await check(await build(), options);
    expect([result, message]).toEqual(['pass', null]);
  });
});

describe('one fault hides no other', () => {
  const states = ({ instances, signatures }) =>
    [...instances.flatMap(({ header, body }) => [header, body]), ...signatures.map(({ signature }) => signature)].join(
      ' ',
    );

  test('problems come in the standard order, with every other check still made', async () => {
    const signed = await withRecords(twoHops({ nonce: 'n'.repeat(65), tamper: addFields('Cc: x@y.example') }), {
      [LIST_KEY]: [],
    });
    const report = await check(signed, { now: TIME + 15 * DAY, mailFrom: 'x@y.example' });
    expect(report.problems.map(({ code, location }) => `${code} ${location}`)).toEqual([
      'signature-syntax i2.n',
      'expired i1.t',
      'expired i2.t',
      'mail-from-mismatch i2.mf',
      'key-missing i2.signature',
      'header-mismatch m2.header',
      'header-mismatch m1.header',
    ]);
    expect(states(report)).toBe('fail pass fail pass pass permerror');
  });

  test('a bad body step leaves the header below it checked, and says why the body is not', async () => {
    const report = await check(await twoHops({ quirks: { recipe: (json) => ({ ...json, b: [{ c: [1, 999] }] }) } }));
    expect(states(report)).toBe('pass unchecked pass pass pass pass');
    expect(report.instances[0].hashes[0].body.reason).toBe('the recipe of m=2 does not fit');
  });

  test('a null recipe loses only the body', async () => {
    expect(states(await check(await twoHops({ nullRecipe: true })))).toBe('pass unchecked pass pass pass pass');
  });

  test('trust in a null recipe excuses nothing else', async () => {
    const signed = await twoHops({ nullRecipe: true });
    const trust = { trustNull: ['list.example'] };
    expect(
      (
        await check(
          rewritten(signed, (text) => `${text}x`),
          trust,
        )
      ).result,
    ).toBe('fail');
    expect(
      (
        await check(
          rewritten(signed, (text) => text.split('\r\n\r\n')[0]),
          trust,
        )
      ).result,
    ).toBe('incomplete');
  });

  test('an envelope that was not given is not checked', async () => {
    const signed = await twoHops();
    const { signatures, provisional } = await check(signed);
    expect(signatures[1].checks.filter(({ state }) => state === 'unchecked').map(({ label }) => label)).toEqual([
      'MAIL FROM',
      'RCPT TO',
    ]);
    expect(provisional).toBeNull();
    expect((await check(signed, { mailFrom: 'bounce@list.example', rcptTo: ['to@reader.example'] })).provisional).toBe(
      true,
    );
  });

  test('no key is fetched for an unknown algorithm', async () => {
    const { keys } = await check(await twoHops({ quirks: { algorithmName: () => 'later' } }));
    expect(keys.map(({ name }) => name)).toEqual(['ed25519._domainkey.author.example']);
  });

  test('the delivery time is the top Received field’s unless it is given', async () => {
    const signed = await twoHops({
      tamper: addFields(
        'Received: by b; Fri, 18 Dec 2026\r\n 10:05:00 +0100 (CET)',
        'Received: by a; 1 Jan 2020 00:00 GMT',
      ),
    });
    const report = await check(signed, { now: undefined, clock: TIME + 400 * DAY });
    expect([report.result, report.deliveryTime]).toEqual(['pass', { seconds: TIME + 300, source: 'received' }]);
    expect((await check(await twoHops(), { now: undefined, clock: 5 })).deliveryTime).toEqual({
      seconds: 5,
      source: 'clock',
    });
  });
});
