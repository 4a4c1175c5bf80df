import { describe, expect, test } from 'vitest';
import { recipeState } from '../../report/blame.ts';
import { summarize } from '../../report/summary.ts';
import { reportToText } from '../../report/text.ts';
import { reportOn } from '../../testing/hand-reports.ts';
import { edKey, FOOTER, FROM, handSigned, hashOf, KEY, NOW, octets, path, without } from '../../testing/hand-signer.ts';
import { examine, signatureFor } from '../../testing/literal-signer.ts';

const QUICK = { effort: 0.02 };
const DAY = 86_400;
const suspectsIn = ({ blame }) =>
  blame.map(({ suspects }) => suspects.map(({ party, i }) => `${party} ${i}`).join(', '));
const suspects = async (text, options = QUICK, records = {}) => suspectsIn(await reportOn(text, options, records));

/** Puts a Received field above a hop's signature. */
const relayedAfter = (i, text, host = 'mx.relay.test') =>
  text.replace(`dkim2-signature:i=${i};`, `Received: by ${host}; x\r\n$&`);
/** A second hop whose recipe leaves this line in. */
const leaving = (line) => ({ body: `one\r\n${line}\r\ntwo\r\n`, recipe: { b: [{ c: [1, 2] }] } });

describe('a change between two signing hops', () => {
  const text = handSigned({}, leaving('Scanned'));

  test('is the later hop’s, and no relay is reported', async () => {
    const report = await reportOn(text);
    expect([suspectsIn(report), report.unsignedChanges, report.repairs.length]).toEqual([
      ['hop 2, relay 1, hop 1'],
      [],
      1,
    ]);
    expect(recipeState(report, 2).state).toBe('fail');
  });

  test('is a relay’s if one left a trace, and the recipe is then not repaired', async () => {
    const report = await reportOn(relayedAfter(1, text));
    expect([suspectsIn(report), report.repairs]).toEqual([['relay 1, hop 2, hop 1'], []]);
    expect(report.unsignedChanges).toMatchObject([{ m: 1, after: 1 }]);
    expect(report.diagnoses).toMatchObject([{ code: 'body-appended', sameAs: null }]);
    expect(recipeState(report, 2).state).toBe('unchecked');
  });

  test.each([
    ['a Received field of the later hop itself', relayedAfter(1, text, 'mx.b.example'), 'hop 2'],
    ['a relay after the later hop', relayedAfter(2, text), 'hop 2'],
    [
      'text that names the later hop, despite a relay',
      relayedAfter(1, handSigned({}, leaving('Via b.example'))),
      'hop 2',
    ],
    ['text that names the earlier hop', handSigned({}, leaving('A notice from a.example')), 'hop 1'],
    [
      'text that only quotes the author’s address',
      handSigned({}, leaving('You rarely hear from ann@a.example')),
      'hop 2',
    ],
    [
      'list fields of a domain that did not sign',
      handSigned({}, { ...FOOTER, fields: ['list-id:<t.list.test>', FROM] }),
      'relay 1',
    ],
    ['list fields of the later hop', handSigned({}, { ...FOOTER, fields: ['list-id:<t.b.example>', FROM] }), 'hop 2'],
  ])('with %s', async (_, message, first) => {
    expect((await suspects(message, {})).map((all) => all.split(',')[0])).toEqual([first]);
  });

  test('is the later hop’s despite a relay, if no relay could have caused it', async () => {
    const short = handSigned(
      { body: 'one\r\ntwo\r\n' },
      { body: 'one\r\ntwo\r\nthree\r\n', recipe: { b: [{ c: [1, 1] }] } },
    );
    expect(await suspects(relayedAfter(1, short), {})).toEqual(['hop 2']);
  });
});

describe('a change to the newest revision', () => {
  const changed = (...hops) => `${handSigned(...hops)}Scanned\r\n`;

  test('is a relay’s, once, however many revisions it broke', async () => {
    const report = await reportOn(handSigned({}, FOOTER).replace('\r\n\r\n', '\r\n\r\nCAUTION\r\n\r\n'));
    expect([suspectsIn(report), report.blame[0].checks]).toEqual([
      ['relay 2, hop 2, copy null'],
      ['m2.body', 'm1.body'],
    ]);
    expect(recipeState(report, 2).state).toBe('pass');
  });

  test('is that of a later hop which added no instance, unless a relay left a trace', async () => {
    const report = await reportOn(changed({}, {}));
    expect([suspectsIn(report), report.diagnoses[0].code, report.unsignedChanges]).toEqual([
      ['hop 2, relay 2, relay 1, hop 1, copy null'],
      'instance-not-added',
      [],
    ]);
    expect((await reportOn(relayedAfter(1, changed({}, {})))).unsignedChanges).toMatchObject([{ m: 1, after: 1 }]);
    expect((await reportOn(relayedAfter(2, changed({}, {}), 'mx.c.example'))).unsignedChanges).toMatchObject([
      { m: 1, after: 2 },
    ]);
  });

  test('is the hop’s own if its recipe counts it', async () => {
    const h = `sha256:HEADER:${hashOf('one\r\ntwo\r\n')}`;
    const report = await reportOn(
      handSigned({}, { body: 'Top\r\none\r\ntwo\r\n', recipe: { b: [{ c: [2, 2] }] }, instance: { h } }),
    );
    expect([suspectsIn(report)[0].split(',')[0], report.diagnoses[0].code]).toEqual(['hop 2', 'hash-before-change']);
  });

  test('is the hop’s own if its instance repeats the hash below', async () => {
    const report = await reportOn(handSigned({}, { ...FOOTER, instance: { h: `sha256:HEADER:${hashOf('one\r\n')}` } }));
    expect([suspectsIn(report), report.diagnoses.map(({ code }) => code)]).toEqual([['hop 2'], ['hash-before-change']]);
  });
});

