// Each signer's mistake, made by writing out the wrong octets.
import { constants, createHash, generateKeyPairSync, privateEncrypt, sign } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { FOOTER, handSigned, KEY } from '../../testing/hand-signer.ts';
import {
  dkim1Field,
  dkim2Fields,
  ED25519_SPKI,
  examine,
  hashOf,
  instanceTags,
  octets,
  sha256,
  signatureTags,
  signEd25519,
  signRsa,
} from '../../testing/literal-signer.ts';

const HEADER =
  'From: Ann <ann@author.example>\r\nA-B: 3\r\nA: 1\r\nA:\r\n 2\r\nSubject: \xc3\xa9\r\nReceived-SPF: pass\r\n';
const HASHED_HEADER = 'a:2\r\na:1\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\xa9\r\n';
const BODY = 'One  two \r\n.three\r\n\r\n';
const HASHED_BODY = 'One  two \r\n.three\r\n';
const message = (fields) => `${fields}${HEADER}\r\n${BODY}`;
const first = async (text, records = {}) => (await examine(text, {}, records)).codes[0];

test('the octets written out here are right', async () => {
  const { report } = await examine(message(dkim2Fields([instanceTags(1, HASHED_HEADER, HASHED_BODY)])));
  expect(report.result).toBe('pass');
});

test.each([
  [
    'header-other-draft',
    'a:2\r\na:1\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nreceived-spf:pass\r\nsubject:\xc3\xa9\r\n',
  ],
  ['header-space-after-colon', 'a: 2\r\na: 1\r\na-b: 3\r\nfrom: Ann <ann@author.example>\r\nsubject: \xc3\xa9\r\n'],
  ['header-fold-leading-space', 'a: 2\r\na:1\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\xa9\r\n'],
  ['header-all-wsp-removed', 'a:2\r\na:1\r\na-b:3\r\nfrom:Ann<ann@author.example>\r\nsubject:\xc3\xa9\r\n'],
  ['header-repeats-top-down', 'a:1\r\na:2\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\xa9\r\n'],
  ['header-sorted-by-line', 'a-b:3\r\na:1\r\na:2\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\xa9\r\n'],
  ['header-unsorted', 'from:Ann <ann@author.example>\r\na-b:3\r\na:1\r\na:2\r\nsubject:\xc3\xa9\r\n'],
  ['header-name-case-kept', 'A:2\r\nA:1\r\nA-B:3\r\nFrom:Ann <ann@author.example>\r\nSubject:\xc3\xa9\r\n'],
  ['header-lf-endings', 'a:2\na:1\na-b:3\nfrom:Ann <ann@author.example>\nsubject:\xc3\xa9\n'],
  ['header-no-final-crlf', 'a:2\r\na:1\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\xa9'],
  ['header-double-encoded', 'a:2\r\na:1\r\na-b:3\r\nfrom:Ann <ann@author.example>\r\nsubject:\xc3\x83\xc2\xa9\r\n'],
])('%s', async (code, hashed) => {
  expect(await first(message(dkim2Fields([instanceTags(1, hashed, HASHED_BODY)])))).toBe(code);
});

const BODY_MISTAKES = [
  ['body-lf-endings', 'One  two \n.three\n'],
  ['body-relaxed', 'One two\r\n.three\r\n'],
  ['body-trailing-lines-kept', 'One  two \r\n.three\r\n\r\n'],
  ['body-no-final-crlf', 'One  two \r\n.three'],
  ['body-dot-stuffed', 'One  two \r\n..three\r\n'],
  ['body-not-hashed', ''],
];

test.each(BODY_MISTAKES)('%s', async (code, hashed) => {
  expect(await first(message(dkim2Fields([instanceTags(1, HASHED_HEADER, hashed)])))).toBe(code);
});

test.each([
  ['hashes-swapped', `${hashOf(HASHED_BODY)}:${hashOf(HASHED_HEADER)}`],
  ['hash-hex-encoded', [HASHED_HEADER, HASHED_BODY].map((input) => btoa(sha256(input).toString('hex'))).join(':')],
])('%s', async (code, hashes) => {
  expect(await first(message(dkim2Fields([`m=1; h=sha256:${hashes};`])))).toBe(code);
});

