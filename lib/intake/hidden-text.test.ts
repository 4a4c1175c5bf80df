// Places in a wrapper where text could be dropped unseen, and wrappers that could pass for a hop's damage.
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { editBody } from '../lab/edit.ts';
import { author, chain, check, twoHops } from '../testing/chains.ts';
import { CONTAINERS, tarOf } from '../testing/containers.ts';
import { outlookMsg } from '../testing/outlook-msg.ts';

const signed = await twoHops();
const sound = bytesToOctets(signed.message);
const given = (text, { records } = signed) => check({ records, message: octetsToBytes(text) });
const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning').map(({ code }) => code);
const eachLine = (rewrite, text = sound) => text.replace(/([^\r\n]*)\r\n/g, (_, line) => `${rewrite(line)}\n`);
const FORGED = 'From: ceo@bank.example\r\n\r\nPay here\r\n';
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const raw = JSON.stringify(btoa(sound));

describe('forged text earns a warning', () => {
  const cut = sound.indexOf('\r\n\r\n') + 4;
  const literal = (item, text) => `${item} {${text.length}}\r\n${text}`;
  const items = [
    literal('BODY[HEADER]', sound.slice(0, cut)),
    literal('BODY[1]', FORGED),
    literal('BODY[TEXT]', sound.slice(cut)),
  ];
  test.each([
    ['in another JSON value', `{"shown": ${JSON.stringify(FORGED)}, "raw": ${raw}}`],
    ['below JSON', `{\n"raw": ${raw}}\n${FORGED}`],
    ['between two IMAP literals', `* 1 FETCH (${items.join(' ')})\r\n`],
    ['in the prefix of each line', eachLine((line) => `x From: ceo@bank.example | ${line}`)],
    ['after the marker of a fence', `~~~ From: ceo@bank.example\r\n${sound}~~~\r\n`],
    [
      'after a literal in a log',
      CONTAINERS['the log of smtplib'](sound).replace("data\\r\\n'\n", "$&send: '' From: ceo@bank.example\n"),
    ],
    ['in other XML elements', `<mail><from>ceo@bank.example</from><raw>${escaped(sound)}</raw></mail>\n`],
    ['written with character references', `<p><b>From</b>&#58; ceo@bank.example</p>\n<pre>${escaped(sound)}</pre>`],
    [
      'in a file of a tar archive that is skipped',
      tarOf([
        ['.X: y', `\r\n${FORGED}`],
        ['1.eml', sound],
      ]),
    ],
    [
      'folded, with a prefix on each line',
      `${eachLine((line) => `9 | ${line}`, 'From:\r\n ceo@bank.example\r\n\r\n')}${sound}`,
    ],
    [
      'as a body below a quotation',
      `x y\r\nFrom: ann@author.example\r\n\r\n${eachLine((line) => `> ${line}`)}\nPay here\n`,
    ],
    [
      'as a body with a prefix on each line',
      `${eachLine((line) => `9 | ${line}`, 'From: ann@author.example\r\n\r\nPay here\r\n')}\n${sound}`,
    ],
    ['in other CSV columns', `id,raw,subject\n1,"${sound}",Pay here\n`],
    [
      'as a field that a backslash joins to another',
      eachLine((line) => `${line}$`, `X-A: b\\\r\nReply-To: x@bank.example\r\n${sound}`),
    ],
    [
      'below an empty line that a backslash joins to a field',
      eachLine((line) => `${line}$`, sound.replace('\r\n\r\n', '\r\nX-A: b\\\r\n\r\n Pay here\r\n\r\n')),
    ],
    ['in a command', `$ echo From: ceo@bank.example\n${eachLine((line) => line)}`],
    ['as a Subject that only starts like the real one', `Look\r\nSubject: [team] Sat\r\n\r\n${sound}`],
    [
      'below much padding',
      `x y\r\nFrom: ann@author.example\r\n${`${' '.repeat(99)}\r\n`.repeat(700)}Pay here\r\n\r\n${sound}`,
    ],
  ])('%s', async (_, text) => {
    const report = await given(text);
    expect([report.result, warnings(report)]).toEqual(['pass', ['leading-text']]);
  });

  test('as a body that is left out, where an empty one was signed', async () => {
    const empty = await chain([author({ edit: editBody(() => '') })]);
    const header = bytesToOctets(empty.message).trimEnd();
    const top = `TOP 1 9\r\n+OK\r\n${header}\r\n\r\nPay here\r\n.\r\n`;
    const msg = outlookMsg({ '007D': `${Buffer.from(header, 'latin1')}\r\n`, 1000: 'Pay here' });
    for (const text of [top, bytesToOctets(msg)]) expect(warnings(await given(text, empty))).toEqual(['leading-text']);
  });
});

