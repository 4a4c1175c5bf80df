// Hostile input for every parser: it never throws or hangs, and a changed signed octet never passes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from './base/octets.ts';
import { SAMPLE_MESSAGE } from './lab/sample.ts';
import { parseAddressList, parsePath } from './mail/address.ts';
import { parseTagList } from './mail/tag-list.ts';
import { runAnalysis } from './pipeline/run.ts';
import { signDkim1 } from './protocol/dkim1/sign.ts';
import { DRAFT_IDS } from './protocol/dkim2/drafts/ids.ts';
import { jsonToRecipe } from './protocol/dkim2/recipe/read.ts';
import { KeyFileError, parseKeyFile } from './protocol/keys/key-file.ts';
import { readPolicy } from './protocol/keys/policy.ts';
import { givenKeys } from './protocol/keys/source.ts';
import { reportToMarkdown } from './report/markdown.ts';
import { reportSchema } from './report/schema.ts';
import { reportToText } from './report/text.ts';
import { CaseError } from './share/case.ts';
import { writeCaseFile } from './share/case-file.ts';
import { readLink, writeFragment } from './share/link.ts';
import { openCase } from './share/open.ts';
import { author, chain, check, keyFor, list, TIME, twoHops } from './testing/chains.ts';
import { signEarly } from './testing/early-signer.ts';
import { seeded } from './testing/seeds.ts';
import { compareWithMine } from './views/compare.ts';
import { hashedChecks } from './views/hashed-bytes.ts';
import { buildView } from './views/views.ts';

// Thousands of messages are damaged here, so the search for each one's cause is kept short.
const QUICK = { now: TIME, effort: 0.02 };

const TOKENS = [
  ...';=:,|<>@()[]{}"\\. \t\r\n\0\xff\xa0',
  '\r\n',
  '\r\n ',
  '\r\n\r\n',
  '0',
  '-1',
  '1e9',
  '9'.repeat(30),
  '__proto__',
  'null',
  'm=',
  'i=',
  'v=1;',
  'mv=1;',
  'r=',
  'nd=',
  '> ',
  '```',
];
const noise = fc.oneof(fc.constantFrom(...TOKENS), fc.uint8Array({ maxLength: 4 }).map(bytesToOctets));
const soup = fc.array(noise, { maxLength: 30 }).map((parts) => parts.join(''));
const splice = fc.record({ at: fc.nat(), cut: fc.oneof(fc.nat(2), fc.nat(60)), put: noise });
const spliced = (text, { at, cut, put }) =>
  text.slice(0, at % (text.length + 1)) + put + text.slice((at % (text.length + 1)) + cut);
const mutations = (text) =>
  fc.array(splice, { minLength: 1, maxLength: 4 }).map((splices) => splices.reduce(spliced, text));

const key = await keyFor('author.example');
const signed = await chain(
  [author(), list({ keys: [[await keyFor('', 'rsa-sha256')]] })],
  await signDkim1(SAMPLE_MESSAGE, 'author.example', key),
);
const earlyHop = {
  domain: 'author.example',
  key,
  time: TIME,
  mailFrom: 'a@author.example',
  rcptTo: 'b@author.example',
  fields: ['From: a@author.example'],
  body: 'a\r\n',
};
const SEEDS = [
  bytesToOctets(signed.message),
  ...['march-2026', 'clayton-08'].map((family) =>
    bytesToOctets(signEarly([earlyHop, { ...earlyHop, recipe: { b: [[1, 1], ''] } }], { family })),
  ),
  'Mail-Version: mv=2; h=from; hh=AAAA; bh=AAAA; ph.1=AAAA; h.From=c:1-1; b=b:YQ==,c:1-1\r\nMail-Version: mv=1\r\nDKIM2-Signature: i=1; mv=2; d=author.example; a=ed25519; s=ed25519; h=from; bh=AAAA; b=AAAA\r\nFrom: a\r\n\r\na\r\n',
  `Message-Instance: v=2; h1=AAAA; b1=AAAA; rh=from:c.1-1|to:z; rb=c.1-1\r\nMessage-Instance: 1; ${btoa('{"h1":"AAAA","b1":"AAAA","rb":[1]}')}\r\nFrom: a\r\n\r\na\r\n`,
  `From: a@b\r\nAuthentication-Results: x; dkim2=pass (a)\r\nContent-Type: multipart/report; boundary=b\r\n\r\n--b\r\nContent-Type: message/rfc822\r\n\r\n${bytesToOctets(signed.message)}\r\n--b--\r\n`,
];