describe('in the signature of a second hop', () => {
  const instances = [1, 2].map((m) => instanceTags(m, HASHED_HEADER, HASHED_BODY));
  const below = dkim2Fields(instances.slice(0, 1));
  const line = (name, value) => `${name}:${value.replaceAll(' ', '')}\r\n`;
  const [m1, m2] = instances.map((value) => line('message-instance', value));
  const firstTags = /^DKIM2-Signature: (.*)/.exec(below)[1];
  const i1 = line('dkim2-signature', firstTags);
  const own = (algorithm) => line('dkim2-signature', signatureTags(2, algorithm));
  const i2 = own();
  const signed = (value, algorithm) =>
    message(
      `DKIM2-Signature: ${signatureTags(2, algorithm).slice(0, -1)}${value};\r\nMessage-Instance: ${instances[1]}\r\n${below}`,
    );
  const collapsed = `message-instance:${instances[0]}\r\nmessage-instance:${instances[1]}\r\ndkim2-signature:${firstTags}\r\ndkim2-signature:${signatureTags(2)}\r\n`;

  test.each([
    ['sig-trailing-semicolon', m1 + m2 + i1 + i2.replace(':;\r\n', ':\r\n')],
    ['sig-wsp-collapsed', collapsed],
    ['sig-wire-order', m2 + m1 + i1 + i2],
    ['sig-interleaved', m1 + i1 + m2 + i2],
    ['sig-own-instance-omitted', m1 + i1 + i2],
    ['sig-dot-placeholder', m1 + m2 + i1 + i2.replace(':;\r\n', ':.;\r\n')],
    ['sig-s-emptied', m1 + m2 + i1 + i2.replace('s=e:ed25519-sha256:;', 's=;')],
    ['sig-no-final-crlf', m1 + m2 + i1 + i2.slice(0, -2)],
  ])('%s', async (code, input) => {
    expect(await first(signed(signEd25519(sha256(input))))).toBe(code);
  });

  const input = (algorithm) => m1 + m2 + i1 + own(algorithm);
  test.each([
    ['sig-ed25519-raw-input', signed(signEd25519(octets(input())))],
    ['sig-double-hashed', signed(signRsa(sha256(input('r:rsa-sha256'))), 'r:rsa-sha256')],
    ['sig-wrong-algorithm-name', signed(signEd25519(sha256(input('e:rsa-sha256'))), 'e:rsa-sha256')],
    ['sig-wrong-key', signed(Buffer.alloc(256, 7).toString('base64'), 'r:rsa-sha256')],
  ])('%s', async (code, text) => {
    expect(await first(text)).toBe(code);
  });

  test('key-ed25519-spki', async () => {
    const records = { 'e._domainkey.author.example': `v=DKIM1; k=ed25519; p=${ED25519_SPKI}` };
    expect(await first(message(below), records)).toBe('key-ed25519-spki');
  });
});

const codesOf = async (text) =>
  (await examine(text)).report.diagnoses.filter(({ sameAs }) => !sameAs).map(({ code }) => code);

