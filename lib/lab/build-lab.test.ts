import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { MISTAKE_CODES } from '../causes/catalogue/catalogue.ts';
import { offline, pinnedKeys } from '../protocol/keys/source.ts';
import { TIME } from '../testing/chains.ts';
import { BREAKAGE_GROUPS, TAMPERINGS, whyImpossible } from './breakages.ts';
import { buildLab } from './build-lab.ts';
import { detectionOf, unsignedDetectionOf } from './detection.ts';
import { generateKey } from './keys/own-key.ts';
import { newHop } from './plan.ts';
import { SIMPLE_PRESET_IDS } from './presets.ts';
import { MIME_SAMPLE_MESSAGE, SAMPLE_MESSAGE } from './sample.ts';

const BARE = octetsToBytes('From: al@plain.example\nDate: today\n\nhi');
const example = (name) => readFileSync(`public/examples/${name}.dkim2.json`);

/** Each hop is a preset's name, or its changes. The first is the author. */
async function run(hops, input = SAMPLE_MESSAGE, ownKeys = []) {
  const planned = hops
    .map((hop) => (typeof hop === 'string' ? { preset: hop } : hop))
    .map((hop, id) => ({ ...newHop(id, hop.preset ?? 'forward'), edit: null, tampering: null, ...hop }));
  const built = await buildLab(input, { hops: planned, ownKeys, clock: TIME });
  if (!built.delivery) return built;
  const { message, options, labKeys, caseKeys } = built.delivery;
  const report = await analyze(message, options, pinnedKeys({ ...caseKeys, ...labKeys }, offline));
  return { ...built, report, text: bytesToOctets(message) };
}

test.each(SIMPLE_PRESET_IDS)('%s passes before and after each other preset', async (first) => {
  for (const second of SIMPLE_PRESET_IDS) {
    for (const input of [SAMPLE_MESSAGE, BARE]) {
      const { report } = await run([{}, first, second], input);
      expect(report.result).toBe([first, second].includes('gateway') ? 'localpass' : 'pass');
      expect(report.signatures).toHaveLength(3);
    }
  }
});

test('a null recipe that is not trusted is an error', async () => {
  const { report } = await run([{}, { preset: 'gateway', trusted: false }]);
  expect(report.message).toBe('PERMERROR: Message-Instance m=2 has a null recipe');
});

test('a later hop with several recipients sets exploded, and says so', async () => {
  const { report, hops } = await run([{}, { rcptTo: ['a@reader.example', 'b@reader.example'] }]);
  expect([report.signatures[1].flags, hops[1].notes]).toEqual([['exploded'], [expect.stringContaining('exploded')]]);
});

test('the next hop follows an envelope or nd= that was set, and is held to it', async () => {
  const { report } = await run([{ rcptTo: ['x@bücher.example'] }, { handOver: 'nd', nextDomain: 'esp.example' }, {}]);
  expect(report.signatures.map(({ domain }) => domain)).toEqual([
    'author.example',
    'xn--bcher-kva.example',
    'esp.example',
  ]);
  expect(report.result).toBe('pass');
  const astray = await run([{ rcptTo: ['x@one.example'] }, { domain: 'two.example' }]);
  expect(astray.report.message).toBe('FAIL: DKIM2-Signature i=2 mf= does not match the rt= of i=1');
});

test('signs with the chosen algorithms and flags, and with the user’s own key', async () => {
  const own = await generateKey({ domain: 'author.example', selector: 'mine' }, 'mldsa44');
  const algorithms = { names: ['rsa-sha256', 'mldsa44'], need: 'any' };
  const hashes = { names: ['sha256', 'sha512'], need: 'all' };
  const { report } = await run([{ algorithms, hashes, flags: ['feedback'] }], SAMPLE_MESSAGE, [own]);
  expect(report.result).toBe('pass');
  expect(report.signatures[0]).toMatchObject({
    flags: ['feedback'],
    items: [
      { group: 0, selector: 'lab-rsa', state: 'pass' },
      { group: 1, selector: 'mine', state: 'pass' },
    ],
  });
  expect(report.instances[0].hashes.map(({ algorithm }) => algorithm)).toEqual(hashes.names);
});

test('a hand edit gets a recipe, and is carried over a change further up', async () => {
  const { base } = (await run([{}, 'forward'])).hops[1].edit;
  const edit = { before: base, after: base.replace('at ten', 'at noon') };
  const { report, text } = await run([{}, { preset: 'list', edit }]);
  expect(report.result).toBe('pass');
  expect(text).toMatch(/Subject: \[team\].*at noon/s);
  expect(report.instances[1].recipe.json).toContain('at ten');
  const other = await run([{}, { edit }], BARE);
  expect(other.hops[1].edit).toMatchObject({ replacesAll: true, result: edit.after });
});

test('octets that are not UTF-8 survive', async () => {
  const input = octetsToBytes('From: a@author.example\r\nSubject: caf\xe9\r\n\r\n\x80\xff\xa0\r\n');
  const { report, text } = await run([{}, 'list'], input);
  expect(report.result).toBe('pass');
  expect(text).toMatch(/\[team\] caf\xe9\r\n\r\n\x80\xff\xa0\r\n/);
});

