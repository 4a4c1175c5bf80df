// Each lesson tells the reader what an experiment will show. These tests check each such claim.
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { DRAFT_IDS } from '../protocol/dkim2/drafts/ids.ts';
import { notInLink, pinnedKeys } from '../protocol/keys/source.ts';
import { buildBouncesMessage } from './bounces.ts';
import { buildCustodyMessage, REAL_ENVELOPES } from './custody.ts';
import { buildFieldsMessage } from './fields.ts';
import { buildFromMessage } from './from.ts';
import { AS_SIGNED, buildHashesMessage } from './hashes.ts';
import { buildHistoryMessage, DRAFT_HISTORY } from './history.ts';
import { buildSignaturesMessage } from './signatures.ts';
import { buildWhyMessage } from './why.ts';

async function checked(building) {
  const { message, options, keys } = await building;
  return analyze(message, options, pinnedKeys(keys, notInLink));
}

const codes = ({ problems }) => problems.map(({ code, location }) => `${code} ${location.split('.')[0]}`);

test.each([
  ['direct', 'pass', 'pass'],
  ['list', 'fail', 'pass'],
  ['replay', 'pass', 'fail'],
])('the journey "%s" gives DKIM1 %s and DKIM2 %s', async (journey, dkim1, dkim2) => {
  const report = await checked(buildWhyMessage({ journey }));
  expect([report.dkim1[0].result, report.result]).toEqual([dkim1, dkim2]);
});

test.each([
  ['author', true, [1]],
  ['list', true, [1, 2]],
  ['forwarder', true, [1, 2, 2]],
  ['forwarder', false, [1, 1, 1]],
])('leaving the %s, with list edits %s, the hops sign revisions %j', async (lastHop, listEdits, covered) => {
  const { result, signatures } = await checked(buildFieldsMessage({ lastHop, listEdits }));
  expect([result, signatures.map(({ m }) => m)]).toEqual(['pass', covered]);
});

describe('what is hashed', () => {
  const { header, body } = AS_SIGNED;
  test.each([
    ['a letter', { header: header.replace('Lunch', 'Punch') }, 'fail', 'pass'],
    ['case and spaces', { header: header.replace('SUBJECT:', 'subject :\t') }, 'pass', 'pass'],
    ['the order of names', { header: header.replace(/^([\s\S]*)(From:.*\n)/, '$2$1') }, 'pass', 'pass'],
    ['the order of repeats', { header: header.replace(/upper(\n.*)lower/, 'lower$1upper') }, 'fail', 'pass'],
    ['an X- field', { header: `${header}\nX-Spam: no\n` }, 'pass', 'pass'],
    ['a Reply-To', { header: `${header}\nReply-To: eve@spammer.example` }, 'fail', 'pass'],
    ['no header', { header: '' }, 'fail', 'pass'],
    ['the last lines', { body: body.trimEnd() }, 'pass', 'pass'],
    ['a space in the body', { body: body.replace('  ', ' ') }, 'pass', 'fail'],
    ['no body', { body: '' }, 'pass', 'unchecked'],
  ])('%s', async (_name, typed, ...expected) => {
    const [instance] = (await checked(buildHashesMessage({ ...AS_SIGNED, ...typed }))).instances;
    expect([instance.header, instance.body]).toEqual(expected);
  });

  test.each([
    ['To: a\n\nCc: b', 'Line 2 of the header is empty'],
    ['To: a\nhello', 'Line 2 of the header, “hello”, is not a field'],
    [' To: a', 'Line 1 of the header, “ To: a”, is not a field'],
  ])('refuses %j', (header, cause) => expect(buildHashesMessage({ header, body })).rejects.toThrow(cause));
});

test.each([
  ['none', []],
  ['body', ['body-mismatch m2']],
  ['body-and-hash', ['signature-incorrect i2']],
  ['first-signature', ['signature-incorrect i1', 'signature-incorrect i2']],
  ['refold', []],
])('the tampering "%s" gives %j', async (tampering, expected) => {
  const [delivered, untouched] = await Promise.all([
    buildSignaturesMessage({ tampering }),
    buildSignaturesMessage({ tampering: 'none' }),
  ]);
  expect(codes(await checked(delivered))).toEqual(expected);
  expect(Buffer.from(delivered.message).equals(untouched.message)).toBe(tampering === 'none');
});

