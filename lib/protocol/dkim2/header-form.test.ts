import { expect, test } from 'vitest';
import { octetsToBytes } from '../../base/octets.ts';
import { parseMessage } from '../../mail/message.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import {
  amendIgnored,
  BY_WRITTEN_NAME,
  canonicalHeader,
  hashedFields,
  STANDARD_HEADER_FORM,
  TOP_DOWN,
  UNSORTED,
} from './header-form.ts';

const written = (header, changes = {}) =>
  canonicalHeader(parseMessage(octetsToBytes(header)).fields, { ...STANDARD_HEADER_FORM, ...changes });

test('the header hash takes relaxed fields by name, repeats bottom-most first', () => {
  const header =
    'A-B: 1\r\nZ \t:  voil\xc3\xa0\r\nA: top \r\n\t two\r\nX-Skip: 1\r\nReceived-X: 1\r\nE:\r\na:\r\n bottom\r\n__proto__: x\r\n';
  const fields = hashedFields(parseMessage(octetsToBytes(header)).fields, CURRENT_DRAFT.ignored);
  expect(canonicalHeader(fields, STANDARD_HEADER_FORM)).toBe(
    '__proto__:x\r\na:bottom\r\na:top two\r\na-b:1\r\ne:\r\nz:voil\xc3\xa0\r\n',
  );
});

const FIELDS = 'B:\r\n x  y\r\na-b: \xe9\r\na: 1\r\nA: 2\r\n';

test.each([
  [{}, 'a:2\r\na:1\r\na-b:\xe9\r\nb:x y\r\n'],
  [{ separator: ': ' }, 'a: 2\r\na: 1\r\na-b: \xe9\r\nb: x y\r\n'],
  [BY_WRITTEN_NAME, 'a:2\r\nb:x y\r\na:1\r\na-b:\xe9\r\n'],
  [UNSORTED, 'b:x y\r\na-b:\xe9\r\na:1\r\na:2\r\n'],
  [TOP_DOWN, 'a:1\r\na:2\r\na-b:\xe9\r\nb:x y\r\n'],
  [{ lineEnd: '\n' }, 'a:2\na:1\na-b:\xe9\nb:x y\n'],
  [{ finalLineEnd: false }, 'a:2\r\na:1\r\na-b:\xe9\r\nb:x y'],
])('form %#', (changes, expected) => expect(written(FIELDS, changes)).toBe(expected));

test('a line that is no field is hashed whole, and no fields are no octets', () => {
  expect([written('a: 1\r\nNo  field\r\n'), written('')]).toEqual(['No  field\r\na:1\r\n', '']);
});

test('an ignore list is amended by names and prefixes', () => {
  const list = amendIgnored({ names: new Set(['a', 'b']), prefixes: ['c-', 'd-'] }, ['e', 'f-*'], ['b', 'd-*']);
  expect(list).toEqual({ names: new Set(['a', 'e']), prefixes: ['c-', 'f-'] });
  expect(amendIgnored(list, [])).toEqual(list);
});
