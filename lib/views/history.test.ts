import { expect, test } from 'vitest';
import { addFields, editBody, inSequence, tagSubject } from '../lab/edit.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { author, chain, hop, list, TIME, twoHops } from '../testing/chains.ts';
import { base64, base64Part, mail, onlyDkim1, part, reencodedByList, viewToText } from '../testing/mime-mail.ts';
import { missingRecipe } from './missing-recipe.ts';
import { buildView, revisionBytes, shownRevision } from './views.ts';

const evidenceOf = async ({ message, records }) =>
  (await runAnalysis(message, { now: TIME }, givenKeys(records))).evidence;
const shown = (evidence, spec) => buildView(evidence, { decoded: true, annotated: true, ...spec });
const changes = (evidence, spec) => viewToText(shown(evidence, { kind: 'changes', ...spec }));

/** The mark beside the first row that has these words. */
function marks(evidence, spec, ...words) {
  const view = shown(evidence, { kind: 'message', ...spec });
  const rows = viewToText(view);
  return words.map((word) => {
    expect(rows.join('\n')).toContain(word);
    return view.row(rows.findIndex((row) => row.includes(word))).author?.label;
  });
}

const gateway = (changes) => hop('reader.example', 'inbox.example', changes);
const banner = editBody((body) => `External mail\r\n${body}`);
const threeHops = await evidenceOf(
  await chain([author(), list(), gateway({ edit: inSequence(banner, addFields('X-Scanned: yes')) })]),
);

test('any two revisions are compared, the older first', () => {
  expect(changes(threeHops, { m: 3 })[0]).toBe('reader.example (i=3) added 1 line at the top of the body.');
  const all = changes(threeHops, { m: 3, against: 1 });
  expect(all[0]).toMatch(/^list.example \(i=2\) and reader.example \(i=3\) tagged .* 4 lines at the top and end of/);
  expect(all).toEqual(expect.arrayContaining(['+External mail', '+team mailing list']));
  expect(changes(threeHops, { m: 1, against: 3 })).toEqual(all);
  expect(changes(threeHops, { m: 3, against: 9 })).toEqual(['There is no revision m=9.']);
});

test('each field and line is marked with the hop that wrote it, and a field that is not hashed with none', () => {
  const words = ['From:', 'Subject:', 'Hello all', 'team mailing list'];
  expect(marks(threeHops, { m: 3 }, ...words, 'External', 'X-Scanned', 'DKIM2-Signature: i=2')).toEqual([
    ...['i=1', 'i=2', 'i=1', 'i=2', 'i=3', undefined, 'i=2'],
  ]);
  expect(marks(threeHops, { m: 2 }, ...words)).toEqual(['i=1', 'i=2', 'i=1', 'i=2']);
});

test('text that a hop only re-encoded stays its author’s, while the raw lines are the hop’s', async () => {
  const evidence = await evidenceOf(await reencodedByList());
  expect(marks(evidence, { m: 2 }, 'Subject: Café', 'Café at nine', 'Footer')).toEqual(['i=1', 'i=1', 'i=2']);
  expect(marks(evidence, { m: 2, decoded: false }, 'Subject: =?', 'Q2Fm')).toEqual(['i=2', 'i=2']);
});

test('text that a hop took out of base64 stays its author’s too', async () => {
  const sent = mail(base64Part('text/plain', 'Hello all\r\n'));
  const plain = mail(part('text/plain', 'Hello all\r\nFooter\r\n'));
  const edit = (message) => Buffer.concat([message.subarray(0, -sent.length), plain]);
  const evidence = await evidenceOf(await chain([author(), list({ edit })], sent));
  expect(marks(evidence, { m: 2 }, 'Hello all', 'Footer')).toEqual(['i=1', 'i=2']);
});

test('with only DKIM1, a field that it does not cover is not put down to the signer', async () => {
  const { message, records } = await onlyDkim1();
  const evidence = await evidenceOf({ message: inSequence(banner, addFields('List-Id: x'))(message), records });
  expect(marks(evidence, { m: null }, 'External', 'List-Id')).toEqual(['unsigned', undefined]);
});

test('past a null recipe, a line is not put down to the hop alone', async () => {
  const evidence = await evidenceOf(await twoHops({ nullRecipe: 'body' }));
  expect(marks(evidence, { m: 2 }, 'Hello all', 'From:')).toEqual(['≤i=2', 'i=1']);
  expect(changes(evidence, { m: 2 })[0]).toMatch(/The body cannot be compared\.$/);
});

