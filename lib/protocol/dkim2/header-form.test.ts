import { expect, test } from 'vitest';
import { octetsToBytes } from '../../base/octets.ts';
import { parseMessage } from '../../mail/message.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import { amendIgnored, canonicalHeader, hashedFields, STANDARD_HEADER_FORM } from './header-form.ts';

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
  [{ whitespace: 'deleted' }, 'a:2\r\na:1\r\na-b:\xe9\r\nb:xy\r\n'],
  [{ whitespace: 'space-after-fold' }, 'a:2\r\na:1\r\na-b:\xe9\r\nb: x y\r\n'],
  [{ separator: ': ' }, 'a: 2\r\na: 1\r\na-b: \xe9\r\nb: x y\r\n'],
  [{ nameCase: 'kept' }, 'A:2\r\na:1\r\na-b:\xe9\r\nB:x y\r\n'],
  [{ sort: 'written-name' }, 'a:2\r\nb:x y\r\na:1\r\na-b:\xe9\r\n'],
  [{ sort: 'line' }, 'a-b:\xe9\r\na:1\r\na:2\r\nb:x y\r\n'],
  [{ sort: 'none', repeats: 'top-down' }, 'b:x y\r\na-b:\xe9\r\na:1\r\na:2\r\n'],
  [{ repeats: 'top-down' }, 'a:1\r\na:2\r\na-b:\xe9\r\nb:x y\r\n'],
  [{ lineEnd: '\n' }, 'a:2\na:1\na-b:\xe9\nb:x y\n'],
  [{ finalLineEnd: false }, 'a:2\r\na:1\r\na-b:\xe9\r\nb:x y'],
  [{ doubleEncoded: true }, 'a:2\r\na:1\r\na-b:\xc3\xa9\r\nb:x y\r\n'],
])('the form %j', (changes, expected) => expect(written(FIELDS, changes)).toBe(expected));

test('a line that is no field is hashed whole, and no fields are no octets', () => {
  expect([written('a: 1\r\nNo  field\r\n'), written('')]).toEqual(['No  field\r\na:1\r\n', '']);
});

test('only a fold at the start of a value leaves a space, in that mistake', () => {
  expect(written('a: \r\n 1\r\nb: 2\r\n 3\r\n', { whitespace: 'space-after-fold' })).toBe('a: 1\r\nb:2 3\r\n');
});

test('an ignore list is amended by names and prefixes', () => {
  const list = amendIgnored({ names: new Set(['a', 'b']), prefixes: ['c-', 'd-'] }, ['e', 'f-*'], ['b', 'd-*']);
  expect(list).toEqual({ names: new Set(['a', 'e']), prefixes: ['c-', 'f-'] });
  expect(amendIgnored(list, [])).toEqual(list);
});
