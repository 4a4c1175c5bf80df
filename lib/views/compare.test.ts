import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { octetsToBytes } from '../base/octets.ts';
import { CONTAINERS } from '../testing/containers.ts';
import { compareWithMine } from './compare.ts';
import { WRITERS } from './notation.ts';

const TEXT = `from:a\r\nsubject:caf\xc3\xa9 \\o/ it's "so"\r\nto:${'b'.repeat(61)}\r\n`;
const OURS = octetsToBytes(TEXT);
const asUtf8 = (text) => Buffer.from(text, 'latin1').toString();
const numbers = (text) => [...octetsToBytes(text)];

/** As hexdump and od print rows that repeat the one above. */
function withRepeatsFolded(dump) {
  const rows = dump.split('\n');
  const content = (row) => row?.replace(/^\w+/, '');
  const folded = rows.map((row, at) => (content(row) && content(row) === content(rows[at - 1]) ? '*' : row));
  return folded.filter((row, at) => row !== '*' || folded[at - 1] !== '*').join('\n');
}

const DUMPS = ['xxd', 'hexdump -C', 'od -tx1', 'Wireshark', 'hexdump of words'];
const dumpOf = (name, text) => (/hexdump|od/.test(name) ? withRepeatsFolded : String)(CONTAINERS[name](text));
const formOfDump = (name) => (name === 'hexdump of words' ? 'a hex dump of 16-bit words' : 'a hex dump');

const FORMS = [
  ...DUMPS.map((name) => [name, formOfDump(name), (text) => dumpOf(name, text)]),
  ['plain text', 'text', (text) => asUtf8(text).replaceAll('\r\n', '\n')],
  ['xxd -p', 'hex digits', CONTAINERS['xxd -p']],
  ['hex in quotes', 'hex digits', (text) => `'${WRITERS.hex(octetsToBytes(text))}'`],
  ['xxd -i', 'a list of hex numbers', CONTAINERS['xxd -i']],
  ['a Go byte slice', 'a list of hex numbers', CONTAINERS['a Go byte slice']],
  ['Go’s %v', 'a list of decimal numbers', CONTAINERS['a list of decimal octets']],
  ['bare numbers', 'a list of decimal numbers', (text) => numbers(text).join(',')],
  ['Java’s signed bytes', 'a list of decimal numbers', (text) => `[${Int8Array.from(numbers(text)).join(', ')}]`],
  ['a Uint8Array', 'a list of decimal numbers', (text) => inspect(octetsToBytes(text), { maxArrayLength: null })],
  ['a Buffer as JSON', 'a list of decimal numbers', (text) => JSON.stringify(Buffer.from(text, 'latin1'))],
  ['repr', 'a bytes literal', CONTAINERS['a bytes literal']],
  ['a bytearray', 'a bytes literal', (text) => `bytearray(${CONTAINERS['a bytes literal'](text).trim()})`],
  ['Node’s pieces', 'a string literal', (text) => inspect(asUtf8(text))],
  ['Node’s Latin-1 string', 'a string literal, encoded as Latin-1', (text) => inspect(text)],
  ['source code', 'a string literal', CONTAINERS['a string over several lines']],
  ['JSON', 'a string literal', (text) => JSON.stringify(asUtf8(text)).replace('é', '\\u00e9').replace('/', '\\/')],
  ['a wrapped string', 'a string literal', (text) => JSON.stringify(asUtf8(text)).replace('bbb', 'b\nbb')],
  ['our own escapes', 'text with escapes', (text) => WRITERS.escaped(octetsToBytes(text))],
  ['base64', 'base64', CONTAINERS['wrapped base64']],
  ['base64url in quotes', 'base64', (text) => `b'${Buffer.from(text, 'latin1').toString('base64url')}'`],
];

test.each(FORMS)('%s is read as %s, and only a real difference is reported', (_, form, write) => {
  expect(compareWithMine(OURS, { text: write(TEXT) })).toMatchObject({ form, difference: null });
  const changed = compareWithMine(OURS, { text: write(TEXT.replace('to:', 'To:')) });
  expect(changed).toMatchObject({ form, difference: { offset: TEXT.indexOf('to:'), mine: { octet: '0x54 (“T”)' } } });
});

test.each(FORMS.filter(([name]) => !name.includes('Latin-1')))('%s may differ in its first octet', (_, form, write) => {
  const { difference, ...read } = compareWithMine(OURS, { text: write(`F${TEXT.slice(1)}`) });
  expect([read.form, difference.mine.octet, difference.mine.length]).toEqual([form, '0x46 (“F”)', TEXT.length]);
});

test.each(DUMPS)('%s may have one row, or repeat its first', (name) => {
  const repeated = ['='.repeat(64), `${'='.repeat(70)}\r\n`, `${'='.repeat(130)}end of the rule\r\n`];
  for (const text of ['\r\n', 'cafe\n', 'abcdef 0123456\r\n', ...repeated])
    expect(compareWithMine(octetsToBytes(text), { text: dumpOf(name, text) }), text).toMatchObject({
      difference: null,
    });
});

test('a bytes literal is never taken for another encoding', () => {
  const { difference } = compareWithMine(octetsToBytes('caf\xc3\xa9'), { text: "b'caf\\xe9'" });
  expect(difference.mine.octet).toBe('0xe9');
});

test.each([
  ['a Buffer that Node shortened', { text: inspect(Buffer.from(OURS)) }, 'cut short'],
  ['a string that Node shortened', { text: inspect(TEXT, { maxStringLength: 20 }) }, 'cut short'],
  ['a dump that lacks a row', { text: CONTAINERS.xxd(TEXT).replace(/^00000020.*\n/m, '') }, 'rows missing'],
  ['text that is said to be hex', { text: 'from:a', notation: 'hex' }, 'not in that notation'],
])('%s gives its cause, and no difference', (_, mine, cause) => {
  expect(compareWithMine(OURS, mine)).toEqual({ unreadable: expect.stringContaining(cause) });
});

test('the first differing octet is found, in a file’s own line endings too', () => {
  expect(compareWithMine(OURS, { text: 'from:a\\r\\nsubject: caf' }).difference).toMatchObject({
    offset: 16,
    line: 2,
    column: 9,
    ours: { octet: '0x63 (“c”)' },
    mine: { octet: '0x20 (space)' },
  });
  expect(compareWithMine(OURS, { file: octetsToBytes('from:a\nsubject:') }).difference).toMatchObject({
    offset: 6,
    mine: { octet: '0x0a (LF)' },
  });
  expect(compareWithMine(OURS, { file: OURS.subarray(0, -2) }).difference.mine.octet).toBe('nothing');
});

test('a file may hold a dump, as PowerShell saves it', () => {
  const file = Buffer.from(`\ufeff${CONTAINERS.xxd(TEXT).replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(compareWithMine(OURS, { file })).toMatchObject({ form: 'a hex dump', difference: null });
});

test.each([
  ['od -c', '0000000   t   o   :   b  \\r  \\n\n0000006\n'],
  ['od', '0000000 067564 061072 005015\n0000006\n'],
  ['od -An -tx1 with repeated rows', ' 74 6f 3a 62\n 0d 0a 0d 0a\n*\n 0d 0a\n'],
])('the output of %s gives no false difference', (_, text) => {
  expect(compareWithMine(Buffer.from('to:b\r\n'), { text })).toEqual({ unreadable: expect.stringContaining('dump') });
});
