import { bytesToBase64 } from '../base/base64.ts';
import { textToBytes } from '../base/octets.ts';

/**
 * A plain message that has everything which some mistake needs in order to break a check: a fold after a colon,
 * repeated fields, a field name that is the start of another, 8-bit text, runs of spaces, lines that start with
 * "From " and ".", and an empty line at the end.
 */
export const SAMPLE_MESSAGE: Uint8Array = textToBytes(
  [
    'From: Ann <ann@author.example>',
    'To: team@list.example,cy@reader.example',
    'Subject: Saturday at the café',
    'Date: Fri, 18 Dec 2026 09:00:00 +0000',
    'Message-ID:',
    ' <saturday@author.example>',
    'Comments: second draft',
    'Comments: first draft',
    'Content-Type: text/plain; charset=utf-8',
    'Content-Transfer-Encoding: 8bit',
    'Organization: Author Ltd',
    'Organization-Unit: Mail',
    '',
    'Hello all,',
    '',
    'We meet on Saturday at ten.  Bring a laptop and your signer.',
    'From the station, the café is two streets north.',
    '...and the first round of coffee is on me.',
    '',
    'Ann',
    '',
    '',
  ].join('\r\n'),
);

const HTML = [
  '<html><head></head><body>',
  '<p>Hello all,</p>',
  '<p>We meet on Saturday at ten, at the <b>Café Müller</b>. Coffee is 3 €.',
  '<a href="https://author.example/map">The way there</a></p>',
  '<p>Zoë</p>',
  '</body></html>',
  '',
].join('\r\n');

/** Mail as a client sends it: plain text and HTML as alternatives, encoded words, non-ASCII text and a link. */
export const MIME_SAMPLE_MESSAGE: Uint8Array = textToBytes(
  [
    'From: =?utf-8?Q?Zo=C3=AB_Martin?= <zoe@author.example>',
    'To: team@list.example',
    'Cc: "Bo Lind" <bo@reader.example>,Cy Park <cy@reader.example>',
    'Subject: =?utf-8?Q?Saturday_at_the_caf=C3=A9?=',
    'Date: Fri, 18 Dec 2026 09:00:00 +0000',
    'Message-ID: <cafe@author.example>',
    'MIME-Version: 1.0',
    'Content-Type: multipart/alternative; boundary="b1"',
    '',
    '--b1',
    'Content-Type: text/plain; charset=utf-8',
    'Content-Transfer-Encoding: 8bit',
    '',
    'Hello all,',
    '',
    'We meet on Saturday at ten, at the Café Müller. Coffee is 3 €.',
    'The way there: https://author.example/map',
    '',
    'Zoë',
    '',
    '--b1',
    'Content-Type: text/html; charset=utf-8',
    'Content-Transfer-Encoding: base64',
    '',
    ...(bytesToBase64(textToBytes(HTML)).match(/.{1,76}/g) ?? []),
    '',
    '--b1--',
    '',
  ].join('\r\n'),
);
