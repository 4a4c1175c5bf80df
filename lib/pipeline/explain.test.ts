import { expect, test } from 'vitest';
import { givenKeys } from '../protocol/keys/source.ts';
import { reasons } from '../report/verdict-reasons.ts';
import { examine, NOW, octets, RECORDS, signatureFor } from '../testing/literal-signer.ts';
import { explain } from './explain.ts';
import { runAnalysis } from './run.ts';

const SENT =
  'From: Ann <ann@author.example>\r\nCc: Bo <bo@b.example>, Cy <cy@c.example>\r\nSubject: Hi\r\n\r\nOne\r\nTwo\r\n';
const LIST_FIELDS =
  'X-Mailman-Version: 3.3.8\r\nList-Id: <t.list.example>\r\nList-Post: <mailto:t@list.example>\r\nPrecedence: list\r\n';
const listed = (message) => `${message.replace('Subject: ', `${LIST_FIELDS}Subject: [t] `)}-- \r\nFooter\r\n`;
const DKIM2 = signatureFor(SENT, 'dkim2');
const DKIM1 = signatureFor(SENT, 'relaxed');
const QUICK = { effort: 0.05 };

test('a list’s changes get one headline, a recipe and the original, and break both versions once', async () => {
  const { report, recovered } = await examine(DKIM1 + DKIM2 + listed(SENT));
  expect(report.result).toBe('fail');
  expect(reasons(report, false).map(({ text }) => text)).toEqual([
    'A mailing list, probably Mailman 3, changed this after author.example (i=1) signed: it tagged the Subject and added 3 fields and a footer.',
  ]);
  expect(report.diagnoses.map(({ code, checks }) => [code, ...checks])).toEqual([
    ['body-appended', 'm1.body', 'dkim1.body'],
    ['header-field-added', 'm1.header'],
    ['header-subject-tagged', 'm1.header', 'dkim1.header'],
  ]);
  expect(JSON.parse(report.unsignedChanges[0].recipe.json)).toEqual({
    h: { 'list-id': [], 'list-post': [], precedence: [], subject: [{ d: [' Hi'] }] },
    b: [{ c: [1, 2] }],
  });
  expect(recovered).toBe(DKIM1 + DKIM2 + SENT.replace('Subject', 'X-Mailman-Version: 3.3.8\r\nSubject'));
});

test('mail with only DKIM1 gets the headline too, and loses the list’s own signature when recovered', async () => {
  const own = signatureFor(listed(SENT), 'relaxed');
  const { report, recovered } = await examine(own + DKIM1 + listed(SENT));
  expect(reasons(report, false)[0].text).toBe(
    'A mailing list, probably Mailman 3, changed this after author.example signed: it tagged the Subject and added a footer.',
  );
  expect(recovered.startsWith(`${DKIM1}From`)).toBe(true);
});

test('a From check that fails only through a list’s rewriting says so', async () => {
  const munged = listed(SENT).replace('From: ', 'From: Ann via T <t@list.example>\r\nReply-To: ');
  const { report } = await examine(DKIM2 + munged);
  expect(report.problems.map(({ code }) => code)).toContain('from-not-authentic');
  expect(reasons(report, false)[1].text).toMatch(/^The From check fails only because From was rewritten on the way/);
});

test('the hint under the verdict is about the check that decides it', async () => {
  const { report } = await examine(DKIM1 + SENT.replace('Two', 'Too').replace('Hi', 'Ho'), QUICK);
  const { checks, hints, hintChecks } = report.unexplained;
  expect(hintChecks).toEqual([['dkim1.body'], ['dkim1.header']]);
  const hintFor = (check) => reasons({ ...report, unexplained: { ...report.unexplained, checks: [check] } }, false)[0];
  expect(checks.toSorted().map((check) => hintFor(check).text)).toEqual(
    hints.map((hint) => `No known mistake matches. ${hint}`),
  );
});

const LOSSY = `Authentication-Results: mx.list.example; dkim=pass\r\n${listed(SENT).replace('Bo <bo@b.example>, ', '').replace('One', 'Won')}`;

test('what was lost gets hints and a request for the sender’s copy', async () => {
  const { report, recovered } = await examine(DKIM1 + DKIM2 + LOSSY, QUICK);
  expect([report.diagnoses, recovered, report.recoverable]).toEqual([[], null, false]);
  expect(report.unexplained).toMatchObject({
    checks: ['m1.body', 'm1.header', 'dkim1.body', 'dkim1.header'],
    sentCopyWouldHelp: true,
    exhausted: true,
  });
  expect(report.unexplained.hints.join(' ')).toMatch(
    /mailing list, probably Mailman 3.*“mx.list.example” says that it saw dkim=pass/,
  );
});