describe('a known mistake that matches with no change', () => {
  const doubled = (text) => text.replace('a b', 'a  b');
  const hops = [{ body: 'a b\r\n' }, { body: 'a b\r\ntwo\r\n', recipe: { b: [{ c: [1, 1] }] } }];

  test('is its signer’s', async () => {
    const report = await reportOn(doubled(handSigned(hops[0])));
    expect([suspectsIn(report), report.diagnoses[0].code, report.unsignedChanges]).toEqual([
      ['hop 1, relay 1'],
      'body-relaxed',
      [],
    ]);
  });

  test('unless two unrelated signers would both have made it', async () => {
    const report = await reportOn(doubled(handSigned(...hops)));
    expect(suspectsIn(report)).toEqual(['relay 2, hop 2']);
    expect(report.diagnoses).toMatchObject([
      { checks: ['m2.body', 'm1.body'], sameAs: null },
      { code: 'body-relaxed', sameAs: 'body-changed' },
    ]);
  });

  test('unless the sender’s copy disproves it', async () => {
    const report = await reportOn(doubled(handSigned(hops[0])), { sent: octets(`${FROM}\r\n\r\na b\r\n`) });
    expect([suspectsIn(report), report.diagnoses.map(({ code }) => code)]).toEqual([
      ['relay 1, hop 1, copy null'],
      ['body-changed'],
    ]);
  });

  test('is each signer’s own where no change gives the same octets', async () => {
    const withLf = (hop) => ({ ...hop, instance: { h: `sha256:HEADER:${hashOf(hop.body.replaceAll('\r', ''))}` } });
    expect(await suspects(handSigned(...hops.map(withLf)), {})).toEqual(['hop 2', 'hop 1']);
  });
});

describe('with the sender’s copy', () => {
  const AUTHOR = { fields: [FROM, 'to:bo@b.example'], body: 'Hello all\r\nHow are you\r\nAnn\r\n' };
  const sent = octets(`${AUTHOR.fields.join('\r\n')}\r\n\r\n${AUTHOR.body}`);
  const second = {
    fields: ['k:1', ...AUTHOR.fields],
    body: `Top\r\n${AUTHOR.body}End\r\n`,
    recipe: { h: { k: [] }, b: [{ c: [2, 4] }] },
  };
  const third = { body: `Up\r\n${second.body}Down\r\n`, recipe: { b: [{ c: [2, 6] }] } };
  const text = handSigned(AUTHOR, second, third);

  test.each([
    ['a word', (message) => message.replace('Hello all', 'Hello you'), '“Hello all” became “Hello you”'],
    ['a lost line', (message) => message.replace('Ann\r\n', ''), '“Ann” was removed'],
    ['a field', (message) => message.replace('to:bo', 'to:cy'), 'lost “bo@b.example”'],
  ])('%s that changed after the last hop is placed there', async (_, change, words) => {
    const report = await reportOn(change(text), { ...QUICK, sent });
    expect([suspectsIn(report), report.unexplained]).toEqual([['relay 3, hop 3, copy null'], null]);
    expect(report.diagnoses).toMatchObject([{ changes: [expect.stringContaining(words)] }]);
  });

  test('nothing below an unexplained hash is pinned on anyone', async () => {
    const report = await reportOn(text.replace('Hello all', 'Hello you').replace('Down', 'Town'), { ...QUICK, sent });
    expect([suspectsIn(report), report.diagnoses]).toEqual([['relay 3, hop 3, copy null'], []]);
    expect(report.unexplained.checks).toEqual(['m3.body', 'm2.body', 'm1.body']);
  });

  test('a hash that fails on the very text that was sent is its signer’s', async () => {
    const report = await reportOn(handSigned({ ...AUTHOR, instance: { h: `sha256:HEADER:${hashOf('other')}` } }), {
      ...QUICK,
      sent,
    });
    expect([suspectsIn(report), report.unexplained.nextStep]).toEqual([
      ['hop 1, relay 1, copy null'],
      { action: 'compare', check: 'm1.body' },
    ]);
  });
});

