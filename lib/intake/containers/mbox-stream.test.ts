import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../../base/octets.ts';
import { NO_HISTORY } from '../history.ts';
import { Wrapped } from '../reader.ts';
import { readMbox } from './mbox.ts';
import { splitMbox } from './mbox-stream.ts';

const FROM = 'From ann@a.example Fri Dec 18 09:00:00 2026';

async function split(text, sizes, limit) {
  const chunks = [];
  for (let at = 0, index = 0; at < text.length; index++) {
    const size = sizes[index % sizes.length];
    chunks.push(octetsToBytes(text.slice(at, at + size)));
    at += size;
  }
  const entries = [];
  for await (const { bytes } of splitMbox(chunks, limit)) entries.push(bytes && bytesToOctets(bytes));
  return entries;
}

test('wherever a chunk ends, only a “From ” line above a field starts an entry', async () => {
  const entries = [
    `${FROM}\nTo: a\n\n${'x'.repeat(1300)}\n`,
    `${FROM}\nTo: no empty line above\n\n`,
    `${FROM}\r\nTo: b\r\n\r\n${FROM}\r\nno field below\r\n\r\n>${FROM}\r\nTo: escaped\r\n${'\r'.repeat(1300)}\n`,
    `From \nTo: c\n\nx\r${FROM}\nTo: inside a line\nFrom here\nNote: prose\n\n`,
    `${FROM}\nTo: d`,
  ];
  const text = entries.join('');
  expect(await split(text, [1])).toEqual(entries);
  for (let cut = 1; cut < text.length; cut++) expect(await split(text, [cut, text.length])).toEqual(entries);
});

test('any mbox is split as the reader of whole files splits it', async () => {
  const piece = fc.constantFrom(`\n${FROM}\n`, `${FROM}\r\n`, 'From -', 'To: b', '\n', '\r\n', '\r', 'x'.repeat(1150));
  const sizes = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 1 });
  const property = fc.asyncProperty(fc.array(piece, { size: 'medium' }), sizes, async (pieces, sizes) => {
    const text = `${FROM}\nTo: a\n\n${FROM}\nTo: b${pieces.join('')}`;
    const whole = readMbox(new Wrapped(octetsToBytes(text), NO_HISTORY, { octets: 0 }));
    expect(await split(text, sizes)).toEqual(whole.map(({ bytes }) => bytesToOctets(bytes)));
  });
  await fc.assert(property, { numRuns: 500 });
});

test('an entry over the limit is left out, and one at the limit is not', async () => {
  const entry = (length) => `${`${FROM}\nTo: a\n\n`.padEnd(length - 2, 'x')}\n\n`;
  const text = entry(3000) + entry(3001) + entry(100) + entry(9000);
  for (const size of [7, 2000, text.length])
    expect(await split(text, [size], 3000)).toEqual([entry(3000), null, entry(100), null]);
});
