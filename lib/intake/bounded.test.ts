// Input that would make a careless reader take quadratic time or worse, or throw. The time limit of a test is the bound.
import { expect, onTestFinished, test, vi } from 'vitest';
import { analyze } from '../analyze.ts';
import { LIMITS } from '../base/limits.ts';
import { octetsToBytes } from '../base/octets.ts';
import { outlookMsg } from '../testing/outlook-msg.ts';

const fill = (text, length = 500_000) => text.repeat(Math.ceil(length / text.length));

test.each([
  ['a run of CRs in a log', `"DATA"\n${fill('\r')}x`, 'not-mail'],
  ['a prefix with many numbers', `${fill('1 ', 100)}DATA\n${fill('1', 150)}\n`, 'not-mail'],
  ['IMAP items that never close', `* 1 FETCH (${fill('BODY[')}`, 'not-mail'],
  ['IMAP literals longer than the text', fill('* 1 FETCH (BODY[] {999999999}\nx\n)\n'), 'damaged-container'],
  [
    'queue files that never end',
    fill('*** MESSAGE CONTENTS a ***\na\n*** HEADER EXTRACTED a ***\n'),
    'damaged-container',
  ],
  ['quotes that never close', fill('\\"a:'), 'damaged-container'],
  ['a line of quotation marks', fill('>'), 'not-mail'],
  ['deep JSON', `${fill('[', 2_000_000)}]`, 'too-large'],
  ['a huge list in JSON', `[${fill('0,', 21_000_000)}0]`, 'too-large'],
  ['millions of lines', `DATA\n${fill('\n', 4_000_000)}x`, 'too-large'],
])('%s', async (_, text, code) => {
  expect((await analyze(octetsToBytes(text))).refusal?.code).toBe(code);
});

test('a file that passes the limit only once its lines end in CRLF is told so', async () => {
  const limit = vi.spyOn(LIMITS, 'messageBytes', 'get').mockReturnValue(1000);
  onTestFinished(() => limit.mockRestore());
  const { refusal } = await analyze(octetsToBytes(`From: a@b.example\n\n${fill('x\n', 900)}`));
  expect(refusal?.message).toContain('With CRLF line endings');
});

// The offsets are those of [MS-CFB]: sectors of 512 octets after a header of the same size.
const sector = (number) => (number + 1) * 512;
test.each([
  [
    'its directory’s chain of sectors',
    (file, directory) => file.writeInt32LE(directory, sector(file.readInt32LE(76)) + directory * 4),
  ],
  ['its directory’s tree', (file, directory) => file.writeInt32LE(1, sector(directory) + 128 + 72)],
])('an Outlook .msg with a loop in %s', async (_, damage) => {
  const file = Buffer.from(outlookMsg({ '001A': 'IPM.Note', '007D': 'From: a@b.example\r\n' }));
  expect((await analyze(file)).refusal).toBeNull();
  damage(file, file.readInt32LE(48));
  expect((await analyze(file)).refusal?.message).toContain('damaged Outlook .msg');
});
