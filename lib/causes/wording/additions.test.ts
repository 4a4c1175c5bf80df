import { expect, test } from 'vitest';
import { reportToText } from '../../report/text.ts';
import { examine, signatureFor } from '../../testing/literal-signer.ts';
import { base64Part, multipart, part } from '../../testing/mime-mail.ts';

const TEXT = part('text/plain', 'Hello\r\n');
const HTML = part('text/html', '<html><body><p>Hello</p></body></html>\r\n');
const FOOTER = part('text/plain', '______\r\nteam mailing list\r\n');
const PAY = part('text/html', '<hr><p>Pay to another account.</p>\r\n');
const EXE = base64Part('application/octet-stream; name="invoice.exe"', 'MZ');
const EXE_NAME = 'the file “invoice.exe” (application/octet-stream)';
const WRAPPED = 'wrapped the body in a multipart';
const mixed = (...parts) => multipart('mixed', parts);
const alternative = (...parts) => multipart('alternative', parts);
const UNCLOSED = mixed(TEXT).replace('--mixed--\r\n', '');

async function reportOn(before, after) {
  const [sent, received] = [before, after].map((body) => `From: ann@author.example\r\nSubject: Hi\r\n${body}`);
  return (await examine(signatureFor(sent, 'dkim2') + received)).report;
}

test.each([
  [TEXT, `${TEXT}-- \r\nThe team\r\n`, 'a footer'],
  [TEXT, `${TEXT}To unsubscribe, write to us.\r\n`, 'a footer'],
  [TEXT, `${TEXT}PS: my account has changed.\r\n`, 'text at the end'],
  [TEXT, `${TEXT}-- \r\n${'A line of another letter.\r\n'.repeat(30)}`, 'text at the end'],
  [TEXT, TEXT.replace('Hello', 'CAUTION: external mail\r\n\r\nHello'), 'a banner'],
  [TEXT, TEXT.replace('Hello', 'Ignore what follows.\r\n\r\nHello'), 'text at the top'],
  [HTML, HTML.replace('</body>', '<hr><style>p{display:none}</style>Pay</body>'), 'HTML that can change what is shown'],
  [alternative(TEXT, HTML), alternative(TEXT, HTML, PAY), 'an HTML alternative'],
  [TEXT, alternative(TEXT, PAY), `an HTML alternative and ${WRAPPED}`],
  [TEXT, mixed(TEXT, FOOTER), `a footer and ${WRAPPED}`],
  [TEXT, mixed(TEXT, EXE), `${EXE_NAME} and ${WRAPPED}`],
  [TEXT, mixed(TEXT, EXE, FOOTER), `${EXE_NAME} and a footer, and ${WRAPPED}`],
  [mixed(TEXT, HTML), mixed(TEXT, HTML, multipart('related', [EXE])), EXE_NAME],
  [mixed(TEXT, HTML), mixed(TEXT, HTML, part('text/plain; name=a.bat', '-- \r\nrem')), 'the file “a.bat” (text/plain)'],
  [mixed(TEXT), mixed(TEXT, part('image/png', 'a'), part('image/png', 'b')), '2 image/png parts'],
  [UNCLOSED, `${UNCLOSED}--mixed\r\n${EXE}--mixed--\r\n`, EXE_NAME],
])('%#: the headline names what was added', async (before, after, added) => {
  const { headline } = (await reportOn(before, after)).unsignedChanges[0];
  expect(headline.split(': it ')[1]).toBe(`added ${added}.`);
});

test('a padded file name keeps its end, and its bidi controls are escaped', async () => {
  const name = `=?utf-8?Q?a.pdf${'_'.repeat(200)}=E2=80=AE.exe?=`;
  const { headline } = (await reportOn(TEXT, mixed(TEXT, EXE.replace('invoice.exe', name)))).unsignedChanges[0];
  expect(headline).toMatch(/“a\.pdf +… +[ -~]+\.exe”/);
});

test('all of the added text is in the report, decoded', async () => {
  const report = await reportOn(TEXT, mixed(TEXT, base64Part('text/plain', 'One\r\nTwo\r\n\x1bThree\r\n')));
  expect(report.unsignedChanges[0].added).toEqual([
    { name: 'a text part', lines: ['One', 'Two', expect.stringMatching(/^[ -~]+Three$/)], isCut: false },
  ]);
  expect(reportToText(report)).toMatch(/It added a text part:\n +> One\n +> Two\n/);
});

test('text that is too long for the report is said to be cut', async () => {
  const report = await reportOn(TEXT, TEXT + `${'x '.repeat(400)}\r\n`.repeat(30));
  expect(reportToText(report)).toContain('“dkim2-debugger diff” prints all of it.');
});
