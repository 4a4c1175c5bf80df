// Each kind of change on the way, as a message before and after it.
import { describe, expect, test } from 'vitest';
import { dkim1Field, examine, signatureFor } from '../../testing/literal-signer.ts';

const FROM = 'From: Ann Author <ann@author.example>\r\n';
const mail = (fields, body = 'Hello,\r\n\r\nSee you.\r\n') =>
  `${fields.includes('From: ') ? '' : FROM}${fields}\r\n\r\n${body}`;
const TEXT = 'Content-Type: text/plain; charset=utf-8';
const HTML = 'Content-Type: text/html';
const encoded = (encoding) => `${TEXT}\r\nContent-Transfer-Encoding: ${encoding}`;
const mixed = (...parts) =>
  mail('Content-Type: multipart/mixed; boundary=b', `${parts.map((part) => `--b\r\n${part}\r\n`).join('')}--b--\r\n`);
const LONG = 'abcdefghij'.repeat(110);
const field = (before, after) => [mail(before), mail(after)];
const body = (before, after, type = TEXT) => [mail(type, before), mail(type, after)];

const CHANGES = [
  ['body-appended', ...body('Hi\r\n', `Hi\r\n${'more\r\n'.repeat(500)}`)],
  ['body-inserted', ...body('Hi\r\n', 'Take care.\r\n\r\nHi\r\n')],
  ['body-inserted', ...body('<body><p>Hi</p></body>\r\n', '<body><p>Hi</p><hr><div><b>Ad</b></div></body>\r\n', HTML)],
  ['body-inserted', ...body('<head></head>Hi\r\n', '<head>\r\n<meta charset="utf-8"></head>Hi\r\n', HTML)],
  ['body-inserted', mixed(`${TEXT}\r\n\r\nHi`), mixed(`${TEXT}\r\nX-Scanned: yes\r\n\r\nHi`)],
  [
    'body-inserted',
    mixed(`${HTML}\r\n\r\n<html><p>Hi</p></html>`),
    mixed(`${HTML}\r\n\r\n<html><p>Hi</p></html>${'<p>Small print</p>'.repeat(100)}`),
  ],
  ['body-part-added', mixed('\r\nHi', '\r\nTwo'), mixed('\r\nHi', '\r\nTwo', '\r\nFooter')],
  ['body-mime-wrapped', mail(HTML, '<p>Hi</p>\r\n'), mixed('\r\nTop', `${HTML}\r\n\r\n<p>Hi</p>\r\n`, '\r\nFooter')],
  ['body-reencoded', mail(encoded('8bit'), 'caf\xc3\xa9\r\n'), mail(encoded('base64'), 'Y2Fmw6kNCg==\r\n')],
  [
    'body-reencoded',
    mail(encoded('quoted-printable'), `${'a'.repeat(74)}=\r\n=C3=A9\r\n`),
    mail(encoded('8bit'), `${'a'.repeat(74)}\xc3\xa9\r\n`),
  ],
  ['body-line-wrapped', ...body(`${LONG}\r\n`, `${LONG.slice(0, 998)}\r\n ${LONG.slice(998)}\r\n`)],
  ['body-line-wrapped', ...body(`${LONG}\r\n`, `${LONG.slice(0, 989)}!\r\n ${LONG.slice(989)}\r\n`)],
  [
    'body-links-rewritten',
    ...body(
      'See https://a.example/x?y=1.\r\n',
      'See https://g.example/?u=https%3A%2F%2Fa.example%2Fx%3Fy%3D1&k=2.\r\n',
    ),
  ],
  [
    'body-links-rewritten',
    ...body('https://a.example/x\r\n', 'https://g.example/v3/__https://a.example/x__;!!Ab$\r\n'),
  ],
  ['body-bare-ending', ...body('a\r\nb\nc\r\n', 'a\r\nb\r\nc\r\n')],
  ['body-dot-lost', ...body('logo\r\n.png\r\n', 'logo\r\npng\r\n')],
  ['body-mbox-escaped', ...body('From here\r\n', '>From here\r\n')],
  ['header-subject-tagged', ...field('Subject: Re: Hi', 'Subject: **SPAM** Re: [talk] Hi (scanned)')],
  ['header-subject-tagged', ...field('Subject: Re: [talk] Hi', 'Subject: [talk] Re: Hi')],
  [
    'header-mime-rewritten',
    ...field(
      'Content-Type: text/plain;charset=UTF-8; format=flowed',
      'Content-Type: text/plain; charset="us-ascii"; format="flowed"',
    ),
  ],
  [
    'header-requoted',
    ...field('To: "Bo B" <bo@b.example>, Cy <cy@c.example>', 'To: Bo B <bo@b.example>, Cy <cy@c.example>'),
  ],
  ['header-reencoded', ...field('Subject: =?ISO-8859-1?Q?Caf=E9_at_nine?=', 'Subject: Caf\xc3\xa9 at nine')],
  ['header-reencoded', ...field('References: <a@b>', 'References: =?utf-8?q?=3Ca=40b=3E?=')],
  ['header-line-wrapped', ...field(`References: ${LONG}`, `References: ${LONG.slice(0, 986)}\r\n ${LONG.slice(986)}`)],
  ['header-refolded', ...field('To: a@b.example,c@d.example', 'To: a@b.example,\r\n c@d.example')],
  ['header-field-removed', ...field(`MIME-Version: 1.0\r\n${TEXT}`, TEXT)],
  ['header-field-removed', mail('Subject: Hi\r\nContent-Length: 4', 'Hi\r\n'), mail('Subject: Hi', 'Hi\r\n')],
  [
    'header-from-rewritten',
    mail('Cc: cy@c.example'),
    mail('From: Ann Author via Talk <talk@list.example>\r\nCc: cy@c.example, Ann Author <ann@author.example>'),
  ],
];

