import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { bytesToOctets, octetsToBytes, textToBytes } from '../base/octets.ts';
import { appendLines } from '../lab/edit.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { analysisToCase } from '../pipeline/to-case.ts';
import { CURRENT_DRAFT_ID } from '../protocol/dkim2/drafts/ids.ts';
import { givenKeys, notInLink, pinnedKeys } from '../protocol/keys/source.ts';
import { keyFor, rsaKey, TIME, twoHops } from '../testing/chains.ts';
import { readLink, writeFragment } from './link.ts';
import { openCase } from './open.ts';

// Users hold links and files like these. They are never regenerated: a new format adds files beside them.
const pinned = (name) => readFileSync(new URL(`pinned/${name}`, import.meta.url));
const LINK = pinned('v1.link.txt').toString().trim();
const PINNED_MESSAGE = '27ed214030db86fa3d045766f819db867a6fea6976fa301bd4d0f7841fc1be52';

const reportOf = ({ input, options, keys }) => analyze(input, options, pinnedKeys(keys, notInLink));

test.each(['v1.link.txt', 'v1.dkim2.json'])('%s opens whole', async (name) => {
  const opened = openCase(pinned(name));
  expect(createHash('sha256').update(opened.input).digest('hex')).toBe(PINNED_MESSAGE);
  expect(opened.options).toEqual({
    now: 1_797_584_400,
    clock: 1_797_584_401,
    mailFrom: '<bounce@list.example>',
    rcptTo: ['to@reader.example'],
    draft: 'ietf-11',
    trustNull: ['gateway.example'],
    returned: false,
  });
  expect(opened.view).toEqual({ revision: 1, check: 'm2.body', tab: 'bytes' });
  expect(opened.keys).toMatchObject({
    '_domainkey.author.example': { records: [] },
    'old._domainkey.author.example': { error: 'timeout' },
  });
  const { message, signatures } = await reportOf(opened);
  expect([message, ...signatures.map(({ signature }) => signature)]).toEqual([
    'FAIL: Message-Instance m=2 body hash sha256 mismatch',
    'pass',
    'pass',
  ]);
});

describe('a link', () => {
  test.each([
    ['wrapped', LINK.replace(/.{72}/g, '$&\r\n')],
    ['wrapped and quoted', `> ${LINK.replace(/.{60}/g, '$&\n> ')}`],
    ['with soft line breaks', LINK.replace(/.{75}/g, '$&=\r\n')],
    ['with its breaks percent-encoded', LINK.replace(/.{72}/g, '$&%0D%0A%3E%20')],
    ['in brackets, with text after it', `<${LINK}>. Any idea?`],
    ['without its address', LINK.split('#')[1]],
  ])('%s is repaired', (_, text) => {
    expect(openCase(textToBytes(text))).toEqual(readLink(LINK));
  });

  test('that is cut short anywhere says so', () => {
    for (let length = LINK.indexOf('#v1.') + 4; length < LINK.length; length++)
      expect(() => readLink(LINK.slice(0, length))).toThrow('cut short');
  });

  test.each([
    [LINK.replace(/(?<=^.{300})./, (old) => (old === 'A' ? 'B' : 'A')), 'was altered'],
    [LINK.replace('#v1.', '#v2.'), 'version 2'],
  ])('%# that is damaged names the cause', (text, cause) => {
    expect(() => readLink(text)).toThrow(cause);
  });

  test('does not unpack past its cap', () => {
    const data = deflateRawSync(Buffer.alloc(200_000_000)).toString('base64url');
    expect(() => readLink(`#v1.${data.length}.${data}.00000000`)).toThrow('limit of 16 MiB');
  });

  test('of a typical two-hop message of 3 kB is under 4,000 characters', async () => {
    // Prose that does not repeat, and a different 2048-bit RSA key at each hop: the costliest ordinary case.
    const prose =
      'Thanks for the notes from Thursday. I ran our signer against the three other verifiers this morning, and two agree with it. The third rejects anything that has passed through the list, apparently because it counts header fields from the top rather than the bottom. I have sent its author a failing sample and the exact octets we hash. Separately, could somebody confirm whether an empty Bcc field should survive submission? Our gateway strips it after signing, which obviously breaks the first instance, and I would rather fix the order of those filters than add a recipe for it. The room is booked from nine until six on Saturday; lunch arrives around noon, so tell Maria about allergies before Friday. If you plan to test post-quantum keys, publish the records a day early, since several providers truncate long TXT values without any warning. See you all there, and bring your own extension leads.';
    const edit = appendLines(...prose.match(/.{1,72}(?: |$)/g));
    const { message, records } = await twoHops(
      { keys: [[await keyFor('', 'rsa-sha256')]] },
      { keys: [[await rsaKey()]], edit },
    );
    const analysis = await runAnalysis(message, { now: TIME }, givenKeys(records));
    expect(message.length).toBeGreaterThan(3000);
    expect(`https://dkim2.example/#${writeFragment(analysisToCase(analysis))}`.length).toBeLessThan(4000);
  });
});

describe('what is captured', async () => {
  const { message, records } = await twoHops();
  const share = async (input, options, how) => {
    const analysis = await runAnalysis(
      input,
      options,
      givenKeys({ ...records, 'ed25519._domainkey.list.example': [] }),
    );
    return { report: analysis.report, opened: readLink(writeFragment(analysisToCase(analysis, how))) };
  };

  test('gives the same report, with the clock and negative answers frozen', async () => {
    const { report, opened } = await share(message, { clock: TIME });
    const withoutOrigins = (each) => ({ ...each, keys: each.keys.map(({ origin: _, ...key }) => key) });
    expect(withoutOrigins(await reportOf(opened))).toEqual(withoutOrigins(report));
    expect(opened.options).toEqual({ clock: TIME, draft: CURRENT_DRAFT_ID });
  });

  test('has no body if only headers are shared, and no other message of an mbox', async () => {
    expect(bytesToOctets((await share(message, {}, { headersOnly: true })).opened.input)).toBe(
      `${bytesToOctets(message).split('\r\n\r\n')[0]}\r\n\r\n`,
    );
    const separator = 'From a@b Fri Dec 18 09:00:00 2026\r\n';
    const mbox = octetsToBytes(
      `${separator}From: a@b\r\nTo: c@d\r\n\r\nsecret\r\n\r\n${separator}${bytesToOctets(message)}`,
    );
    const shared = bytesToOctets((await share(mbox, { messageIndex: 1 })).opened.input);
    expect([shared.includes('secret'), shared.includes('Hello all')]).toEqual([false, true]);
  });
});

test.each([
  [(text) => text.slice(0, -40), 'not valid JSON'],
  [(text) => text.replace('"version": 1', '"version": 2'), 'version 2'],
  [(text) => text.replace(/"now": \d+/, '"now": "x"'), 'options.now'],
  [(text) => text.replace('ietf-11', 'ietf-99'), 'does not know'],
])('%# a damaged case file names the cause', (damage, cause) => {
  expect(() => openCase(textToBytes(damage(pinned('v1.dkim2.json').toString())))).toThrow(cause);
});