/** Does all that the page and the command line would do with some input. */
async function exercise(bytes, options = {}, records = signed.records) {
  const { report, evidence } = await runAnalysis(bytes, { ...QUICK, ...options }, givenKeys(records));
  expect(reportSchema.safeParse(JSON.parse(JSON.stringify(report))).error).toBeUndefined();
  expect(reportToText(report) + reportToMarkdown(report)).not.toMatch(/[^\P{Cc}\n]|\p{Cf}/u);
  const specs = [
    ...report.revisions.flatMap(({ m }) => [
      { kind: 'changes', m },
      { kind: 'message', m },
    ]),
    ...report.diagnoses.map((_, index) => ({ kind: 'diagnosis', index })),
    ...[...(evidence ? hashedChecks(evidence).keys() : [])].map((check) => ({ kind: 'hashed', check, hex: false })),
  ];
  for (const view of specs.map((spec) => buildView(evidence, spec))) {
    for (let index = 0; index < Math.min(view.length, 40); index++) view.row(index);
  }
  return report;
}

const throwsOnly = (kind, run) => {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(kind);
  }
};

describe('never a throw', () => {
  test('mail', async () => {
    const input = fc.oneof(soup, ...SEEDS.map(mutations));
    const draft = fc.option(fc.constantFrom(...DRAFT_IDS), { nil: undefined, freq: 2 });
    await fc.assert(
      fc.asyncProperty(input, draft, async (text, draft) => void (await exercise(octetsToBytes(text), { draft }))),
      seeded(300),
    );
  });

  test('recipes', async () => {
    const bound = fc.oneof(fc.integer({ min: -1, max: 14 }), fc.constantFrom(2 ** 53, 1e308, '3'));
    const step = fc.oneof(
      fc.record({ c: fc.tuple(bound, bound) }),
      fc.record({ d: fc.array(soup) }),
      fc.record({ u: fc.array(fc.base64String()) }),
      fc.jsonValue(),
    );
    const steps = fc.oneof(fc.array(step, { maxLength: 4 }), fc.jsonValue());
    const recipe = fc.record(
      { h: fc.dictionary(fc.constantFrom('subject', 'comments', '__proto__', 'from', ''), steps), b: steps },
      { requiredKeys: [] },
    );
    const json = fc.oneof(
      recipe.map((value) => JSON.stringify(value)),
      mutations('{"h":{"to":[{"d":["a"]}]},"b":[{"c":[1,2]}]}'),
    );
    const property = fc.asyncProperty(json, async (text) => {
      expect(jsonToRecipe(text, '').json).toBe(text);
      // The hop signs its hostile recipe, so that the recipe alone decides.
      const encoded = Buffer.from(text).toString('base64');
      const instanceText = (field) => field.replace(/\tr=[^;]+/, `\tr=${encoded}`);
      const { message, records } = await twoHops({ quirks: { instanceText } });
      const report = await exercise(message, {}, records);
      expect(report.signatures.map(({ signature }) => signature)).toEqual(['pass', 'pass']);
      expect(report.result).not.toBe('pass');
    });
    await fc.assert(property, seeded(150));
  });

  test('tag lists, whose spans hold their values', () => {
    const property = fc.property(fc.oneof(soup, mutations('a=1; bc = x y ;\r\n d=')), (text) => {
      for (const { value, valueSpan } of parseTagList(text).tags)
        expect(text.slice(valueSpan.start, valueSpan.end)).toBe(value);
    });
    fc.assert(property, seeded(2000));
  });

  test('addresses, whose domain is always a plain name', () => {
    const property = fc.property(
      fc.oneof(soup, mutations('g: "a, b" (c) <@r:x@b\xc3\xbc.example>;'), mutations('<a@b.example>')),
      (text) => {
        for (const address of [...(parseAddressList(text) ?? []), parsePath(text)?.address])
          expect(address?.domain ?? 'a').toMatch(/^[a-z0-9_.-]+$/);
      },
    );
    fc.assert(property, seeded(2000));
  });

  test('key records, of which a changed key never verifies', async () => {
    const [name, record] = Object.entries(signed.records).at(-1);
    const keyOf = (text) => /(?:^|;)\s*p\s*=([^;]*)/.exec(text)?.[1].replace(/\s/g, '');
    const property = fc.asyncProperty(mutations(record), async (text) => {
      expect(readPolicy({ records: [text] })).toBeTypeOf('string');
      const { result } = await check({ ...signed, records: { ...signed.records, [name]: text } }, QUICK);
      if (result === 'pass') expect(keyOf(text)).toBe(keyOf(record));
    });
    await fc.assert(property, seeded(100));
  });

  test('key files, but for their own error', () => {
    const forms = [
      '{"a.example":{"s._domainkey":[["txt","p=AA"]]}}',
      '$ORIGIN a.\ns._domainkey IN TXT ( "p=\\065" "B" )',
      '-----BEGIN PUBLIC KEY-----\nMAA=\n-----END PUBLIC KEY-----',
    ];
    fc.assert(
      fc.property(fc.oneof(soup, ...forms.map(mutations)), (text) =>
        throwsOnly(KeyFileError, () => parseKeyFile(text)),
      ),
      seeded(2000),
    );
  });

  test('links and case files, but for their own error; a link that opens is whole', () => {
    const shared = { input: SAMPLE_MESSAGE, options: { now: 1 }, keys: { a: { records: [] } }, view: {} };
    const link = `http://a.example/#${writeFragment(shared)}`;
    fc.assert(
      fc.property(mutations(link), (text) => throwsOnly(CaseError, () => expect(readLink(text)).toEqual(shared))),
      seeded(1000),
    );
    fc.assert(
      fc.property(mutations(writeCaseFile(shared)), (text) =>
        throwsOnly(CaseError, () => openCase(octetsToBytes(text))),
      ),
      seeded(500),
    );
  });

  test('what the user’s own code hashed', () => {
    const property = fc.property(fc.oneof(soup, mutations('"a\\r\\n\\u00e9\\ud83d\\ude00\\x41\\101"')), (text) => {
      expect(compareWithMine(SAMPLE_MESSAGE, { text }).difference.offset).toBeLessThan(40);
    });
    fc.assert(property, seeded(1000));
  });
});

