// Several changes at once, as real relays make them. Each case gives the message before and after.
import { describe, expect, test } from 'vitest';
import { examine, signatureFor } from '../../testing/literal-signer.ts';

const FROM = 'From: Ann Author <ann@author.example>';
const LIST = 'List-Post: <mailto:talk@list.example>';
const ENCODING = 'Content-Transfer-Encoding';
const PLAIN = 'Content-Type: text/plain; charset=utf-8';
const HTML = 'Content-Type: text/html; charset=utf-8';
const part = (fields, content) => `${fields.join('\r\n')}\r\n\r\n${content}`;
const multipart = (type, parts, fields = []) =>
  part(
    [`Content-Type: multipart/${type}; boundary=${type}`, ...fields],
    `${parts.map((inner) => `--${type}\r\n${inner}\r\n`).join('')}--${type}--\r\n`,
  );
const mail = (entity, ...fields) => [FROM, ...fields, entity].join('\r\n');
const headerOnly = (...fields) => part(fields, 'Hi\r\n');
const base64 = (text, width) => btoa(text).replace(new RegExp(`.{1,${width}}`, 'g'), '$&\r\n');
/** For ASCII text. It escapes "=", and fills each line to `room` octets without cutting an escape. */
const quotedPrintable = (text, room) =>
  text
    .replaceAll('=', '=3D')
    .replace(/[^\r\n]+/g, (line) => line.match(new RegExp(`.{1,${room}}(?<!=|=3)`, 'g')).join('=\r\n'));

const PARAGRAPHS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'].map(
  (word) =>
    `The ${word} firing took longer than anyone had planned, because the kiln cooled down very slowly overnight.`,
);

function alternatives({ room, link, banner = '', footer = '' }) {
  const plain = `${banner && `${banner}\r\n\r\n`}${PARAGRAPHS.join('\r\n\r\n')}\r\n${link}\r\n${footer && `\r\n${footer}\r\n`}`;
  const markup = PARAGRAPHS.map((text) => `<p>${text}</p>\r\n`).join('');
  const [top, bottom] = [banner, footer].map((text) => text && `<div><b>${text}</b></div><br>`);
  const html = `<html><body>${top}${markup}<a href="${link}">Log</a>${bottom}</body></html>\r\n`;
  return multipart('alternative', [
    part([PLAIN, `${ENCODING}: quoted-printable`], quotedPrintable(plain, room)),
    part([HTML, `${ENCODING}: quoted-printable`], quotedPrintable(html, room)),
  ]);
}

const LINK = 'https://a.example/log?day=1';
const redirect = (host, link) => `https://${host}/?to=${encodeURIComponent(link)}`;
const forwarded = (label, inner) =>
  multipart('mixed', [
    part([PLAIN], 'See below.'),
    part(['Content-Type: message/rfc822', `${ENCODING}: ${label}`], `From: bo@b.example\r\nX-Mailer: Pen\r\n${inner}`),
  ]);
const LONG = 'abcdefghij'.repeat(110);
const BROKEN = `${LONG.slice(0, 990)}\r\n ${LONG.slice(990)}`;
const files = (width) =>
  multipart(
    'mixed',
    [1, 2, 3, 4, 5].map((size) =>
      part(['Content-Type: image/png', `${ENCODING}: base64`], base64(LONG.slice(0, 100 * size), width)),
    ),
  );
const inThreeParts = (...fields) =>
  multipart(
    'mixed',
    ['One', 'Two', 'Three'].map((text) => part([PLAIN, ...fields], text)),
  );