describe('a wrong choice on each axis, alone and with others,', () => {
  const from = 'from:Ann <ann@author.example>\r\n';
  test.each([
    [['header-wrong-repeats'], `a:2\r\na-b:3\r\n${from}subject:\xc3\xa9\r\n`],
    [['header-wrong-repeats'], `a:1, 2\r\na-b:3\r\n${from}subject:\xc3\xa9\r\n`],
    [['header-wrong-order'], `subject:\xc3\xa9\r\n${from}a-b:3\r\na:2\r\na:1\r\n`],
    [['header-wrong-case'], HASHED_HEADER.replace('Ann', 'ann')],
    [['header-wrong-wsp'], HASHED_HEADER.replace('a:2', 'a:')],
    [['header-wrong-colon'], HASHED_HEADER.replaceAll(':', '')],
    [['header-wrong-endings'], `${HASHED_HEADER}\r\n`],
    [['header-wrong-encoding'], HASHED_HEADER.replace('\xc3\xa9', '??')],
    [
      ['header-name-case-kept', 'header-lf-endings'],
      'A:2\nA:1\nA-B:3\nFrom:Ann <ann@author.example>\nSubject:\xc3\xa9\n',
    ],
    [
      ['header-wrong-repeats', 'header-space-after-colon', 'header-no-final-crlf'],
      'a: 1\r\na-b: 3\r\nfrom: Ann <ann@author.example>\r\nsubject: \xc3\xa9',
    ],
  ])('in a header hash: %j', async (codes, hashed) => {
    expect(await codesOf(message(dkim2Fields([instanceTags(1, hashed, HASHED_BODY)])))).toEqual(codes);
  });

  test('in the fields that a header hash takes, of which a later one is not', async () => {
    const fields = dkim2Fields([instanceTags(1, `${HASHED_HEADER}x-mailer:M\r\n`, HASHED_BODY)]);
    const { report } = await examine(`X-Spam: no\r\n${message(`${fields}X-Mailer: M\r\n`)}`);
    expect(report.diagnoses).toMatchObject([
      { code: 'header-wrong-fields', explanation: expect.stringContaining('X-* is hashed too') },
    ]);
  });

  test.each([
    [['body-wrong-start'], `\r\n${HASHED_BODY}`],
    [['body-wrong-start'], HASHED_HEADER + HASHED_BODY],
    [['body-wrong-wsp'], 'One  two\r\n.three\r\n'],
    [['body-wrong-endings'], 'One  two \r\r\n.three\r\r\n'],
    [['body-wrong-end'], `${BODY}\r\n`],
    [['body-dots-removed'], 'One  two \r\nthree\r\n'],
    [['body-wrong-wsp', 'body-lf-endings', 'body-dot-stuffed'], 'One  two\n..three\n'],
  ])('in a body hash: %j', async (codes, hashed) => {
    expect(await codesOf(message(dkim2Fields([instanceTags(1, HASHED_HEADER, hashed)])))).toEqual(codes);
  });

  test.each([
    ['hash-wrong-algorithm', createHash('sha512').update(HASHED_BODY).digest('base64')],
    ['hash-wrong-encoding', btoa(hashOf(HASHED_BODY))],
    ['hash-wrong-encoding', sha256(sha256(HASHED_BODY)).toString('base64')],
  ])('in how a digest is written: %s', async (code, value) => {
    expect(await codesOf(message(dkim2Fields([`m=1; h=sha256:${hashOf(HASHED_HEADER)}:${value};`])))).toEqual([code]);
  });

  const third = (sign, s = 's:ed25519-sha256:VALUE') => handSigned({}, FOOTER, { sign, signature: { s } });
  const signing = (pick) => third((input) => KEY.sign(pick(...input.split(/(?<=\n)/))));
  const findingsIn = async (text, record = KEY.record) => {
    const records = {
      's._domainkey.a.example': KEY.record,
      's._domainkey.b.example': KEY.record,
      's._domainkey.c.example': record,
    };
    return (await examine(text, {}, records)).report.diagnoses;
  };

  test.each([
    [['sig-wrong-instances'], (_m1, m2, i1, i2, i3) => m2 + i1 + i2 + i3],
    [['sig-wrong-signatures'], (m1, m2, _i1, i2, i3) => m1 + m2 + i2 + i3],
    [['sig-wrong-order'], (m1, m2, i1, i2, i3) => i1 + i2 + i3 + m1 + m2],
    [['sig-wrong-emptying'], (...all) => all.join('').replace(/sha256:[^:\r]+\r\n(?=dkim2-s)/g, 'sha256:\r\n')],
    [['sig-wrong-case'], (...all) => all.join('').toLowerCase()],
    [['sig-wsp-collapsed', 'sig-no-final-crlf'], (...all) => all.join('').replaceAll(';', '; ').trimEnd()],
    [['sig-wrong-colon'], (...all) => all.join('').replace(/^[^:]+:/gm, '$& ')],
    [['sig-wrong-endings'], (...all) => all.join('').replaceAll('\r\n', '')],
    [
      ['sig-field-rebuilt'],
      (m1, m2, i1, i2, i3) => m1 + m2 + i1 + i2 + i3.replace(/t=(\d+)/, (_, time) => `t=${time - 1}`),
    ],
    [
      ['sig-wrong-signatures', 'sig-wrong-case', 'sig-wrong-endings'],
      (m1, m2, _i1, _i2, i3) => (m1 + m2 + i3).toLowerCase().replaceAll('\r', ''),
    ],
  ])('in the signing input of a third hop, under Ed25519: %j', async (codes, pick) => {
    const found = (await findingsIn(signing(pick))).filter(({ sameAs }) => !sameAs).map(({ code }) => code);
    expect(found).toEqual(codes);
  });

  test('each is told in a sentence of its own, with the octets that differ', async () => {
    const found = await findingsIn(
      signing((...all) =>
        all
          .join('')
          .replace(/^[^:]+:/gm, '$& ')
          .replaceAll('\r', ''),
      ),
    );
    expect(found.map(({ explanation }) => explanation)).toEqual([
      expect.stringMatching(
        /^The signature verifies if a space follows the colon after each name, together with 1 other mistake\. Around octet 18, the signer has “ge-instance: m=1;h=sha256:.*” in place of “ge-instance:m=1;h=sha256:/,
      ),
      expect.stringMatching(
        /^The signature verifies if fields end in LF, .* the signer has “.{12}\\nmessage-instance: m” in place of “.{12}\\r\\nmessage-instance: ”\.$/,
      ),
    ]);
  });

  const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const rsaRecord = `p=${rsa.publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}`;
  test.each([
    [
      'its padding is PSS',
      (input) => sign('sha256', input, { key: rsa.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING }),
    ],
    ['a SHA-512 digest', (input) => sign('sha512', input, rsa.privateKey)],
    ['a bare digest', (input) => privateEncrypt(rsa.privateKey, sha256(input))],
    ['signed as its hex text', (input) => sign('sha256', Buffer.from(sha256(input).toString('hex')), rsa.privateKey)],
    ['read as base64 of base64', (input) => Buffer.from(sign('sha256', input, rsa.privateKey).toString('base64'))],
  ])('in the use of RSA is the hop’s, and not the key’s: %s', async (words, signs) => {
    const text = third((input) => signs(octets(input)).toString('base64'), 's:rsa-sha256:VALUE');
    expect(await findingsIn(text, rsaRecord)).toMatchObject([
      { explanation: expect.stringContaining(words), blame: 'whoever signed as c.example (i=3)' },
    ]);
  });
});