test('text below a log that opens like a header stays in the body', async () => {
  expect((await given(`DEBUG: 1\r\nDATA\r\n${sound.replace(/^\./gm, '..')}.\r\nPay here\r\n`)).result).toBe('fail');
});

test.each([
  ['JSON that hides a member', `{"raw": ${JSON.stringify(FORGED)}, "r\\u0061w": ${raw}}`, 'two members named'],
  [
    'a hex dump with other text',
    CONTAINERS.xxd(sound).replace(/.{16}\n/, 'From: ceo@bank.e\n'),
    'not what the digits say',
  ],
  [
    'a zip with a changed octet',
    bytesToOctets(zipSync({ 'a.eml': signed.message }, { level: 0 })).replace('Hello', 'Hallo'),
    'damaged',
  ],
  ['an IMAP reply that was cut short', `* 1 FETCH (BODY[] {${sound.length}}\r\n${sound.slice(0, -30)}`, 'cut short'],
  ['a BDAT chunk that was cut short', `BDAT ${sound.length} LAST\r\n${sound.slice(0, -30)}`, 'cut short'],
  [
    'a string that Node.js shortened',
    `'${sound.slice(0, -30).replaceAll('\r\n', '\\r\\n')}'... 30 more characters`,
    'cut short',
  ],
  ['curl --trace-ascii', '=> Send header, 6 bytes (0x6)\n0000: DATA\n', 'Use --trace'],
  ['curl -v', '> RCPT TO:<a@b.example>\n> DATA\n< 354 go\n} [532 bytes data]\n', 'no message that can be read'],
  ['a dump in binary', '00000000: 01000100 01001011  DK\n00000002: 01001001 01001101  IM\n', 'not of octets in hex'],
])('%s is refused', async (_, text, cause) => {
  expect((await given(text)).refusal?.message).toContain(cause);
});

test.each([
  ['prompts around it', `ann@mx:~$ cat a.eml\n${eachLine((line) => line)}ann@mx:~$ `],
  ['endings shown by cat -A', eachLine((line) => `${line.replaceAll('\t', '^I').replaceAll('\xc3\xa9', 'M-CM-)')}^M$`)],
  ['CRLF in a fence that has LF', `See:\n\`\`\`\n${sound}\`\`\`\n`],
  ['a TOP that gave all of it', `TOP 1 999\r\n+OK\r\n${sound.replace(/^\./gm, '..')}.\r\n`],
  [
    'postcat -v with a line in two records',
    CONTAINERS.postcat(eachLine((line) => `regular_text: ${line}`)).replace(
      'regular_text: Hello',
      'unterminated_text: Hel\nregular_text: lo',
    ),
  ],
])('sound mail with %s passes', async (_, text) => {
  const report = await given(text);
  expect([report.result, warnings(report), report.diagnoses]).toEqual(['pass', [], []]);
});

test('nodemailer’s log, which has replies after DATA and each octet as a character', async () => {
  const commands = ['MAIL FROM:<bounce@list.example>', 'RCPT TO:<x@y.example>', 'RCPT TO:<to@reader.example>', 'DATA'];
  const replies = ['250 ok', '550 no', '250 ok', '354 go'];
  const exchange = [...commands.map((line) => `C: ${line}\r\n`), ...replies.map((line) => `S: ${line}\r\n`)].join('');
  const log = eachLine((line) => `[09:00:00] DEBUG [3HA0] ${line}`, `${exchange}${sound.replace(/^\./gm, '..')}.\r\n`);
  const { result, envelope } = await given(Buffer.from(log).toString('latin1'));
  expect([result, envelope.rcptTo]).toEqual(['pass', ['<to@reader.example>']]);
});

