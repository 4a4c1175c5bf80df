import { expect, test } from 'vitest';
import { textToBytes } from '../base/octets.ts';
import { findAttached } from './attached.ts';
import { parseMessage } from './message.ts';

test.each([
  ['filename="plain.eml"', 'plain.eml'],
  ['filename="say \\"hi\\".eml"', 'say "hi".eml'],
  ["filename*=iso-8859-1''Gr%FC%DFe.eml", 'Grüße.eml'],
  ["filename*0*=utf-8''Gr%C3%BC; filename*1*=%C3%9Fe.eml", 'Grüße.eml'],
  ['filename="Gruesse.eml"; filename*=utf-8\'\'Gr%C3%BC%C3%9Fe.eml', 'Grüße.eml'],
  ['filename="=?iso-8859-1?Q?Gr=FC=DFe.eml?="', 'Grüße.eml'],
])('an attachment with %s is named %s', (parameters, name) => {
  const header = `Content-Type: application/octet-stream\r\nContent-Disposition: attachment; ${parameters}\r\n`;
  const message = parseMessage(textToBytes(`${header}\r\nFrom: ann@author.example\r\n\r\nHello\r\n`));
  expect(findAttached(message).map(({ fileName }) => fileName)).toEqual([name]);
});
