import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../../base/octets.ts';
import { appendLines } from '../../lab/edit.ts';
import { check, twoHops } from '../../testing/chains.ts';
import { CONTAINERS, RECIPIENT, SENDER, tarOf, WITH_ENVELOPE, zipOf } from '../../testing/containers.ts';
import { outlookMsg } from '../../testing/outlook-msg.ts';

const signed = await twoHops();
const sound = bytesToOctets(signed.message);
const damaged = bytesToOctets((await twoHops({ tamper: appendLines('PS') })).message);
const given = (text, options) => check({ ...signed, message: octetsToBytes(text) }, options);
const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning').map(({ code }) => code);

describe.each(Object.entries(CONTAINERS))('%s', (name, wrap) => {
  test('gives a plain pass for sound mail, and says that it was a container', async () => {
    const report = await given(wrap(sound));
    expect([report.message, report.result, warnings(report), report.diagnoses]).toEqual([null, 'pass', [], []]);
    expect(report.intake.map(({ readAs }) => readAs)).toContain('container');
    const bare = (path) => path?.replace(/[<>]/g, '');
    const envelope = [bare(report.envelope.mailFrom), ...report.envelope.rcptTo.map(bare)];
    expect(envelope).toEqual(name in WITH_ENVELOPE ? [SENDER, RECIPIENT] : [undefined]);
  });

  test('keeps the last line, so that damage there fails', async () => {
    expect((await given(wrap(damaged))).message).toBe('FAIL: Message-Instance m=2 body hash sha256 mismatch');
  });

  test('is not opened under strict', async () => {
    expect((await given(wrap(sound), { strict: true })).result).not.toBe('pass');
  });
});

describe('several messages', () => {
  const both = (name) => CONTAINERS[name](sound) + CONTAINERS[name](damaged);
  test.each([
    ['an mbox', both('an mbox')],
    ['postcat', both('postcat')],
    ['IMAP', both('an IMAP reply')],
    ['POP3', both('a POP3 session')],
    ['an SMTP log', both('an SMTP log with times')],
    ['bytes literals', both('a bytes literal')],
    ['JSON lines', [sound, damaged].map((text) => JSON.stringify({ raw: btoa(text) })).join('\n')],
    [
      'a zipped Maildir',
      zipOf({
        'box/cur/10:2,S': damaged,
        'box/cur/9:2,': sound,
        'box/dovecot-uidlist': '3 V1',
        'box/tmp/1797584400.M1': 'From: a',
      }),
    ],
    ['an MMDF mailbox', both('an MMDF mailbox')],
    ['JSON with one character for each octet', bytesToOctets(Buffer.from(JSON.stringify([sound, damaged])))],
    [
      'a Maildir in a tar archive',
      tarOf([
        ['./box/', '', '5'],
        ['./box/cur/10:2,S', damaged],
        ['./box/tmp/1797584400.M1', sound],
        ['./box/cur/9:2,', '', '1', './box/tmp/1797584400.M1'],
      ]),
    ],
    ['a gzipped mbox', CONTAINERS.gzip(both('an mbox'))],
  ])('in %s are checked one by one', async (_, text) => {
    const reports = await Promise.all([0, 1, 2].map((messageIndex) => given(text, { messageIndex })));
    expect(reports.map(({ result, refusal }) => refusal?.code ?? result)).toEqual(['pass', 'fail', 'no-such-message']);
    expect([reports[0].messageCount, warnings(reports[0])]).toEqual([2, []]);
    expect(warnings(await given(text))).toEqual(['other-messages']);
  });
});

describe('the envelope of a log', () => {
  const transcript = (commands) => `${commands.join('\r\n')}\r\n${sound.replace(/^\./gm, '..')}.\r\n`;
  const [from, to, other] = [`MAIL FROM:<${SENDER}>`, `RCPT TO:<${RECIPIENT}>`, 'RCPT TO:<x@y.example>'];
  test.each([
    ['one by one', [from, '250 ok', other, '550 no', to, '250 ok', 'DATA', '354 go']],
    ['sent ahead', [from, other, to, 'DATA', '250 ok', '550 no', '250 ok', '354 go']],
    ['after a reset', ['MAIL FROM:<a@b.example>', other, 'RSET', from, to, 'DATA']],
  ])('leaves out refused recipients: %s', async (_, commands) => {
    expect((await given(transcript(commands))).envelope).toEqual({
      mailFrom: `<${SENDER}>`,
      rcptTo: [`<${RECIPIENT}>`],
    });
  });

  test('shows a replay', async () => {
    expect((await given(transcript([from, other, 'DATA']))).message).toContain('RCPT TO <x@y.example> did not match');
  });
});

test('rows that hexdump folds into "*" are put back', async () => {
  const long = await twoHops({}, { edit: appendLines('='.repeat(70)) });
  const rows = CONTAINERS['hexdump -C'](bytesToOctets(long.message)).split('\n');
  const folded = rows.map((row, at) => (row.includes('====') && row.slice(8) === rows[at - 1].slice(8) ? '*' : row));
  const text = folded.filter((row, at) => row !== '*' || folded[at - 1] !== '*').join('\n');
  expect([text.includes('\n*\n'), (await given(text)).result]).toEqual([true, 'pass']);
});

