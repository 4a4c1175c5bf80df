import { expect, test } from 'vitest';
import { decodeQuotedPrintable } from './mime.ts';

test.each([
  ['caf=C3=a9', 'caf\xc3\xa9'],
  ['a=\r\nb= \t\r\nc=', 'abc'],
  ['=3D41', '=41'],
  ['==41 =4 =G1 =\n= x=4', '=A =4 =G1 =\n= x=4'],
  [`=${' '.repeat(76)}\r\n`, ''],
  [`=${' '.repeat(77)}\r\n`, `=${' '.repeat(77)}\r\n`],
])('quoted-printable %j', (encoded, decoded) => {
  expect(decodeQuotedPrintable(encoded)).toBe(decoded);
});