test('no change to a signed octet that survives canonicalization ever passes', async () => {
  const plain = await twoHops({ keys: [[await keyFor('', 'rsa-sha256')]] });
  const original = bytesToOctets(plain.message);
  // What is signed, stated apart from the code under test, and a little coarser than the draft.
  function signedContent(text) {
    const [header, ...body] = text.replace(/\r*\n|\r/g, '\n').split('\n\n');
    const fields = header.split(/\n(?![ \t])/).filter((field) => !/^x-[!-9;-~]*[ \t]*:/i.test(field));
    const canonical = fields.map((field) => {
      const [, name, value] = /^([^:]*):?([\s\S]*)$/.exec(field.replaceAll('\n', ''));
      const isOwn = /^(dkim2-signature|message-instance)[ \t]*$/i.test(name);
      return `${name.toLowerCase().replace(/[ \t]+$/, '')}:${value.replace(/[ \t]+/g, isOwn ? '' : ' ').replace(/^ | $/g, '')}`;
    });
    return [canonical.sort(), body.join('\n\n').replace(/\n+$/, '')];
  }
  const change = fc.record({ at: fc.nat(), cut: fc.nat(1), put: fc.oneof(noise, fc.constantFrom('', 'A', 'a')) });
  const property = fc.asyncProperty(change, async (edit) => {
    const message = octetsToBytes(spliced(original, edit));
    const { report, evidence } = await runAnalysis(message, QUICK, givenKeys(plain.records));
    if (report.result !== 'pass') return;
    // A repair may have undone the change, but then it says so, and what passed is the original.
    if (report.notices.length)
      expect(signedContent(bytesToOctets(evidence.delivery.message.bytes))).toEqual(signedContent(original));
    else expect(signedContent(bytesToOctets(message))).toEqual(signedContent(original));
  });
  await fc.assert(property, seeded(500));
});

// Linear work on these takes a second or two at most. Quadratic work would take minutes, and time the test out.
describe('never a hang on a long run of', () => {
  const LENGTH = 300_000;
  const PLACES = [
    'From: %',
    'Subject: %\r\nSubject:%x',
    'Received: %;%',
    'Content-Type: multipart/report; boundary=%',
    'DKIM2-Signature: i=1; m=1; d=%; s=%; f=%; %',
    'DKIM-Signature: h=%; z=%; i=%; b=%',
    'Message-Instance: %',
    'Authentication-Results: %',
    'X-DKIM2-Info: hn=%',
    '%',
    '%x\r\n',
    '\r\n%x',
  ];

  test.each([
    ' ',
    '\t ',
    '(',
    '[',
    '<',
    '{',
    '"',
    '\\',
    '>',
    '> ',
    '=',
    'a',
    'a.',
    ',',
    ':',
    '\r',
    '\r\n ',
    '\n',
    '`',
    '\xc2\xa0',
    '0',
    '-',
  ])('%j', { timeout: 60_000 }, async (unit) => {
    const run = unit.repeat(LENGTH / unit.length);
    const text = bytesToOctets(signed.message);
    for (const place of PLACES) {
      const field = place.replaceAll('%', () => run);
      expect((await check({ ...signed, message: octetsToBytes(`${field}\r\n${text}`) }, QUICK)).reportVersion).toBe(1);
    }
    for (const start of ['', '{', 'r=', 'p=', 'v1.', 's._domainkey.a TXT ', '-----BEGIN PUBLIC KEY-----']) {
      const input = `${start}${run}x`;
      await exercise(octetsToBytes(input), {}, {});
      await exercise(
        octetsToBytes(`${text}${input}`),
        {},
        Object.fromEntries(Object.keys(signed.records).map((name) => [name, input])),
      );
      compareWithMine(SAMPLE_MESSAGE, { text: input });
      throwsOnly(KeyFileError, () => parseKeyFile(input));
      throwsOnly(CaseError, () => readLink(input));
    }
  });
});