test('an Outlook .msg gives its header, and the body is not checked', async () => {
  const header = Buffer.from(sound.split('\r\n\r\n')[0], 'latin1').toString();
  const msg = outlookMsg({
    '001A': 'IPM.Note',
    '007D': `Microsoft Mail Internet Headers Version 2.0\r\n${header}\r\n\r\n--part\r\n`,
    1000: 'Other text',
  });
  const { result, instances, notices } = await given(bytesToOctets(msg));
  expect([result, instances.map(({ header, body }) => `${header} ${body}`)]).toEqual([
    'incomplete',
    ['pass unchecked', 'pass unchecked'],
  ]);
  expect(notices.map(({ code }) => code)).toEqual(['container', 'headers-only']);
});

describe('what cannot be read whole is refused, and no hop is blamed', () => {
  const gzipped = CONTAINERS.gzip(sound);
  const zeros = Buffer.alloc(60_000_000);
  const zipped = zipSync({ 'a.eml': zeros }, { level: 1 });
  const understated = Buffer.from(zipSync({ 'a.eml': zeros, 'b.eml': zeros }, { level: 1 }));
  for (const at of understated.keys())
    if (at < understated.length - 4 && understated.readUInt32LE(at) === zeros.length) understated.writeUInt32LE(9, at);
  test.each([
    ['a gzip that was cut short', gzipped.slice(0, -20), 'cut short'],
    ['a gzip with a wrong checksum', `${gzipped.slice(0, -8)}XXXX${gzipped.slice(-4)}`, 'damaged'],
    ['a gzip with text after it', `${gzipped}From: ceo@bank.example\r\n`, 'after its end'],
    ['a zip that was cut short', zipOf({ 'a.eml': sound }).slice(0, -40), 'cut short'],
    ['a zip without mail', zipOf({ 'a.txt': 'Notes' }), 'No file in this archive'],
    ['an office document', zipOf({ '[Content_Types].xml': '<x/>' }), 'office document'],
    ['a gzip bomb', gzipSync(Buffer.alloc(120_000_000), { level: 1 }).toString('latin1'), 'limit of 100 MiB'],
    ['a zip bomb that understates its size', understated.toString('latin1'), 'limit of 100 MiB'],
    [
      'zips in a zip that are too large together',
      bytesToOctets(zipSync({ 'a.zip': zipped, 'b.zip': zipped })),
      'limit of 100 MiB',
    ],
    ['a hex dump with a row missing', CONTAINERS.xxd(sound).replace(/^00000040.*\n/m, ''), 'before offset 00000050'],
    ['base64 with other text in it', `${btoa(sound)} (end)`, 'other text'],
    ['JSON without a raw message', '{"id": 1, "snippet": "Hello"}', 'No value in this JSON'],
    ['some fields fetched by IMAP', '* 1 FETCH (BODY[HEADER.FIELDS (TO)] {9}\r\nTo: a\r\n\r\n)\r\n', 'BODY.PEEK[]'],
    ['an Outlook draft', bytesToOctets(outlookMsg({ '001A': 'IPM.Note' })), 'no internet header'],
    ['a tar archive with a wrong checksum', tarOf([['cur/1:2,S', sound]]).replace('cur', 'tmp'), 'damaged'],
    ['a tar archive that was cut after a file', tarOf([['a.eml', sound]]).slice(0, -1024), 'cut short'],
    ['a tar archive that was cut inside a file', tarOf([['a.eml', sound]]).slice(0, 1536), 'cut short'],
    ['a tar archive with text after it', `${tarOf([['a.eml', sound]])}From: ceo@bank.example`, 'after its end'],
    [
      'a tar archive whose links are too large together',
      tarOf([['a', 'x'.repeat(1_000_000)], ...Array(110).fill(['b', '', '1', 'a'])]),
      'limit of 100 MiB',
    ],
    ['an MMDF mailbox that was cut short', CONTAINERS['an MMDF mailbox'](sound).slice(0, -30), 'cut short'],
    ['an .emlx that was cut short', `${sound.length}\n${sound.slice(0, -200)}`, 'cut short'],
    ['a string that strace shortened', `write(1, ${JSON.stringify(sound.slice(0, -30))}..., 9) = 9`, 'cut short'],
    ['HTML with an unknown name', `<pre>${sound.replace(/[<>]/g, '&alefsym;')}</pre>`, '“&alefsym;”'],
    ['a log with text after each line', sound.replaceAll('\r\n', ' [] []\n'), 'Every line ends in “ [] []”'],
  ])('%s', async (_, text, cause) => {
    const { refusal, diagnoses } = await given(text);
    expect([refusal?.message, diagnoses]).toEqual([expect.stringContaining(cause), []]);
  });
});

test('mail with "ustar " where a tar archive has it is mail', async () => {
  expect((await given(`${'X-Note: '.padEnd(257, 'x')}ustar \r\n${sound}`)).result).toBe('pass');
});

test('a long name in a tar archive decides whether its file is mail', async () => {
  const archive = tarOf([
    ['././@LongLink', 'box/tmp/1797584400.M1\0', 'L'],
    ['a', damaged],
    ['PaxHeader', '31 path=box/tmp/1797584400.M22\n', 'x'],
    ['b', damaged],
    ['c', sound],
  ]);
  const { result, messageCount } = await given(archive);
  expect([result, messageCount]).toEqual(['pass', 1]);
});

test.each([
  ['as UTF-8', (json) => Buffer.from(json).toString('latin1')],
  ['as its own octets', (json) => json],
])('Latin-1 mail in a JSON list that is written %s passes', async (_, write) => {
  const latin1 = await twoHops({ edit: appendLines('caf\xe9') });
  const message = octetsToBytes(write(JSON.stringify([sound, bytesToOctets(latin1.message)])));
  expect((await check({ ...latin1, message }, { messageIndex: 1 })).result).toBe('pass');
});