test('the sender’s copy, without a signature, shows each difference', async () => {
  const { report } = await examine(DKIM2 + LOSSY, { ...QUICK, sent: octets(SENT.replaceAll('\r\n', '\n')) });
  expect([report.result, report.unexplained, report.sentCopy.state]).toEqual(['fail', null, 'matches']);
  expect(report.sentCopy.sentence).toContain('does not prove who signed it');
  expect(report.diagnoses.flatMap(({ changes }) => changes)).toEqual([
    'At line 1 of the sender’s body, “One” became “Won”.',
    'At line 3 of the sender’s body, 2 lines starting with “-- ” were added.',
    'Compared with the sender’s copy, Cc lost “bo@b.example”.',
    'List-Id, List-Post and Precedence were added.',
    '“[t]” was put in the Subject.',
  ]);
});

test('a Sent folder’s copy helps though it has a Bcc that was never signed', async () => {
  const { report } = await examine(DKIM2 + LOSSY, { ...QUICK, sent: octets(`Bcc: di@d.example\r\n${SENT}`) });
  expect([report.unexplained, report.sentCopy.state]).toEqual([null, 'partly']);
});

test('a copy of another message proves nothing', async () => {
  const { report } = await examine(DKIM2 + LOSSY, { ...QUICK, sent: octets('From: bo@b.example\r\n\r\nOther\r\n') });
  expect([report.diagnoses, report.sentCopy.state]).toEqual([[], 'differs']);
});

const ACCENTED = 'From: ann@author.example\r\nSubject: Café\r\nContent-Type: text/plain; charset=utf-8\r\n\r\nPrêt\r\n';
const utf8 = (text) => Buffer.from(text).toString('latin1');

test.each([
  ['Windows-1252', ACCENTED],
  ['NFD', utf8(ACCENTED.normalize('NFD'))],
  ['UTF-8 twice', utf8(utf8(ACCENTED))],
])('a copy saved as %s blames no hop', async (_, copy) => {
  const signature = signatureFor(utf8(ACCENTED), 'dkim2');
  const { codes, report, recovered } = await examine(signature + copy);
  expect([codes, report.unsignedChanges, recovered]).toEqual([['copy-transcoded'], [], signature + utf8(ACCENTED)]);
});

test('a transcoded copy of list mail is told apart from the list’s changes', async () => {
  const { codes } = await examine(signatureFor(utf8(ACCENTED), 'dkim2') + listed(ACCENTED));
  expect(codes).toEqual(['copy-transcoded', 'body-appended', 'header-field-added', 'header-subject-tagged']);
});

async function explainAgain(message, request) {
  const { evidence } = await runAnalysis(octets(message), { now: NOW, effort: 0.01 }, givenKeys(RECORDS));
  return (await explain({ ...evidence, sent: null, effort: 1, copyState: { end: 'assumed' }, ...request })).report;
}

test('where the end was guessed, extra lines are the copy’s doing first', async () => {
  const { diagnoses, unsignedChanges } = await explainAgain(`${DKIM2}${SENT}Any ideas?\r\n`, {
    copyState: { end: 'guessed' },
  });
  expect(diagnoses.map(({ code, sameAs }) => [code, sameAs])).toEqual([
    ['copy-extra-lines', null],
    ['body-appended', 'copy-extra-lines'],
  ]);
  expect(unsignedChanges).toEqual([]);
});

test('the search reports its progress, and stops when told', async () => {
  const shares = [];
  const onSearch = async (spent) => (shares.push(spent) === 2 ? 'stop' : undefined);
  const { unexplained } = await explainAgain(DKIM2 + LOSSY, { onSearch });
  expect(unexplained).toMatchObject({ checks: ['m1.body', 'm1.header'], cancelled: true, exhausted: false });
  expect(shares).toHaveLength(2);
  expect(shares[1]).toBeGreaterThan(shares[0]);
});

test('a list’s own DKIM1 signature that a later footer broke is explained, and the author’s message is still recovered', async () => {
  const own = signatureFor(listed(SENT), 'relaxed');
  const { report, recovered } = await examine(`${own}${DKIM2}${listed(SENT)}Scanned.\r\n`);
  expect([report.unexplained, report.unsignedChanges.length]).toEqual([null, 1]);
  expect(recovered.endsWith('One\r\nTwo\r\n')).toBe(true);
});

test('a cancelled search does not list a sound check as unexplained', async () => {
  const message = DKIM1 + DKIM2 + SENT.replace('One', 'Won');
  const { unexplained } = await explainAgain(message, { onSearch: async () => 'stop' });
  expect(unexplained.checks).toEqual(['m1.body', 'dkim1.body']);
});