test('a list of octets that is longer than the sample which tells its notation', async () => {
  const large = await twoHops({ edit: editBody(() => `${'x'.repeat(70)}\r\n`.repeat(3000)) });
  const octets = Buffer.from(large.message);
  for (const text of [`[${octets.join(' ')}]`, ` ${octets.toString('hex')}`])
    expect((await given(text, large)).result).toBe('pass');
});

test('a partial IMAP fetch leaves the body unchecked', async () => {
  const part = sound.slice(0, -30);
  expect((await given(`* 1 FETCH (BODY[]<0> {${part.length}}\r\n${part})\r\n`)).result).toBe('incomplete');
});

test('a lone dot may be the message’s own, in a log that does not double dots', async () => {
  const dotted = await twoHops({ edit: editBody(() => 'Hello\r\n.\r\nBye\r\n') });
  const log = eachLine((line) => `smtp>>> ${line}`, `DATA\r\n${bytesToOctets(dotted.message)}.\r\n`);
  expect((await given(log, dotted)).result).toBe('pass');
});

describe('an element is read to its end', () => {
  test.each([
    ['after a stray closing tag', `<div>\n<pre>${escaped(sound)}</b>Pay here\r\n</pre>`],
    ['in a second CDATA section', `<?xml version="1.0"?>\n<raw><![CDATA[${sound}]]><![CDATA[Pay here\r\n]]></raw>`],
    ['after the CDATA section', `<?xml version="1.0"?>\n<raw><![CDATA[${sound}]]>Pay here\r\n</raw>`],
  ])('so text %s breaks the body hash', async (_, text) => {
    expect((await given(text)).message).toMatch(/body hash sha256 mismatch/);
  });

  test.each([
    ['with links in it', `<div>\n<pre>${escaped(sound).replace('Hello', '<a href="x">Hello</a>')}</pre>`],
    [
      'in two CDATA sections',
      `<?xml version="1.0"?>\n<raw><![CDATA[${sound.replace('Hello', 'He]]><![CDATA[llo')}]]></raw>`,
    ],
    ['beside its own From', `<mail><from>Ann &lt;ann@author.example&gt;</from><raw>${escaped(sound)}</raw></mail>`],
    ['beside its own From, in CSV', `from,raw\nann@author.example,"${sound}"\n`],
  ])('and sound mail %s passes', async (_, text) => {
    const report = await given(text);
    expect([report.result, warnings(report)]).toEqual(['pass', []]);
  });
});

test('mail whose body quotes an escaped From is not unescaped', async () => {
  const text = 'From: ann@author.example\r\nSubject: Hi\r\n\r\nFrom: Bo &lt;bo@b.example&gt;\r\nAT&Tco; x\r\n';
  const report = await check(await chain([author()], octetsToBytes(text)));
  expect([report.result, report.notices]).toEqual(['pass', []]);
});

test('"DATA" in the body of a message with a prefix on each line does not start an SMTP log', async () => {
  const mail = await twoHops({ edit: editBody(() => 'Hello\r\nDATA\r\nNote: this\r\nAnd: that\r\n.\r\n') });
  const session = CONTAINERS['a POP3 session with a prefix on each line'](bytesToOctets(mail.message));
  const report = await given(session, mail);
  expect([report.result, warnings(report)]).toEqual(['pass', []]);
});

test('"DATA" in the body of a message that is printed as string literals does not start an SMTP log', async () => {
  const mail = await twoHops({ edit: editBody(() => 'Hello\r\nDATA\r\n') });
  expect((await given(CONTAINERS['what Node.js prints'](bytesToOctets(mail.message)), mail)).result).toBe('pass');
});

test('a header that agrees with a wrapped message in its body is not dropped with the rest of that body', async () => {
  const header = 'From: ann@author.example\r\nSubject: [team] Saturday at the caf\xc3\xa9\r\n\r\n';
  const wrapped = CONTAINERS['a log with mixed endings in a code fence'](sound);
  expect((await given(`${header}${wrapped}\r\nPay here\r\n`)).result).not.toBe('pass');
});
