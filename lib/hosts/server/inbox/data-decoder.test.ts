import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataDecoder } from './data-decoder.ts';

const text = fc.string({ unit: fc.constantFrom('.', '\r', '\n', '\r\n', 'a', '\xe9', '\0'), maxLength: 40 });

test('gives back any message that was stuffed as RFC 5321 says, however it is cut into chunks', () => {
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 9 }), (start, size) => {
      const message = `${start}\r\n`;
      const stuffed = message.split('\r\n').map((line) => (line.startsWith('.') ? `.${line}` : line));
      let wire = Buffer.from(`${stuffed.join('\r\n')}.\r\nQUIT\r\n`, 'latin1');
      const decoder = new DataDecoder();
      let [decoded, rest] = ['', null];
      while (!rest && wire.length) {
        const step = decoder.decode(wire.subarray(0, size));
        decoded += step.octets.toString('latin1');
        [rest, wire] = [step.rest, wire.subarray(size)];
      }
      expect([decoded, `${rest}${wire}`]).toEqual([message, 'QUIT\r\n']);
    }),
    { numRuns: 3000 },
  );
});

test.each([
  ['.a\r\n', 'a\r\n'],
  ['.\ra\r\n', '\ra\r\n'],
  ['.\r\r\n', '\r\r\n'],
  ['', ''],
])('drops the first dot of a line that was not stuffed: %j', (wire, message) => {
  expect(`${new DataDecoder().decode(Buffer.from(`${wire}.\r\n`)).octets}`).toBe(message);
});