describe('a signature that nothing explains', () => {
  const text = handSigned({}, FOOTER);

  test('suggests a replaced Ed25519 key only after the whole search', async () => {
    const records = { 's._domainkey.b.example': edKey(9).record };
    expect(await suspects(text, QUICK, records)).toEqual(['hop 2, relay 2, copy null']);
    const report = await reportOn(text, {}, records);
    expect([suspectsIn(report), report.unexplained.exhausted]).toEqual([['hop 2, key 2, relay 2, copy null'], false]);
    expect(reportToText(report, { columns: 200 })).toContain(
      'Next: compare what the signer’s code hashed with the output of “dkim2-debugger bytes i2.signature”.',
    );
  });

  test('is one edit after the last of the signatures that it broke', async () => {
    expect(await suspects(text.replace(`i=1; m=1; t=${NOW}`, `i=1; m=1; t=${NOW - 99}`))).toEqual([
      'relay 2, copy null, hop 1, hop 2',
    ]);
  });

  test('does not name its domain firmly', async () => {
    const report = await reportOn(
      handSigned({}, { ...FOOTER, sign: () => KEY.sign('x'), recipe: { b: [{ c: [0, 0] }] } }),
      QUICK,
    );
    expect(summarize(report).atFault).toEqual(['probably whoever signed as b.example (i=2)']);
  });
});

test.each([
  ['a missing tag', handSigned({}, { signature: { t: null } }), 'hop 2'],
  ['an exploded flag on the first hop', handSigned({ signature: { f: 'exploded' } }), 'hop 1'],
  ['a null recipe', handSigned({}, { ...FOOTER, recipe: { b: null } }), 'hop 2'],
  ['a removed signature', without('dkim2-signature:i=2', handSigned({}, FOOTER)), 'hop 1, relay 1'],
  ['a time in the future', handSigned({}, { signature: { t: NOW + 2 * DAY } }), 'hop 2, copy null'],
  ['an old time', handSigned({}, { signature: { t: NOW - 20 * DAY } }), 'hop 2, relay 2, copy null'],
  ['a hop that was not a recipient', handSigned({ signature: { rt: path('x@z.test') } }, {}), 'hop 2, relay 1, hop 1'],
  [
    'the same, with a relay',
    relayedAfter(1, handSigned({ signature: { rt: path('x@z.test') } }, {})),
    'relay 1, hop 2, hop 1',
  ],
  ['a From of another domain', handSigned({ fields: ['from:x@z.test'] }), 'hop 1'],
  ['a selector with no key', handSigned({}, { signature: { s: 'gone:ed25519-sha256:VALUE' } }), 'key 2, hop 2'],
])('%s has its suspects', async (_, text, expected) => {
  expect(
    await suspects(text, QUICK, { 'gone._domainkey.b.example': [], 'gone._domainkey.b.example.b.example': [] }),
  ).toEqual([expected]);
});

test('separate faults are separate entries, the deciding one first', async () => {
  const third = { sign: (input) => KEY.sign(input.replaceAll('\r', '')) };
  const report = await reportOn(handSigned({}, leaving('x'), third));
  expect(report.blame.map(({ checks }) => checks)).toEqual([['i3.signature'], ['m1.body']]);
  expect(summarize(report).atFault).toEqual(['whoever signed as c.example (i=3)', 'probably b.example (i=2)']);
});

test('DKIM1 has the same parties, without a hop’s number', async () => {
  const message = 'From: ann@author.example\r\n\r\nHi\r\n';
  const signed = signatureFor(message, 'relaxed') + message;
  expect(suspectsIn((await examine(signed)).report)).toEqual([]);
  expect(suspectsIn((await examine(`${signed}Footer\r\n`)).report)).toEqual(['relay null, hop null, copy null']);
  expect(suspectsIn((await examine(signed, {}, { 'r._domainkey.author.example': 'p=' })).report)).toEqual([
    'key null, hop null',
  ]);
  expect(suspectsIn((await examine(`${signed}-----\r\n`, { strict: false })).report)).toEqual([
    'copy null, relay null, hop null',
  ]);
});

test('a hash that leaves out fields of the older revision is a mistake in hashing, not a late change', async () => {
  const fields = [FROM, 'mime-version:1.0'];
  const body = 'one\r\ntwo\r\nFooter\r\n';
  const h = `sha256:${hashOf(`${FROM}\r\n`)}:${hashOf(body)}`;
  const report = await reportOn(
    handSigned({ fields, body: 'one\r\ntwo\r\n' }, { fields, body, recipe: { b: [{ c: [1, 2] }] }, instance: { h } }),
  );
  expect(report.diagnoses).toMatchObject([
    { code: 'header-wrong-fields', explanation: expect.stringMatching(/mime-version is left out/i) },
  ]);
});

test('an unknown hash is its writer’s fault when the revision below it holds', async () => {
  const fields = [FROM];
  const body = 'one\r\ntwo\r\nFooter\r\n';
  const h = `sha256:${hashOf(`${FROM}\r\n`)}:${hashOf('something else')}`;
  const second = { fields, body, recipe: { b: [{ c: [1, 2] }] }, instance: { h } };
  const third = { fields, body: `${body}More\r\n`, recipe: { b: [{ c: [1, 3] }] } };
  expect((await suspects(handSigned({ fields, body: 'one\r\ntwo\r\n' }, second, third)))[0]).toMatch(/^hop 2, hop 3/);
});
