// What each imitation writes, against octets that are spelt out here.
import { expect, test } from 'vitest';
import { PRESETS } from '../presets.ts';
import { encodeQuotedPrintable } from './text.ts';

/** Both texts have one character for each octet, and LF for CRLF. */
function relay(id, text) {
  const sent = PRESETS[id].edit('l.example', 86_400)(Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'));
  return Buffer.from(sent).toString('latin1').replaceAll('\r\n', '\n');
}

const CAFE = 'caf\xc3\xa9';
const UTF8 = `Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n\n${CAFE}\n`;
const BASE64 = `Content-Transfer-Encoding: base64\n\n${'QUJD'.repeat(19)}\n${'QUJD'.repeat(3)}\n`;
const MIXED = `Content-Type: multipart/mixed; boundary="a.b"\n\npreamble\n--a.b\n${UTF8}--a.b--\nepilogue\n`;
const HTML = 'Content-Type: text/html\n\n<head></head><BODY id=a><a href="http://a.example/">a</a></BODY>\n';

test.each([
  [
    'mailman3',
    'Subject: Hi\n\nFrom me\n',
    /Subject: \[Team\] Hi\n.*charset="us-ascii"\n.*: 7bit\n\n>From me\n_{47}\n/s,
  ],
  ['mailman3', 'Subject: Re: [Team] Hi\n\n', /^Subject: Re: \[Team\] Hi\n/],
  ['mailman3', 'Subject: =?latin1?B?6Q==?=\n\n', /^Subject: =\?utf-8\?q\?=5BTeam=5D_=C3=A9\?=\n/],
  // The example of RFC 3174, in base32.
  ['mailman3', 'Message-ID: <abc>\n\n', /Message-ID-Hash: VGMT4NSHA2AWVOR6EVYXQUGCNSONBWE5\n/],
  ['mailman3', 'Cc: "A B" <a@x>,"B, A" <b@x>\n\n', /^Cc: A B <a@x>, "B, A" <b@x>\n/],
  ['mailman3', UTF8, /charset="utf-8"\nContent-Transfer-Encoding: base64\n.*\n\nY2Fmw6kKX19f/s],
  ['mailman3', 'Content-Type: text/plain; charset=ISO-8859-1\n\n\xe9\n', /quoted-printable\n\n=E9\n/],
  [
    'mailman3-header',
    MIXED,
    /\n\npreamble\n--a\.b\n.*Replies.*--a\.b\n.*caf.*--a\.b\n.*To leave.*--a\.b--\nepilogue\n$/s,
  ],
  ['mailman3', 'Content-Type: text/plain; charset=ISO-2022-JP\n\na\n', /charset="iso-2022-jp"\n.*: 7bit\n/s],
  ['mailman3', 'To: t@x\n\n\xe9\n', /multipart\/mixed.*==\n\n\xe9\n/s],
  ['mailman3', HTML, /multipart\/mixed; boundary="(=+\d+==)"\n\n--\1\nContent-Type: text\/html\n\n<head>.*--\1--\n$/s],
  [
    'mailman3-munge',
    'From: "Doe, Jo" <j@x>\n\n',
    /^From: "Doe, Jo via Team" <team@l\.example>\n.*Reply-To: "Doe, Jo" <j@x>/s,
  ],
  ['mailman3-munge', 'From: Jo <j@x>\nReply-To: r@x\nCc: c@x\n\n', /\nReply-To: r@x\nCc: c@x, Jo <j@x>\n/],
  ['mailman2', 'Cc: a@x, team@l.example, b@x\n\n', /^Cc: b@x, a@x\n.*charset="us-ascii"/s],
  ['mailman2', 'Content-Transfer-Encoding: quoted-printable\n\na=3D=\nb\n', /: 7bit\n.*\n\na=b\n_{47}/s],
  ['sympa', 'Subject: Re: =?utf-8?q?le_caf=C3=A9?=\n\n', /^Subject: Re: \[team\] le =\?UTF-8\?Q\?caf=C3=A9\?=\n/],
  ['sympa', HTML, /Precedence: list\nPrecedence: bulk\n.*<\/a><div>.*<\/div>\n<\/BODY>/s],
  [
    'sympa-munge',
    'DKIM-Signature: v=1\nFrom: Jo <j@x>\n\n',
    /^X-Original-DKIM-Signature: v=1\nFrom: Jo \(via .*X-Original-From: Jo <j@x>/s,
  ],
  ['sympa-mime', UTF8, /\n\nThis is a multi-part message in MIME format\.\.\.\n\n--.*8bit\n\ncaf/s],
  ['mlmmj', `Reply-To: r@x\n${BASE64}`, /^Reply-To: r@x\n.*Reply-To: team@l\.example\n.*QUJD\n-- \n/s],
  ['postfix', 'Bcc: b@x\nContent-Length: 0\n\n', /^Message-Id: <.+>\nDate: Fri, 02 Jan 1970 00:00:00 \+0000\n\n$/],
  ['postfix', MIXED, /preamble\n--a\.b\n.*: quoted-printable\n\ncaf=C3=A9\n--a\.b--\nepilogue\n$/s],
  ['postfix', `To: t@x\n\n${'a'.repeat(2000)}\n`, /\n\na{998}\n a{997}\n a{5}\n$/],
  ['sendmail-7bit', `To: a@x,b@x\n\n${'a'.repeat(1000)}\n`, /^To: a@x, b@x\n.*\n\na{989}!\n a{11}\n$/s],
  [
    'sendmail-7bit',
    'To: a@x\n\n\xe9\n',
    /1\.0\n.*=unknown-8bit\n.*quoted-printable\nX-MIME-Autoconverted: .*\n\n=E9\n$/,
  ],
  ['sendmail-8bit', BASE64, /: 8bit\n.*from base64 to 8bit.*\n\n(?:ABC){22}\n$/s],
  ['exim', 'Subject: =?latin1?Q?caf=E9=0D=0ABcc:_x?=\n\n', new RegExp(`^Subject: \\[EXTERNAL\\] ${CAFE} +Bcc: x\n\n$`)],
  ['altermime', HTML, /<\/a><p>This message is confidential.*<\/p>\n<\/BODY>/],
  ['altermime', BASE64, /\n\n(?:QUJD){20}\n/],
  ['spamassassin', 'Subject: Hi\n\n', /^Subject: \*{5}SPAM\*{5} Hi\n.*X-Spam-Prev-Subject: Hi\n/s],
  ['mime-tools', BASE64, /\n\n(?:QUJD){15}\n(?:QUJD){7}\n$/],
  [
    'security-gateway',
    HTML,
    /<head>\n<meta .*<BODY id=a><div>.*"https:\/\/l\.example\/check\?url=http%3A%2F%2Fa\.example%2F"/,
  ],
  [
    'security-gateway',
    'To: Jo Doe <j@x>\n\nSee http://a.example.\n',
    /^To: "Jo Doe" <j@x>\n.*url=http%3A%2F%2Fa\.example\.\n$/s,
  ],
])('%s, case %#', (id, text, expected) => {
  expect(relay(id, text)).toMatch(expected);
});

test.each([
  ['signed content', MIXED.replace('mixed', 'signed')],
  ['an attached text', `Content-Disposition: attachment\n${UTF8}`],
  ['UTF-16', 'Content-Type: text/plain; charset=utf-16\nContent-Transfer-Encoding: base64\n\n//5hAA==\n'],
  ['a multipart without a boundary', 'Content-Type: multipart/mixed\n\ntext\n'],
])('no text is put into %s', (_, text) => {
  expect(relay('altermime', text)).toBe(text);
});

test.each([
  ['a'.repeat(76), 'a'.repeat(76)],
  ['a'.repeat(77), `${'a'.repeat(75)}=\r\naa`],
  [`${'a'.repeat(74)}\xe9`, `${'a'.repeat(74)}=\r\n=E9`],
  [`${'a'.repeat(73)}\xe9b`, `${'a'.repeat(73)}=\r\n=E9b`],
  ['a \r\n=\n', 'a=20\r\n=3D=0A'],
])('quoted-printable, case %#', (text, encoded) => {
  expect(encodeQuotedPrintable(text)).toBe(encoded);
});
