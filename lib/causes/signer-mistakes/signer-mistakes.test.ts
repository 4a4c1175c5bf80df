// Each signer's mistake, made by writing out the wrong octets.
import { describe, expect, test } from 'vitest';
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

describe('in a recipe', () => {
  const from = 'from:ann@author.example\r\n';
  const chain = (recipe, hashedFirst = 'b\r\nc\r\n') => {
    const older = instanceTags(1, `${from}k:old\r\nsubject:Hi\r\n`, hashedFirst);
    const newer = instanceTags(2, `${from}k:old\r\nk:new\r\nsubject:[x] Hi\r\n`, 'a\r\nb\r\nc\r\nd\r\n');
    const fields = dkim2Fields([older, `${newer} r=${btoa(JSON.stringify(recipe))};`]);
    return `${fields}K: new\r\nK: old\r\nFrom: ann@author.example\r\nSubject: [x] Hi\r\n\r\na\r\nb\r\nc\r\nd\r\n`;
  };
  const recipe = (k, b, subject = 'Hi') => ({ h: { ...(k && { k: [k] }), subject: [{ d: [subject] }] }, b: [b] });

  test.each([
    [undefined, recipe({ c: [1, 1] }, { c: [2, 3] })],
    ['recipe-zero-based', recipe({ c: [0, 0] }, { c: [1, 2] })],
    ['recipe-end-exclusive', recipe({ c: [1, 2] }, { c: [2, 4] })],
    ['recipe-fields-top-down', recipe({ c: [2, 2] }, { c: [2, 3] })],
    ['recipe-literal-has-name', recipe({ c: [1, 1] }, { c: [2, 3] }, 'Subject: Hi')],
    ['recipe-string-bounds', recipe({ c: ['1', '1'] }, { c: ['2', '3'] })],
    ['recipe-retired-step', recipe([1, 1], [2, 3])],
    ['recipe-incomplete', recipe(null, { c: [2, 3] })],
  ])('%s', async (code, written) => {
    expect(await first(chain(written))).toBe(code);
  });

  test('a wrong recipe is found together with a banner that came before it', async () => {
    const { codes, report } = await examine(chain(recipe({ c: ['1', '1'] }, { c: ['2', '3'] }), 'c\r\n'));
    expect([codes, report.unexplained]).toEqual([['recipe-string-bounds', 'body-inserted'], null]);
  });
});

describe('in DKIM1', () => {
  const relaxed = (value) => `from:Ann <ann@author.example>\r\na:2\r\ndkim-signature:${value}`;
  const signed = (body, input, forms = 'relaxed/simple') => message(dkim1Field(`c=${forms}; h=from:a`, body, input));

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
    ['sig-double-hashed', signed(HASHED_BODY, (value) => sha256(relaxed(value)).toString('latin1'))],
  ])('%s', async (code, text) => {
    expect(await first(text)).toBe(code);
  });
});