test('a signature that does not pass backs no mark', async () => {
  const evidence = await evidenceOf({ ...(await twoHops()), records: {} });
  expect(marks(evidence, { m: 2 }, 'Hello all', 'team mailing list')).toEqual(['i=1?', 'i=2?']);
  expect(changes(evidence, { m: 2 })[0]).toMatch(/^By a recipe that no passing signature backs, list.example/);
});

const signed = await twoHops();
const tampered = await evidenceOf({ ...signed, message: inSequence(banner, tagSubject('EXT'))(signed.message) });

test('while a hash fails without explanation, nobody is named firmly', () => {
  const evidence = { ...tampered, unsignedChanges: [] };
  expect(changes(evidence, { m: 2 })[0]).toMatch(/^A hash of m=2 fails, so list.example \(i=2\) or a later hop /);
  expect(marks(evidence, { m: 2 }, 'Subject:')).toEqual(['i=2?']);
});

test('a proved unsigned change is shown on its own, and is not the signer’s', async () => {
  expect(changes(tampered, { m: 2 })).toEqual(changes(await evidenceOf(signed), { m: 2 }));
  expect(viewToText(shown(tampered, { kind: 'unsigned', index: 0 })).filter((row) => row.startsWith('+'))).toEqual([
    '+Subject: «[EXT] »[team] Saturday at the café',
    '+External mail',
  ]);
  expect(marks(tampered, { m: 2 }, 'External', 'Subject:', 'team mailing list')).toEqual([
    'unsigned',
    'unsigned',
    'i=2',
  ]);
});

test('a revision can be shown as it was signed', () => {
  const rows = viewToText(shown(tampered, { kind: 'message', m: 2, asSigned: true }));
  expect(rows).toContain('Subject: [team] Saturday at the café');
  expect(rows).not.toContain('External mail');
  expect(marks(tampered, { m: 2, asSigned: true }, 'Subject:', 'DKIM2-Signature: i=1')).toEqual(['i=2', 'i=1']);
  const older = viewToText(shown(tampered, { kind: 'message', m: 1, asSigned: true })).join('\n');
  expect(older).not.toMatch(/i=2|m=2|External/);
});

test('a missing recipe that is too long for the report is given whole', async () => {
  const text = Array.from({ length: 8000 }, (_, line) => `Line ${line}\r\n`).join('');
  const tamper = editBody(() => base64(text, 60));
  const evidence = await evidenceOf(await chain([author({ tamper })], mail(base64Part('text/plain', text))));
  const { encoded } = missingRecipe(evidence, 0);
  expect(encoded.length).toBeGreaterThan(65_536);
  expect(
    JSON.parse(atob(encoded))
      .b.flatMap(({ d }) => d ?? [])
      .slice(0, 1500),
  ).toEqual(base64(text).split('\r\n').slice(0, 1500));
});

test('the download of a revision holds what its view shows', () => {
  for (const [m, asSigned] of [
    [2, true],
    [2, false],
    [1, true],
    [1, false],
  ]) {
    const file = Buffer.from(revisionBytes(tampered, shownRevision(tampered, m, asSigned))).toString();
    const rows = viewToText(buildView(tampered, { kind: 'message', m, asSigned }));
    expect(file.split('\r\n').slice(0, -1)).toEqual(rows);
    expect(file.includes('External mail')).toBe(!asSigned);
  }
});

test('a DKIM1 diff calls unchanged only what the signature covers', async () => {
  const signed = await onlyDkim1();
  const message = inSequence(addFields('Reply-To: thief@else.example'), banner)(signed.message);
  const rowsWith = async (records, spec) =>
    viewToText(buildView(await evidenceOf({ message, records }), { kind: 'unsigned', index: 0, ...spec }));
  // From, To, Subject, Date, Message-ID and the signature itself.
  const rows = await rowsWith(signed.records, { decoded: true });
  expect(rows).toContain('…6 unchanged fields');
  expect(rows.join('\n')).toMatch(/Not covered by a verified signature.*: Reply-To, /);
  expect(await rowsWith(signed.records, { opened: ['h0'] })).toContain('Reply-To: thief@else.example {not covered}');
  for (const decoded of [true, false]) expect((await rowsWith({}, { decoded })).join()).not.toMatch(/unchanged field/);
});

test('a DKIM1 diff does not call a body unchanged whose hash fails', async () => {
  const { message, records } = await onlyDkim1();
  const edit = inSequence(
    tagSubject('x'),
    editBody(() => 'Pay me\r\n'),
  );
  const { evidence } = await runAnalysis(edit(message), { now: TIME, effort: 0.05 }, givenKeys(records));
  expect(viewToText(buildView(evidence, { kind: 'unsigned', index: 0 })).at(-1)).toMatch(/^Not covered: no body hash/);
});
