// Mailboxes and archives as real programs write them.
import { Zip, ZipDeflate, ZipPassThrough, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../../base/octets.ts';
import { appendLines } from '../../lab/edit.ts';
import { check, twoHops } from '../../testing/chains.ts';

const signed = await twoHops();
const sound = bytesToOctets(signed.message);
const damaged = bytesToOctets((await twoHops({ tamper: appendLines('PS') })).message);

/** The result of each message in the input. */
async function results(input) {
  const given = { ...signed, message: typeof input === 'string' ? octetsToBytes(input) : input };
  const { messageCount, refusal } = await check(given);
  if (refusal) return refusal.message;
  const reports = Array.from({ length: messageCount }, (_, messageIndex) => check(given, { messageIndex }));
  return (await Promise.all(reports)).map(({ result }) => result);
}

describe.each([
  ['Thunderbird', 'From '],
  ['Thunderbird, trimmed by an editor', 'From'],
  ['an older Thunderbird', 'From - Fri Dec 18 09:00:00 2026'],
  ['pipermail', 'From ann at author.example  Fri Dec  4 09:00:00 2026'],
  ['Google Groups', 'From -8446744073709551616'],
  ['Google Takeout', 'From 1790000000000000000@xxx Fri Dec 18 09:00:00 +0000 2026'],
  ['a program that writes no date', 'From MAILER-DAEMON'],
  ['a server, for a sender in quotes', 'From "ann a"@author.example Fri Dec 18 09:00:00 2026'],
])('an mbox from %s', (_, separator) => {
  test.each([
    ['CRLF', '\r\n', '\r\n'],
    ['LF', '\n', '\n'],
    ['no empty line between messages', '\r\n', ''],
  ])('with %s', async (_, ending, gap) => {
    const entry = (text) => `${separator}\r\n${text.replace(/^From /gm, '>From ')}`.replaceAll('\r\n', ending) + gap;
    expect(await results([sound, damaged, sound].map(entry).join(''))).toEqual(['pass', 'fail', 'pass']);
  });
});

test('prose that starts with “From” splits no mbox that lacks escapes', async () => {
  const prose = await twoHops({ edit: appendLines('From here', 'Note: a', '', 'From 9 to 10:30', 'Room: b') });
  const report = await check({ ...prose, message: octetsToBytes(`From \r\n${bytesToOctets(prose.message)}`) });
  expect([report.result, report.messageCount]).toEqual(['pass', 1]);
});

describe('a zip', () => {
  /** Written as a stream, so that each file's length and checksum follow it in a data descriptor. */
  function streamed(Entry, files) {
    const chunks = [];
    const zip = new Zip((_, chunk) => chunks.push(chunk));
    for (const [name, text] of files) {
      const entry = new Entry(name);
      zip.add(entry);
      entry.push(octetsToBytes(text), true);
    }
    zip.end();
    return Buffer.concat(chunks);
  }
  const document = bytesToOctets(streamed(ZipPassThrough, [['[Content_Types].xml', '<x/>']]));

  test.each([
    ['stored', ZipPassThrough],
    ['deflated', ZipDeflate],
  ])('with data descriptors, a document and two files of one name is read when %s', async (_, Entry) => {
    const files = [
      ['a.docx', document],
      ['empty.txt', ''],
      ['m.eml', sound],
      ['m.eml', damaged],
    ];
    expect(await results(streamed(Entry, files))).toEqual(['pass', 'fail']);
  });

  test('is read from its ZIP64 records', async () => {
    // The layout is that of APPNOTE 4.3.14, 4.3.15 and 4.5.3.
    const numbers = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
    const extra = { 16705: numbers(sound.length, sound.length, 0) };
    // fflate will not write the ZIP64 field, so it writes another, which is then given that field's id.
    const written = bytesToOctets(zipSync({ 'a.eml': [signed.message, { level: 0, extra }] }));
    const plain = Buffer.from(written.replaceAll('AA\x18\0', '\x01\0\x18\0'), 'latin1');
    const [directory, end] = [plain.indexOf('PK\x01\x02'), plain.length - 22];
    plain.fill(0xff, directory + 20, directory + 28).fill(0xff, directory + 42, directory + 46);
    const record = [
      Buffer.from('PK\x06\x06'),
      numbers(44),
      Buffer.alloc(12),
      numbers(1, 1, end - directory, directory),
    ];
    const locator = [Buffer.from('PK\x06\x07\0\0\0\0'), numbers(end), Buffer.of(1, 0, 0, 0)];
    const last = plain.subarray(end).fill(0xff, 8, 20);
    expect(await results(Buffer.concat([plain.subarray(0, end), ...record, ...locator, last]))).toEqual(['pass']);
  });

  const one = () => streamed(ZipPassThrough, [['a.eml', sound]]);
  const withDirectoryOctet = (offset, value) => {
    const zip = one();
    return zip.fill(value, zip.indexOf('PK\x01\x02') + offset, zip.indexOf('PK\x01\x02') + offset + 1);
  };
  test.each([
    ['a changed octet', bytesToOctets(one()).replace('Hello', 'Hallo'), 'damaged'],
    ['another archive after it', Buffer.concat([one(), one()]), 'damaged'],
    ['a password', withDirectoryOctet(8, 9), 'password'],
    ['bzip2', withDirectoryOctet(10, 12), 'another method'],
  ])('with %s is refused', async (_, zip, cause) => expect(await results(zip)).toContain(cause));
});