describe('in DKIM1', () => {
  const relaxed = (value) => `from:Ann <ann@author.example>\r\na:2\r\ndkim-signature:${value}`;
  const signed = (body, input, forms = 'relaxed/simple') => message(dkim1Field(`c=${forms}; h=from:a`, body, input));

  test('three wrong choices are found at once', async () => {
    const text = signed(HASHED_BODY, (value) => `From: Ann <ann@author.example>\nA: 2\nDKIM-Signature: ${value}`);
    expect(await codesOf(text)).toEqual(['header-name-case-kept', 'header-space-after-colon', 'header-lf-endings']);
  });

  test.each(BODY_MISTAKES)('%s', async (code, hashed) => {
    const { report } = await examine(signed(hashed, relaxed));
    expect(report.diagnoses[0]).toMatchObject({ code, checks: ['dkim1.body'], blame: 'author.example' });
  });

  test.each([
    [undefined, signed(HASHED_BODY, relaxed)],
    ['body-simple', signed(HASHED_BODY, relaxed, 'relaxed/relaxed')],
    ['header-other-canonicalization', signed(HASHED_BODY, relaxed, 'simple/simple')],
    ['sig-final-crlf', signed(HASHED_BODY, (value) => `${relaxed(value)}\r\n`)],
    [
      'header-lf-endings',
      signed(HASHED_BODY, (value) => `from:Ann <ann@author.example>\na:2\ndkim-signature:${value}`),
    ],
    [
      'header-repeats-top-down',
      signed(HASHED_BODY, (value) => `from:Ann <ann@author.example>\r\na:1\r\ndkim-signature:${value}`),
    ],
    [
      'header-name-case-kept',
      signed(HASHED_BODY, (value) => `From:Ann <ann@author.example>\r\nA:2\r\nDKIM-Signature:${value}`),
    ],
    [
      'header-space-after-colon',
      signed(HASHED_BODY, (value) => `from: Ann <ann@author.example>\r\na: 2\r\ndkim-signature: ${value}`),
    ],
    ['header-wrong-wsp', signed(HASHED_BODY, (value) => relaxed(value).replace('a:2', 'a:'))],
    [
      'header-wrong-order',
      signed(HASHED_BODY, (value) => `a:2\r\nfrom:Ann <ann@author.example>\r\ndkim-signature:${value}`),
    ],
    ['sig-double-hashed', signed(HASHED_BODY, (value) => sha256(relaxed(value)).toString('latin1'))],
  ])('%s', async (code, text) => {
    expect(await first(text)).toBe(code);
  });
});