const BODIES = [
  [
    'a banner, a footer and redirects in both alternatives, with new soft breaks',
    ['body-inserted', 'body-links-rewritten', 'body-reencoded'],
    alternatives({ room: 71, link: LINK }),
    alternatives({ room: 75, link: redirect('g.example', LINK), banner: 'From outside.', footer: 'All checked.' }),
  ],
  [
    'an attached message made 7-bit',
    ['body-reencoded'],
    forwarded('8bit', part([PLAIN, `${ENCODING}: 8bit`], 'caf\xc3\xa9\r\n')),
    forwarded('7bit', part([PLAIN, `${ENCODING}: quoted-printable`], 'caf=C3=A9\r\n')),
  ],
  [
    'an attached message made 7-bit, with a long field broken',
    ['body-line-wrapped', 'body-reencoded'],
    forwarded('8bit', part([`To:${LONG}`, PLAIN, `${ENCODING}: 8bit`], 'caf\xc3\xa9\r\n')),
    forwarded('7bit', part([`To:${BROKEN}`, PLAIN, `${ENCODING}: quoted-printable`], 'caf=C3=A9\r\n')),
  ],
  [
    'a new encoding label below the other fields of a part',
    ['body-reencoded'],
    multipart('mixed', [part([`${ENCODING}: 8bit`, PLAIN], 'caf\xc3\xa9')]),
    multipart('mixed', [part([PLAIN, `${ENCODING}: quoted-printable`], 'caf=C3=A9')]),
  ],
  [
    'a final soft break dropped from a part',
    ['body-reencoded'],
    multipart('mixed', [part([PLAIN, `${ENCODING}: quoted-printable`], 'caf=C3=A9=\r\n')]),
    multipart('mixed', [part([PLAIN, `${ENCODING}: 8bit`], 'caf\xc3\xa9')]),
  ],
  ['many attachments rewrapped', ['body-reencoded'], files(64), files(60)],
  ['one field put into every part', ['body-inserted'], inThreeParts(), inThreeParts('Content-Language: en')],
  [
    'links redirected by two gateways',
    ['body-links-rewritten'],
    part([PLAIN], `${LINK}\r\n`),
    part([PLAIN], `${redirect('two.example', redirect('one.example', LINK))}\r\n`),
  ],
];

const subject = (before, after) => [headerOnly(FROM, `Subject: ${before}`), headerOnly(FROM, `Subject: ${after}`)];
const from = (before, after) => [headerOnly(LIST, `From: ${before}`), headerOnly(LIST, `From: ${after}`)];
const textIn = (charset, content) =>
  mail(part([`Content-Type: text/plain; charset=${charset}`, `${ENCODING}: 8bit`], content), LIST);

const MESSAGES = [
  ...BODIES.map(([name, codes, before, after]) => [name, codes, mail(before), mail(after)]),
  [
    'UTF-8 turned into the list’s charset',
    ['body-reencoded'],
    textIn('utf-8', 'caf\xc3\xa9\r\n'),
    textIn('iso-8859-1', 'caf\xe9\r\n'),
  ],
  [
    'Cyrillic turned into UTF-8 for a footer that its charset cannot hold',
    ['body-appended', 'body-reencoded'],
    textIn('koi8-r', '\xc4\xc1\r\n'),
    textIn('utf-8', '\xd0\xb4\xd0\xb0\r\n-- \r\nf\xc3\xbcr alle\r\n'),
  ],
  ['a round tag before a respelt reply mark', ['header-subject-tagged'], ...subject('AW: Hi', '(talk) Re: Hi')],
  [
    'an encoded tag before plain words',
    ['header-subject-tagged'],
    ...subject('Hi there', '=?utf-8?q?=5BT=C3=B6pfer=5D_?= Hi there'),
  ],
  [
    'a tag after encoded words that hold the author’s own',
    ['header-subject-tagged'],
    ...subject('=?UTF-8?B?W1JGQ10gY2Fmw6k=?=', '=?UTF-8?B?W1JGQ10gY2Fmw6k=?= [EXT]'),
  ],
  ['a numbered tag replaced', ['header-subject-tagged'], ...subject('Re: [talk 98] Hi', '[talk 103] Re: Hi')],
  ['a tag moved before "Fwd:"', ['header-subject-tagged'], ...subject('Fwd: [talk] Hi', '[talk] Fwd: Hi')],
  ['a moved tag below another', ['header-subject-tagged'], ...subject('Re: [talk] Hi', '[EXT] [talk] Re: Hi')],
  [
    'From with a comma in its name, and its address in the list’s',
    ['header-from-rewritten'],
    ...from('"Author, Ann" <ann@author.example>', '"Author, Ann via Talk" <ann=author.example@list.example>'),
  ],
  [
    'From with its address in the display name',
    ['header-from-rewritten'],
    ...from('Ann Author <ann@author.example>', '"Ann Author - ann at author.example" <relay@list.example>'),
  ],
];

describe.each(['dkim2', 'relaxed'])('under %s', (version) => {
  test.each(MESSAGES)('%s', async (_, expected, before, after) => {
    const signature = signatureFor(before, version);
    const { codes, report, recovered } = await examine(signature + after);
    expect([codes.toSorted(), report.unexplained, recovered]).toEqual([expected, null, signature + before]);
  });
});

test('a dot lost from a part is named beside the signer’s mistake that gives the same octets', async () => {
  const withText = (text) => mail(multipart('alternative', [part([PLAIN], text), part([HTML], '<p>Hi</p>')]));
  const { codes } = await examine(signatureFor(withText('Hi\r\n...there'), 'dkim2') + withText('Hi\r\n..there'));
  expect(codes).toEqual(['body-dot-stuffed', 'body-dot-lost']);
});
