import { expect, test } from 'vitest';
import { octetsToBytes } from '../base/octets.ts';
import { parseMessage } from '../mail/message.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import { canonicalHeader, hashedFields, STANDARD_HEADER_FORM } from './header-form.ts';

test('the header hash takes relaxed fields by name, repeats bottom-most first', () => {
  const header =
    'A-B: 1\r\nZ \t:  voil\xc3\xa0\r\nA: top \r\n\t two\r\nX-Skip: 1\r\nReceived-X: 1\r\nE:\r\na:\r\n bottom\r\n__proto__: x\r\n';
  const fields = hashedFields(parseMessage(octetsToBytes(header)).fields, CURRENT_DRAFT.ignored);
  expect(canonicalHeader(fields, STANDARD_HEADER_FORM)).toBe(
    '__proto__:x\r\na:bottom\r\na:top two\r\na-b:1\r\ne:\r\nz:voil\xc3\xa0\r\n',
  );
});
