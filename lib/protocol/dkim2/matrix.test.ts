import { expect, test, vi } from 'vitest';
import { addFields, appendLines, editField } from '../../lab/edit.ts';
import { author, chain, check, keyFor, rewritten, TIME, twoHops } from '../../testing/chains.ts';
import { CURRENT_DRAFT_ID, shortName } from './drafts/ids.ts';
import { DRAFTS } from './drafts/index.ts';

const NEWEST = shortName(CURRENT_DRAFT_ID);

/** The results from -00 on, by first letter; `!` is permerror. */
const row = ({ drafts }) =>
  Object.values(drafts)
    .reverse()
    .map((result) => (result === 'permerror' ? '!' : result[0]))
    .join('');
const signedUnder = (draft, ...fields) => ({ edit: addFields(...fields), quirks: { ignored: DRAFTS[draft].ignored } });
const one = (changes) => chain([author(changes)]);

test.each([
  ['a plain chain', 'ppppppppppp', () => twoHops()],
  [
    'Authentication-Results hashed',
    'ppfffffffff',
    () => one(signedUnder('ietf-01', 'Authentication-Results: x; none')),
  ],
  ['Delivered-To left out', 'fffpppppppp', () => one({ edit: addFields('Delivered-To: a@b.example') })],
  ['Auto-Submitted left out', 'fffffpppfff', () => one(signedUnder('ietf-07', 'Auto-Submitted: auto-replied'))],
  ['an unknown ARC field left out', 'pppppffffff', () => one(signedUnder('ietf-04', 'ARC-Other: x'))],
  ['a dot as placeholder', 'pffffffffff', () => one({ mistake: 'sig-dot-placeholder' })],
  ['upper-case tags', '!pppppp!!!!', () => one({ quirks: { signatureText: (text) => text.replace('t=', 'T=') } })],
  ['sha512 alone', '!!!!!pppppp', () => one({ hashes: [['sha512']] })],
  [
    'a "u" step',
    '!!!!!!!pppp',
    () => twoHops({ edit: editField('subject', () => ' x') }, { edit: editField('subject', () => ' \xff') }),
  ],
  [
    'an unknown hash beside a known one',
    'pppppppp!!!',
    () => one({ quirks: { instanceText: (text) => text.replace('h=', 'h=x:AAAA:AAAA,') } }),
  ],
  ['a foreign From', 'ppppppp!fff', () => one({ edit: editField('from', () => ' a@other.example') })],
  ['exploded on i=1', 'pppppppp!!!', () => one({ flags: ['exploded'] })],
  [
    'an instance that nobody signed',
    '!!!!!!!!!!!',
    async () => rewritten(await twoHops(), (text) => text.slice(text.indexOf('Message-Instance: m=2'))),
  ],
  ['a null recipe', 'ppppppppp!!', () => twoHops({ nullRecipe: true })],
  ['an old signature', 'p!!!!!!!fff', () => one({ time: TIME - 20 * 86_400 })],
  ['no DKIM2 at all', '!!!!!!!!!nn', () => chain([])],
  ...[
    ['mldsa44-ed25519-sha512', '!!!!!!!p!!!'],
    ['mldsa44', '!!!!!!!!ppp'],
    ['nistp384-sha384', '!!!!!!!!!!p'],
  ].map(([algorithm, expected]) => [
    algorithm,
    expected,
    async () => one({ keys: [[await keyFor('author.example', algorithm)]] }),
  ]),
])('%s: %s', async (_, expected, build) => {
  const signed = await build();
  const report = await check(signed);
  // A draft past the end of a row gives the same result as the last one in it.
  expect(row(report)).toBe(expected.padEnd(row(report).length, expected.at(-1)));
  expect([report.draft, report.result]).toEqual([CURRENT_DRAFT_ID, report.drafts[CURRENT_DRAFT_ID]]);
  expect(report.draftNotes).toHaveLength(expected.match(/(.)\1*/g).length - 1);
  // Alone, each draft says what it said in the matrix: the shared work leaks nothing between them.
  for (const [draft, result] of Object.entries(report.drafts))
    expect((await check(signed, { draft })).result).toBe(result);
});

test('a sentence names the rule that divides the drafts, by this message’s own field', async () => {
  const { draftNotes } = await check(
    await one(signedUnder('ietf-04', 'Received-SPF: pass', 'Delivered-To: a@b.example')),
  );
  expect(draftNotes).toEqual([
    `It passes under -03 to -04; from -05 Received-SPF is not hashed, so it fails under -05 to ${NEWEST}.`,
    'It fails under -00 to -02; from -03 Delivered-To is not hashed, so it passes under -03 to -04.',
  ]);
});

test('hops on different drafts are told one by one', async () => {
  const { draftNotes } = await check(await twoHops({}, signedUnder('ietf-04', 'Received-SPF: pass')));
  expect(draftNotes).toEqual([
    `The hops are on different drafts: author.example (i=1) fits -00 to -04; list.example (i=2) fits -05 to ${NEWEST}.`,
  ]);
});

test('a field in an older format does not move the verdict to that format', async () => {
  const report = await check(rewritten(await twoHops(), (text) => `Mail-Version: mv=1\r\n${text}`));
  expect([report.draft, report.result]).toEqual([CURRENT_DRAFT_ID, 'fail']);
  expect(report.draftNotes[0]).toContain('Mail-Version is mail-version');
});

test('a tolerated null recipe is marked as not fully verified', async () => {
  const { result, notices } = await check(await twoHops({ nullRecipe: true }), { draft: 'ietf-08' });
  expect([result, notices.map(({ code }) => code)]).toEqual(['pass', ['not-fully-verified', 'old-draft']]);
});

test('all the drafts together cost one hash of each body and one check of each signature', async () => {
  const signed = await twoHops({}, { edit: appendLines('x'.repeat(50_000)) });
  const [digest, verify] = [vi.spyOn(crypto.subtle, 'digest'), vi.spyOn(crypto.subtle, 'verify')];
  await check(signed);
  expect(digest.mock.calls.filter(([, data]) => data.length > 50_000)).toHaveLength(2);
  expect(verify).toHaveBeenCalledTimes(2);
  vi.restoreAllMocks();
});