describe.each(['dkim2', 'relaxed'])('under %s', (version) => {
  test.each(CHANGES)('%s is named, and undone (%#)', async (code, before, after) => {
    const { codes, report, recovered } = await examine(signatureFor(before, version) + after);
    expect([codes, report.unexplained]).toEqual([[code], null]);
    const again = (await examine(recovered)).report;
    expect(again.dkim1[0]?.result ?? again.result).toBe('pass');
  });
});

test.each([
  ['body-whitespace-changed', ...body('Hi\r\n-- \r\nAnn\r\n', 'Hi\r\n--\r\nAnn\r\n')],
  ['header-refolded', ...field('Cc: a@b.example,\r\n\tc@d.example', 'CC: a@b.example, c@d.example')],
])('%s breaks simple DKIM1, and is undone to the octet', async (code, before, after) => {
  const signature = signatureFor(before, 'simple');
  const { codes, recovered } = await examine(signature + after);
  expect([codes, recovered]).toEqual([[code], signature + before]);
});

test('a Bcc is put back from rt=', async () => {
  const { report } = await examine(
    signatureFor(mail('To: cy@c.example\r\nBcc: bo@author.example'), 'dkim2') + mail('To: cy@c.example'),
  );
  expect(report.diagnoses[0].changes).toEqual(['“Bcc: bo@author.example” was removed.']);
});

test('a replaced field is taken from z=', async () => {
  const signature = dkim1Field(
    'c=relaxed/simple; h=from:message-id; z=Message-ID:<1@author.example>',
    'Hi\r\n',
    (value) => `from:Ann Author <ann@author.example>\r\nmessage-id:<1@author.example>\r\ndkim-signature:${value}`,
  );
  const { report } = await examine(signature + mail('Message-ID: <2@relay.example>', 'Hi\r\n'));
  expect(report.diagnoses[0].changes).toEqual([
    'Message-ID was changed from “<1@author.example>”, as z= has it, to “<2@relay.example>”.',
  ]);
});

test('under l=, only the changes inside the signed length are named', async () => {
  const signature = dkim1Field(
    'c=relaxed/simple; h=from; l=4',
    'Hi\r\n',
    (value) => `from:Ann Author <ann@author.example>\r\ndkim-signature:${value}`,
  );
  const { codes } = await examine(signature + mail(TEXT, 'Take care.\r\nHi\r\n>From here\r\n-- \r\nFooter\r\n'));
  expect(codes).toEqual(['body-inserted']);
});

test('a signer’s mistake is found together with changes to the same hash', async () => {
  const signature = dkim1Field(
    'c=relaxed/simple; h=from',
    'Hi\nthere\n',
    (value) => `from:Ann Author <ann@author.example>\r\ndkim-signature:${value}`,
  );
  const { codes } = await examine(signature + mail(TEXT, 'Hi\r\nthere\r\n-- \r\nFooter\r\n'));
  expect(codes).toEqual(['body-lf-endings', 'body-appended']);
});

test('a signature field that was turned into encoded words is decoded', async () => {
  const signature = signatureFor(mail(TEXT), 'dkim2');
  const damaged = signature.replace(/h=sha256\S+/, (tag) => `=?utf-8?b?${btoa(tag)}?=`);
  const { codes, recovered } = await examine(damaged + mail(TEXT));
  expect([codes, recovered]).toEqual([['header-reencoded'], signature + mail(TEXT)]);
});
