// The message is the example of RFC 6376 §3.4.5.
import { expect, test } from 'vitest';
import { bytesToBody } from '../../mail/body.ts';
import { parseMessage } from '../../mail/message.ts';
import { dkim1BodyInput, dkim1HeaderInput } from './canonical.ts';
import { readDkim1 } from './read.ts';

function headerInput(tags) {
  const { fields } = parseMessage(Buffer.from(`DKIM-Signature: ${tags}\r\nA: top\r\nA: X\r\nB : Y\t\r\n\tZ  \r\n`));
  return Buffer.from(dkim1HeaderInput(readDkim1(fields[0]), fields)).toString();
}

test.each([
  ['c=relaxed; h=a:b; b= AA\r\n AA ; x=1', 'a:X\r\nb:Y Z\r\ndkim-signature:c=relaxed; h=a:b; b=; x=1'],
  ['h=b:a:a:a; b=AAAA', 'B : Y\t\r\n\tZ  \r\nA: X\r\nA: top\r\nDKIM-Signature: h=b:a:a:a; b='],
  ['h=dkim-signature; b=AAAA', 'DKIM-Signature: h=dkim-signature; b='],
  ['c=other', 'DKIM-Signature: c=other'],
])('the header input of %j', (tags, expected) => expect(headerInput(tags)).toBe(expected));

test.each([
  [' C \r\nD \t E\r\n\r\n\r\n', 'relaxed', null, ' C\r\nD E\r\n', 9],
  [' C \r\nD \t E\r\n\r\n\r\n', 'simple', null, ' C \r\nD \t E\r\n', 12],
  ['', 'relaxed', null, '', 0],
  ['', 'simple', null, '\r\n', 2],
  ['abc', 'simple', 0, '', 5],
  ['abc', 'simple', 2, 'ab', 5],
  ['abc', 'simple', 4, 'abc\r', 5],
  ['abc', 'simple', 9, 'abc\r\n', 5],
])('the body %j, %s, with l=%s', (body, form, length, expected, full) => {
  const { chunks, fullLength } = dkim1BodyInput(bytesToBody(Buffer.from(body)), form, length);
  expect([Buffer.concat(chunks).toString(), fullLength]).toEqual([expected, full]);
});