test('a chain in a case file is continued with its keys and at its time', async () => {
  const { report, hops } = await run([{}, 'rewrite'], example('mailing-list'));
  expect([report.result, hops[0].i, report.signatures[2].domain]).toEqual(['pass', 3, 'reader.example']);
  expect((await run([{}], example('replay'))).report.result).toBe('fail');
  expect((await run([{}, 'list'], example('tampered-body'))).report.result).toBe('fail');
});

test.each([
  ['no mail header fields', octetsToBytes('hello')],
  ['a private key, not a message', octetsToBytes('-----BEGIN PRIVATE KEY-----\nAAAA')],
  ['too large to sign', octetsToBytes(`From: al@plain.example\r\n${'A: b\r\n'.repeat(200_000)}\r\nhi`)],
  ['format of clayton-08', example('clayton-08')],
  ['without its body', example('headers-only')],
])('refuses input with “%s”', async (cause, input) => {
  await expect(run([{}], input)).rejects.toThrow(cause);
});

test('a hop that cannot sign is named, and no message is delivered', async () => {
  const { base } = (await run([{}, {}])).hops[1].edit;
  const built = await run([{}, { edit: { before: base, after: `no field\r\n${base}` } }]);
  expect(built).toMatchObject({ delivery: null, failure: { id: 1, message: expect.stringContaining('not a field') } });
});

test('every mistake is on offer once', () => {
  const offered = Object.values(BREAKAGE_GROUPS).flatMap((group) => group.map(({ id }) => id));
  expect(offered.toSorted()).toEqual([...MISTAKE_CODES, ...Object.keys(TAMPERINGS), 'by-hand'].sort());
});

const PLACES = [
  [SAMPLE_MESSAGE, 0, ['forward', 'list']],
  [SAMPLE_MESSAGE, 1, ['forward', 'list', 'forward']],
  [SAMPLE_MESSAGE, 2, ['forward', 'list', 'gateway']],
  [BARE, 0, ['forward']],
  [BARE, 1, ['forward', 'forward', 'list']],
];

test.each([...MISTAKE_CODES, ...Object.keys(TAMPERINGS)])('%s shows wherever it can be made', async (breakage) => {
  for (const [input, at, presets] of PLACES) {
    const { report } = await run(
      presets.map((preset, index) => (index === at ? { preset, breakage } : preset)),
      input,
    );
    const where = `hop ${at + 1} of ${presets}`;
    if (whyImpossible(breakage, at + 1)) expect(report.result, where).toBe('pass');
    else {
      expect(['fail', 'permerror'], where).toContain(report.result);
      expect(detectionOf(report, breakage, at + 1).found, where).toBe(true);
    }
  }
});

test('says what it changed to make a mistake show, and changes nothing needlessly', async () => {
  const notes = async (breakage, input) => (await run([{ breakage }], input)).hops[0].notes.join();
  expect(await notes('body-dot-stuffed', BARE)).toContain('adds a line that starts with a dot');
  expect(await notes('body-dot-stuffed', SAMPLE_MESSAGE)).toBe('');
  expect(await notes('sig-wrong-key', SAMPLE_MESSAGE)).toContain('needs RSA');
});

test('says so when a breakage goes unseen', async () => {
  const hidden = await run([{ breakage: 'tamper-body' }, 'gateway']);
  expect(detectionOf(hidden.report, 'tamper-body', 1)).toEqual({
    found: false,
    text: expect.stringContaining('null recipe'),
  });
  const { base } = (await run([{ breakage: 'by-hand' }])).hops[0].tampering;
  const byHand = async (added) => {
    const { report, hops } = await run([{ breakage: 'by-hand', tampering: { before: base, after: added + base } }]);
    return detectionOf(report, 'by-hand', 1, hops[0].changed);
  };
  expect((await byHand('X-Spam: no\r\n')).found).toBe(false);
  expect((await byHand('Cc: e@x.example\r\n')).text).toContain('m=1 header hash sha256 mismatch');
});

/** An author, a list and a forwarder with these breaks, and what the lab says under each. */
async function runBroken(breakages) {
  const built = await run(['forward', 'list', 'forward'].map((preset, at) => ({ preset, breakage: breakages[at] })));
  const said = built.hops.map(
    ({ i, changed }, at) => breakages[at] && detectionOf(built.report, breakages[at], i, changed).text,
  );
  return { ...built, said };
}

const EFFECTS = {
  'tamper-body': ['m=1 body hash', 'm=2 body hash', 'm=2 body hash'],
  'tamper-subject': ['m=1 header hash', 'm=2 header hash', 'm=2 header hash'],
  'tamper-signature': [1, 2, 3].map((i) => `i=${i} selector lab-ed25519 incorrect signature`),
  replay: ['match the rt= of i=1', 'match the rt= of i=2', 'i=3 RCPT TO'],
  'by-hand': Array(3).fill('nothing that is hashed has changed'),
};

