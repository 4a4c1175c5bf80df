import { textToBytes } from '../base/octets.ts';

/**
 * An ordinary message with the small oddities on which mistakes show: a fold after a colon, repeated
 * fields, a name that starts another, 8-bit text, runs of spaces, "From " and "." at line starts, and
 * an empty line at the end.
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
