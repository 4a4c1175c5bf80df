import { createHash, randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { linesToBody } from '../mail/body.ts';
import { parseMessage } from '../mail/message.ts';
import { base64, base64Part, encodedWord, mail, multipart, part, viewToText } from '../testing/mime-mail.ts';
import { changesView } from './changes-view.ts';

function content(bytes) {
  const { fields, body } = parseMessage(bytes);
  return { fields, body: linesToBody(body) };
}
const view = (before, after, style = {}) =>
  changesView(
    { before: content(before), after: content(after), actor: 'It', isUnsigned: true },
    { decoded: true, summary: true, ...style },
  );
const rows = (before, after, style) => viewToText(view(before, after, style));
const bodyRows = (before, after) => rows(mail(before), mail(after));
const changed = (all) => all.filter((row) => /^[+-]/.test(row));

const TEXT = part('text/plain', 'Hello all,\r\nthe minutes follow.\r\n');
const HTML = '<html>\r\n<body>\r\n<p>Café at nine</p>\r\n</body>\r\n</html>\r\n';
const FILE = Uint8Array.from({ length: 300 }, (_, index) => index);
const ATTACHMENT = base64Part('application/pdf; name="plan.pdf"', FILE);

test('a banner in a base64 part is one added line, and base64 only when raw is asked for', () => {
  const around = (html) => mail(multipart('alternative', [TEXT, base64Part('text/html; charset=utf-8', html)]));
  const pair = [around(HTML), around(HTML.replace('<p>', '<b>External</b>\r\n<p>'))];
  expect(rows(...pair)[0]).toBe('It added 1 line to the HTML.');
  expect(changed(rows(...pair))).toEqual(['+<b>External</b>']);
  expect(rows(...pair)).toContain('<p>Café at nine</p>');
  expect(rows(...pair, { decoded: false }).join('')).toContain(base64(HTML).slice(0, 16));
});

test('encoded words are compared as text, next to each other wherever the field went', () => {
  const before = mail(TEXT, encodedWord('Réunion à midi'));
  const after = `From: ann@author.example\r\nTo: team@list.example\r\nContent-Type: text/plain\r\nSubject: =?iso-8859-1?Q?[team]_R=E9union?=\r\n =?iso-8859-1?Q?_=E0_midi?=\r\n\r\nHello all,\r\nthe minutes follow.\r\n`;
  expect(rows(before, Buffer.from(after)).slice(0, 4)).toEqual([
    'It tagged the Subject with “[team]”.',
    'Header',
    '-Subject: Réunion à midi',
    '+Subject: «[team] »Réunion à midi',
  ]);
});

test('a field in another encoding is called the same text', () => {
  const all = rows(mail(TEXT, encodedWord('Café')), mail(TEXT, '=?iso-8859-1?Q?Caf=E9?='));
  expect(all[0]).toBe('It re-encoded Subject.');
  expect(all).toContain('+Subject: Café {same text, new encoding}');
});

test('many added fields are folded, but never a second From', () => {
  const added = `${[...'abcdefg'].map((letter) => `List-${letter}: x\r\n`).join('')}From: boss@bank.example\r\n`;
  const pair = [mail(TEXT), mail(added + TEXT)];
  expect(rows(...pair)[0]).toBe('It added From and 7 other fields.');
  expect(changed(rows(...pair))).toEqual(['+From: boss@bank.example']);
  expect(changed(rows(...pair, { opened: ['h+'] }))).toHaveLength(8);
});

test.each([
  ['iso-8859-1', 'Caf=E9', 'Café'],
  ['windows-1252', '=80 5 =93net=94', '€ 5 “net”'],
  ['koi8-r', '=F0=D2=C9=D7=C5=D4', 'Привет'],
  ['shift_jis', '=93=FA=96{', '日本'],
  ['iso-2022-jp', '=1B$BF|K\\=1B(B', '日本'],
])('%s turned into UTF-8 base64 is the same text', (charset, encoded, text) => {
  const before = part(`text/plain; charset=${charset}`, `${encoded}\r\n`, 'quoted-printable');
  expect(bodyRows(before, base64Part('text/plain; charset=utf-8', `${text}\n`))).toContain(
    `Body: text/plain {same text, new encoding: ${charset} → utf-8, quoted-printable → base64}`,
  );
  expect(bodyRows(before, base64Part('text/plain; charset=utf-8', `${text} too\n`))).toContain(`+${text}« too»`);
});

test.each(['utf-8', 'shift_jis', 'no-such-charset'])(
  'octets that are not %s never pass for the same text',
  (charset) => {
    const [before, after] = [0xfe, 0xff].map((octet) =>
      base64Part(`text/plain; charset=${charset}`, Uint8Array.of(octet)),
    );
    expect(changed(bodyRows(before, after))).toEqual(['-\\xFE', '+\\xFF']);
  },
);

test('a wrapper and a footer part show in both trees, and the wrapped parts have not moved', () => {
  const original = multipart('alternative', [TEXT, base64Part('text/html', HTML)]);
  const all = bodyRows(original, multipart('mixed', [original, part('text/plain', 'Footer\r\n')]));
  expect(all[0]).toBe('It changed Content-Type, wrapped the body in multipart/mixed, and added a text/plain part.');
  expect(all.slice(all.indexOf('Part 2: text/plain {added}'))).toEqual([
    'Part 2: text/plain {added}',
    '+Footer',
    'Parts before',
    'multipart/alternative',
    '  text/plain, 7bit',
    '  text/html, base64',
    'Parts after',
    '+multipart/mixed {added}',
    '  multipart/alternative',
    '    text/plain, 7bit',
    '    text/html, base64',
    '+  text/plain, 7bit {added}',
  ]);
});

test('the changed text is told from new parts of its type by its words', () => {
  const edited = TEXT.replace('follow', 'are late');
  const all = bodyRows(multipart('mixed', [TEXT]), multipart('mixed', [part('text/plain', 'Banner\r\n'), edited]));
  expect(changed(all.slice(all.indexOf('Part 1: text/plain {added}'), all.indexOf('Parts before')))).toEqual([
    '+Banner',
    '-the minutes «follow».',
    '+the minutes «are late».',
  ]);
});

test('attachments are told by name, size and digest when removed, replaced, moved or rewrapped', () => {
  const digest = (bytes) => createHash('sha256').update(bytes).digest('hex').slice(0, 16);
  const described = (bytes) => `application/pdf “plan.pdf”, base64, ${bytes.length} octets, SHA-256 ${digest(bytes)}…`;
  const after = (...parts) => bodyRows(multipart('mixed', [TEXT, ATTACHMENT]), multipart('mixed', parts));
  expect(after(TEXT)[0]).toBe('It removed the attachment “plan.pdf”.');
  expect(after(TEXT)).toContain(`-${described(FILE)}`);
  const replaced = after(TEXT, base64Part('application/pdf; name="plan.pdf"', FILE.subarray(1)));
  expect(changed(replaced).map((row) => row.replace(/[«»]/g, ''))).toEqual([
    `-${described(FILE)}`,
    `+${described(FILE.subarray(1))}`,
  ]);
  expect(after(ATTACHMENT, TEXT)[0]).toMatch(/^It moved the (?:text|attachment “plan.pdf”)\.$/);
  const rewrapped = after(TEXT, ATTACHMENT.replace(base64(FILE), base64(FILE, 60)));
  expect(rewrapped[0]).toBe('It re-encoded the attachment “plan.pdf”.');
  expect(changed(rewrapped)).toEqual([]);
});

test.each([
  `name="${encodedWord('Übersicht 1.pdf')}"`,
  "name*=iso-8859-1''%DCbersicht%201.pdf",
  "name*0*=utf-8'de'%C3%9Cber; name*1*=sicht%201.pdf",
])('the file name %s is decoded', (name) => {
  const added = multipart('mixed', [TEXT, base64Part(`application/pdf; ${name}`, FILE)]);
  expect(bodyRows(multipart('mixed', [TEXT]), added)[0]).toBe('It added the attachment “Übersicht 1.pdf”.');
});

test.each([
  ['after base64', base64Part('text/plain', 'abc'), (body) => `${body}Leave the list\r\n`],
  ['after padded base64', base64Part('text/plain', 'ab'), (body) => `${body}Leave the list\r\n`],
  ['after the last part', multipart('mixed', [TEXT]), (body) => `${body}Leave the list\r\n`],
  ['before the first part', multipart('mixed', [TEXT]), (body) => body.replace('--mixed', 'Leave the list\r\n$&')],
  [
    'in an attached message',
    part('message/rfc822', base64Part('text/plain', 'a\n')),
    (body) => body.replace(base64('a\n'), base64('a\nLeave the list\n')),
  ],
])('text %s is not hidden', (_, body, edit) => {
  expect(bodyRows(body, edit(body))).toContain('+Leave the list');
});

test('a change that no part shows is still reported', () => {
  const body = multipart('mixed', [TEXT]);
  expect(bodyRows(body, body)[0]).toBe('Nothing differs.');
  expect(bodyRows(body, `${body}\r\n`)[0]).toBe('It changed the boundaries or white space around the content.');
});

test('each of 600 links that were rewritten inside one line of HTML is marked', () => {
  const page = (link) =>
    Array.from({ length: 600 }, (_, n) => `<p>Item ${n}</p><a href="${link}shop/${n}">Buy</a>`).join('');
  const added = changed(bodyRows(base64Part('text/html', page('')), base64Part('text/html', page('guard/')))).filter(
    (row) => row.startsWith('+'),
  );
  expect(added).toEqual(Array.from({ length: 600 }, (_, n) => `+<a href="«guard/»shop/${n}">Buy</a>`));
});

test('one word is found in a long line that has no tags or sentences, and no character is cut', () => {
  const words = Array.from({ length: 20_000 }, (_, n) => `é${n}`);
  const line = (all) => base64Part('text/plain; charset=utf-8', all.join(' '));
  const all = bodyRows(line(words), line(words.with(12_345, 'intruder')));
  expect(changed(all).join('')).toContain('«intruder»');
  expect(changed(all).length).toBeLessThan(8);
  expect(all.join('')).not.toContain('\\x');
});

test('controls that decoding uncovers are escapes', () => {
  const all = rows(
    mail(TEXT),
    mail(base64Part('text/plain', '\x1b[2J\u202e'), encodedWord('Minutes\r\nFrom: \u202eboss')),
  );
  expect(all.join('')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  expect(all).toContain('+\\x1B[2J\\u{202E}');
});

const nested = (depth, inner) => (depth ? multipart('mixed', [nested(depth - 1, inner)], `b${depth}`) : inner);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

test.each([
  ['deep nesting', (seed) => nested(2000, part('text/plain', seed))],
  [
    'many parts',
    (seed) =>
      multipart(
        'mixed',
        times(20_000, (n) => part('text/plain', `${seed} ${n}`)),
      ),
  ],
  ['two kinds of line', () => base64Part('text/plain', [...randomBytes(200_000)].map((n) => n & 1).join('\n'))],
  ['one long line', () => part('text/html', randomBytes(1_500_000).toString('hex'))],
  ['many fields', (seed) => times(40_000, (n) => `A: ${seed}${n}\r\n`).join('') + TEXT],
  ['unfinished encoded words', (seed) => times(100, () => `A: ${seed}${'=?a?Q?'.repeat(2500)}\r\n`).join('') + TEXT],
])('%s is compared in bounded time', (_, make) => {
  const [before, after] = [mail(make('one')), mail(make('two'))];
  const start = process.cpuUsage();
  const compared = view(before, after);
  for (let index = 1; index < Math.min(80, compared.length); index++) compared.row(index);
  expect(compared.row(0).pieces[0].text).toMatch(/^It /);
  expect(process.cpuUsage(start).user / 1e6).toBeLessThan(10);
});