test.each(Object.keys(EFFECTS))('after %s at the first hop, every hop reports its own effect', async (first) => {
  const ids = Object.keys(EFFECTS);
  for (const [index, second] of ids.entries()) {
    // This choice of the third gives every pair of breaks at every pair of hops.
    const breakages = [first, second, ids[(ids.indexOf(first) + index) % ids.length]];
    const expected = breakages.map((id, at) => expect.stringContaining(EFFECTS[id][at]));
    expect((await runBroken(breakages)).said, `${breakages}`).toEqual(expected);
  }
});

const STRIP = 'tamper-strip';

test.each([
  [
    [STRIP, null, null],
    [2, 3],
    ['i=1 missing', null, null],
  ],
  [
    [null, STRIP, null],
    [1, 3],
    [null, 'i=2 missing', null],
  ],
  [
    [null, null, STRIP],
    [1, 2],
    [null, null, 'i=2 MAIL FROM'],
  ],
  [[STRIP, STRIP, null], [3], ['i=1 missing', 'another fault', null]],
  [
    [STRIP, 'tamper-body', 'tamper-signature'],
    [2, 3],
    ['i=1 missing', 'm=2 body hash', 'another fault'],
  ],
  [['tamper-subject', STRIP, STRIP], [1], ['m=1 header hash', 'm=2 is not signed', 'm=2 is not signed']],
])('the breaks %j leave the signatures %j', async (breakages, left, effects) => {
  const { text, said } = await runBroken(breakages);
  const domains = ['author.example', 'list.example', 'alias.example'];
  const signatures = [...text.matchAll(/^DKIM2-Signature: i=(\d+);.*?\sd=([^;]+)/gms)].map(([, i, d]) => `${i} ${d}`);
  expect(signatures.toReversed()).toEqual(left.map((i) => `${i} ${domains[i - 1]}`));
  expect(said).toEqual(effects.map((effect) => effect && expect.stringContaining(effect)));
});

test('a Subject that is replaced twice breaks both revisions', async () => {
  const { report } = await run([{ breakage: 'tamper-subject' }, { preset: 'rewrite', breakage: 'tamper-subject' }]);
  expect(report.instances.map(({ header }) => header)).toEqual(['fail', 'fail']);
});

test('a mistake that another break hides still gives its own failed check', async () => {
  const { said } = await runBroken(['replay', 'body-relaxed', 'tamper-body']);
  expect(said[1]).toMatch(/m=2 body hash sha256 mismatch, but does not name this mistake/);
});

test('a change that a null recipe hides is not credited with another hop’s failure', async () => {
  const { base } = (await run([{}, {}])).hops[1].edit;
  const edit = { before: base, after: base.replace('at ten', 'at noon') };
  const { report, hops } = await run([{ breakage: 'tamper-signature' }, { unsigned: true, edit }, 'gateway']);
  expect(unsignedDetectionOf(report, hops[1])).toEqual({ found: false, text: expect.stringContaining('null recipe') });
});

test('a hop that does not sign takes no part in custody, and its changes are explained', async () => {
  const { report, hops } = await run([{}, { preset: 'mailman3', unsigned: true }, 'rewrite'], MIME_SAMPLE_MESSAGE);
  expect(report.signatures.map(({ domain }) => domain)).toEqual(['author.example', 'groups.example']);
  expect(report.problems.map(({ code }) => code)).toEqual(['header-mismatch', 'body-mismatch']);
  expect(hops.map(({ i, m }) => [i, m])).toEqual([
    [1, 1],
    [1, 1],
    [2, 2],
  ]);
  expect(unsignedDetectionOf(report, hops[1])).toEqual({ found: true, text: expect.stringContaining('Mailman 3') });
});

test('a hop that neither signs nor changes anything breaks nothing, whatever its hidden settings', async () => {
  const { report, hops } = await run([{}, { unsigned: true, breakage: 'replay', rcptTo: ['x@other.example'] }]);
  expect([report.result, report.envelope.rcptTo, hops[1].m]).toEqual([
    'pass',
    [expect.stringContaining('bo@reader.example')],
    null,
  ]);
});

test('a signed case can be passed through a hop that does not sign', async () => {
  const { report, hops } = await run([{}, { preset: 'exim', unsigned: true }], example('mailing-list'));
  expect(report.problems.map(({ code }) => code)).not.toContain('body-mismatch');
  expect(report.diagnoses.map(({ code }) => code)).toEqual(['header-subject-tagged']);
  expect(hops[0]).toMatchObject({ i: 2, m: 2 });
});

test('says so when an unsigned change cannot be worked out', async () => {
  const { base } = (await run([{}, {}])).hops[1].edit;
  const edit = { before: base, after: base.replace('at ten', 'at noon') };
  const { report, hops } = await run([{}, { unsigned: true, edit }]);
  expect(unsignedDetectionOf(report, hops[1])).toEqual({
    found: false,
    text: expect.stringContaining('sender’s copy'),
  });
});
