import { describe, expect, test } from 'vitest';
import { analyze } from '../../analyze.ts';
import { tableFormat } from '../../hosts/cli/table.ts';
import { editBody } from '../../lab/edit.ts';
import { check, TIME, twoHops } from '../../testing/chains.ts';
import { onlyDkim1 } from '../../testing/mime-mail.ts';
import { failedSummary, summarize } from '../summary.ts';
import { arrivalRows } from './arrivals.ts';
import { cellsOf, verdictOf } from './columns.ts';
import { EXPORT_FORMATS } from './export.ts';
import { partialNote, progressSentence } from './progress.ts';
import { countBy, filterRows, sortRows } from './query.ts';

const signed = await twoHops();
const report = await check(signed);
const pass = summarize(report);
const WARNING = { code: 'old-draft', level: 'warning', message: 'An old draft.' };
const warned = summarize({ ...report, notices: [WARNING, { code: 'x', level: 'info', message: 'Aside.' }] });

test('a summary has the message’s From, Subject and signers, and only its warnings', () => {
  expect(warned).toMatchObject({
    result: 'pass',
    from: expect.stringContaining('@author.example'),
    subject: '[team] Saturday at the café',
    signers: ['author.example', 'list.example'],
    diagnosis: '',
    warnings: [{ code: 'old-draft', message: 'An old draft.' }],
    lacksKeys: false,
  });
  expect(verdictOf(pass)).toMatchObject({ label: 'pass', tone: 'pass' });
  expect(verdictOf(warned)).toMatchObject({ label: 'pass with warning', tone: 'permerror' });
});

test('missing keys are told by their code, not by their words', async () => {
  expect(summarize(await check({ ...signed, records: {} })).lacksKeys).toBe(true);
  const revoked = Object.fromEntries(Object.keys(signed.records).map((name) => [name, 'v=DKIM1; k=ed25519; p=']));
  expect(summarize(await check({ ...signed, records: revoked }))).toMatchObject({
    lacksKeys: false,
    result: 'permerror',
  });
});

test.each([
  [{ error: 'SERVFAIL' }, { result: 'temperror', lookUpFailed: true, lacksKeys: false }],
  [{ records: [] }, { result: 'permerror', lookUpFailed: false, lacksKeys: true }],
])('a look-up that failed is told from a key that is not there: %j', async (answer, expected) => {
  expect(summarize(await analyze(signed.message, { now: TIME }, async () => answer))).toMatchObject(expected);
});

test('mail with only DKIM1 leads with that outcome and its cause', async () => {
  const { message, records } = await onlyDkim1();
  const good = summarize(await check({ message, records }));
  expect([good.result, verdictOf(good).label, good.diagnosis]).toEqual(['none', 'DKIM1 pass', 'no DKIM2 signature']);
  const bad = summarize(await check({ message: editBody(() => 'Other\r\n')(message), records }));
  expect(cellsOf({ name: '', summary: bad })).toMatchObject({
    verdict: 'DKIM1 fail',
    diagnosis: 'the body hash does not match; no DKIM2 signature',
    dkim1: 'fail author.example',
  });
  expect(bad.causes).toEqual(['body-mismatch']);
  expect(verdictOf({ ...good, dkim1: [...good.dkim1, ...bad.dkim1] }).label).toBe('DKIM1 mixed');
});

test('a cause that explains only part of a failure says so', async () => {
  const broken = await check({ ...signed, message: editBody((body) => `${body}More\r\n`)(signed.message) });
  const leaving = (check) => summarize({ ...broken, unexplained: { checks: [check] } }).diagnosis;
  expect(summarize(broken).diagnosis).toBe('body-appended');
  expect(leaving('m1.header')).toBe('body-appended; not all is explained');
  expect(leaving('m2.body')).toBe('Message-Instance m=2 body hash sha256 mismatch; body-appended');
});

const failed = { ...pass, result: 'fail', signers: ['other.example'], causes: ['body-appended'], subject: 'Zebra' };
const ROWS = [
  { name: 'run #10', summary: pass },
  { name: 'run #2', summary: failed },
  { name: 'run #3', summary: null },
  { name: 'run #1', summary: warned },
  { name: 'run #4', summary: failedSummary('Not mail') },
];
const numbers = (rows) => rows.map(({ name }) => Number(name.slice(5)));

test.each([
  ['name', false, [1, 2, 3, 4, 10]],
  ['verdict', false, [2, 1, 4, 10, 3]],
  ['subject', true, [2, 10, 1, 3, 4]],
])('rows sort by %s, with empty cells last', (column, descending, order) => {
  expect(numbers(sortRows(ROWS, { column, descending }))).toEqual(order);
});

test('words and counts narrow the rows together, and each count ignores its own choice', () => {
  expect(numbers(filterRows(ROWS, { text: 'CAFÉ run' }))).toEqual([10, 1]);
  expect(numbers(filterRows(ROWS, { text: 'café', cause: 'old-draft' }))).toEqual([1]);
  const filter = { text: '', domain: 'list.example' };
  expect(Object.fromEntries(countBy(ROWS, 'verdict', filter))).toEqual({ pass: 1, 'pass with warning': 1 });
  expect(countBy(ROWS, 'domain', filter)).toEqual([
    ['author.example', 2],
    ['list.example', 2],
    ['other.example', 1],
  ]);
});

test('the headline counts DKIM1 passes, and says that they are such', () => {
  const dkim1 = (...results) => ({
    summary: { ...pass, result: 'none', dkim1: results.map((result) => ({ result })) },
  });
  expect(progressSentence([{ summary: pass }])).toBe('1 of 1 checked, 1 passed');
  expect(progressSentence([...ROWS, dkim1('pass'), dkim1('pass', 'fail'), dkim1('fail'), dkim1()])).toBe(
    '8 of 9 checked, 3 passed (1 with DKIM1 only, 1 with a warning)',
  );
});