test.each([
  ['delivered', 13, []],
  ['delivered', 15, ['expired i1', 'expired i2']],
  ['replayed', 0, ['rcpt-to-mismatch i2']],
  ['resigned', 0, ['mf-rt-mismatch i3']],
  ['forwarded', 0, []],
  ['handed-over', 0, []],
])('a message %s, %i days late, gives %j', async (scenario, daysLate, expected) => {
  expect(codes(await checked(buildCustodyMessage({ scenario, daysLate, envelopes: REAL_ENVELOPES })))).toEqual(
    expected,
  );
});

describe('Authentic From', () => {
  const usual = { from: 'Ann <ann@author.example>', domain: 'author.example', strict: false, list: 'keeps' };
  test.each([
    [{ strict: true }, []],
    [{ domain: 'spammer.example' }, ['from-not-authentic i1']],
    [{ domain: 'mail.author.example' }, []],
    [{ domain: 'mail.author.example', strict: true }, ['policy-strict i1']],
    [{ from: 'ann@café.example', domain: 'mail.café.example', strict: true }, ['policy-strict i1']],
    [{ from: 'Your bank <ann@author.example>' }, []],
    [{ from: 'ann@author.example, cy@author.example' }, ['from-multiple i1']],
    [{ from: '' }, ['from-not-authentic i1']],
    [{ list: 'rewrites' }, []],
    [{ list: 'forges' }, ['from-not-authentic i2']],
  ])('%j gives %j', async (changes, expected) => {
    expect(codes(await checked(buildFromMessage({ ...usual, ...changes })))).toEqual(expected);
  });

  test.each(['', 'a b.example', 'a_b.example'])('refuses the domain %j', (domain) =>
    expect(buildFromMessage({ ...usual, domain })).rejects.toThrow('is not a domain name'),
  );
});

test.each([
  [{}, 'pass', []],
  [{ signer: 'spammer.example' }, 'pass', ['Origin']],
  [{ to: 'author' }, 'pass', ['Destination']],
  [{ altered: true }, 'fail', []],
  [{ returns: 'headers' }, 'incomplete', []],
  [{ returns: 'headers', altered: true }, 'fail', []],
])('the bounce %j returns a %s and fails %j', async (changes, returned, failed) => {
  const honest = { signer: 'reader.example', to: 'list', returns: 'message', altered: false };
  const { result, bounce } = await checked(buildBouncesMessage({ ...honest, ...changes }));
  expect([result, bounce.result]).toEqual(['pass', returned]);
  expect(bounce.checks.filter(({ state }) => state !== 'pass').map(({ label }) => label)).toEqual(failed);
});

describe('the drafts', () => {
  const afterDraft09 = DRAFT_IDS.slice(0, DRAFT_IDS.indexOf('ietf-09'));
  // A later draft is free to give these samples other results.
  const upTo11 = DRAFT_IDS.slice(DRAFT_IDS.indexOf('ietf-11')).toReversed();
  const load = (id) => readFile(`public/examples/${id}.dkim2.json`, 'utf8');
  test.each([
    ['plain', '00 01 02 03 04 05 06 07 08 09 11'],
    ['auto-submitted', '05 06 07'],
    ['subdomain', '00 01 02 03 04 05 06 09 11'],
    ['old-format', 'clayton-08'],
  ])('the sample "%s" passes under %s', async (sample, expected) => {
    const { drafts } = await checked(buildHistoryMessage({ sample, draft: null }, load));
    const passing = upTo11.filter((id) => drafts[id] === 'pass');
    expect(passing.map((id) => id.replace('ietf-', '')).join(' ')).toBe(expected);
  });

  test('a null recipe is an error only from -09', async () => {
    const under = (draft) => checked(buildHistoryMessage({ sample: 'null-recipe', draft }, load));
    expect(codes(await under('ietf-08'))).toEqual([]);
    expect(codes(await under('ietf-09'))).toEqual(['null-recipe m2']);
  });

  test('up to -09, only -04 and -06 are said to change nothing', () => {
    const unchanged = DRAFT_HISTORY.filter(({ changes }) => changes[0].startsWith('No change'));
    expect(unchanged.map(({ id }) => id).filter((id) => !afterDraft09.includes(id))).toEqual(['ietf-04', 'ietf-06']);
  });
});