test('an export says before its rows that it is partial, and only when it is', () => {
  const note = partialNote(ROWS);
  expect(note).toBe('Partial export: 1 of 5 messages had not been checked yet.');
  expect(partialNote(ROWS.slice(0, 2))).toBeNull();
  expect(EXPORT_FORMATS.csv.header({ note }).split('\r\n').slice(1)).toEqual([`"${note}",,,,,,,,,`, '']);
  expect(EXPORT_FORMATS.markdown.header({ note })).toMatch(/^\*\*Partial export: .*\*\*\n\n\| File \|/);
  expect(EXPORT_FORMATS.csv.header({ note: null })).toMatch(/^"File".*\r\n$/);
});

describe.each([pass, null])('the inbox’s rows', (summary) => {
  const MIDNIGHT = Date.UTC(2026, 11, 19) / 1000;
  const entries = [
    { id: 'third', arrivedAt: MIDNIGHT, mailFrom: '<>', rcptTo: ['<a@x.example>'], hiddenRecipients: 2 },
    { id: 'second', arrivedAt: MIDNIGHT, mailFrom: '<sam@y.example>', rcptTo: ['<z@x.example>', '<cy@x.example>'] },
    { id: 'first', arrivedAt: MIDNIGHT - 1, mailFrom: '<>', rcptTo: ['<m@x.example>'] },
  ];
  const rows = arrivalRows(entries, () => summary);
  const ids = (shown) => shown.map(({ id }) => id);

  test('sort by arrival, across midnight and within a second', () => {
    expect(ids(sortRows(rows, { column: 'name', descending: false }))).toEqual(['first', 'second', 'third']);
    expect(ids(sortRows(rows, { column: 'name', descending: true }))).toEqual(['third', 'second', 'first']);
  });

  test('are found by their sender, any recipient and their date', () => {
    const found = ['sam@y', 'cy@x', '2026-12-18'].map((text) => ids(filterRows(rows, { text })));
    expect(found).toEqual([['second'], ['second'], ['first']]);
  });

  test('are exported with the full date and the whole envelope', () => {
    const { header, row } = EXPORT_FORMATS.csv;
    expect(header({ ofArrivals: true })).toMatch(/^"Arrival","MAIL FROM","RCPT TO","Draft",/);
    expect(row(rows[1])).toMatch(/^"2026-12-19 00:00:00 UTC","<sam@y.example>","<z@x.example>, <cy@x.example>",/);
    expect(row(rows[0])).toContain('"<a@x.example> and 2 addresses of other visitors, not shown or checked"');
  });
});

const SIGNS = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '﹦'];
const LEADS = ['', ' ', '   ', '\t', '\r', '\n', '\u00a0', '\u3000', '\u1680', '\ufeff', '\u200b', ' \0'];

test.each(LEADS)('in CSV, a formula after %j stays text in every column that a sender fills', (lead) => {
  for (const text of SIGNS.map((sign) => `${lead}${sign}1+1`)) {
    const summary = { ...pass, diagnosis: text, from: text, subject: text, signers: [text] };
    expect(EXPORT_FORMATS.csv.row({ name: 'a', summary }).split(`"'${text}"`)).toHaveLength(5);
  }
});

test('ordinary text gets no apostrophe', () => {
  expect(EXPORT_FORMATS.csv.row({ name: ' a=1', summary: { ...pass, subject: '1+1' } })).not.toContain("'");
});

test.each(['=1+1', ' =1+1', '\u3000＝1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1'])(
  'a cell that holds %j stays text',
  (subject) => {
    const row = { name: subject, summary: { ...pass, subject } };
    expect(EXPORT_FORMATS.csv.row(row)).toContain(`,"'${subject}",`);
    expect(EXPORT_FORMATS.csv.row(row)).toMatch(/^"['\\]/);
    expect(EXPORT_FORMATS.markdown.row(row)).toContain(`| \`'${subject}\` |`);
  },
);

test('quotes, bars and markup cannot leave their cell', () => {
  const row = { name: 'a', summary: { ...pass, subject: 'x","y | z\\| <img> @all' } };
  expect(EXPORT_FORMATS.csv.row(row)).toContain(',"x"",""y | z\\| <img> @all",');
  const line = EXPORT_FORMATS.markdown.row(row);
  expect(line.match(/(?<!\\)\|/g)).toHaveLength(11);
  expect(line).toContain('`<img>` `@all`');
});

test.each([
  ['csv', 80],
  ['markdown', 80],
  ['text', 80],
  ['text', 500],
])('%s at %i columns shows the warning, the Subject and the signers', (format, columns) => {
  const text = tableFormat(format, ['a\x1b'], columns).row({ name: 'a\x1b', summary: warned });
  for (const words of ['old-draft', 'Saturday at the café', 'author.example, list.example', 'a\\x1B'])
    expect(text).toContain(words);
});

test('for a pipe, the released columns come first and each message is one line', () => {
  const table = tableFormat('text', ['a.eml'], Number.POSITIVE_INFINITY);
  expect(table.header()).toMatch(/^FILE +DRAFT +VERDICT +DIAGNOSIS +DKIM1 +SIGNERS +FROM +SUBJECT +AT FAULT\n$/);
  expect(table.row({ name: 'a.eml', summary: warned })).toMatch(/^a.eml +ietf-\d+ +pass +warning: old-draft .*\n$/);
});
