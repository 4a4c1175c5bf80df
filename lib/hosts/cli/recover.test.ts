import { expect, test } from 'vitest';
import { run, scratchFolder } from '../../testing/command.ts';
import { NOW, RECORDS, signatureFor } from '../../testing/literal-signer.ts';

const { file } = scratchFolder();
const SENT = 'From: ann@author.example\r\nSubject: Hi\r\n\r\nOne\r\n';
const SIGNED = signatureFor(SENT, 'simple') + SENT;
const KEYS = ['--keys', file('keys.json', JSON.stringify(RECORDS))];
const recover = (input, ...options) => run(['recover', '-', '--offline', '--now', `${NOW}`, ...options], { input });

test('recover says “as it was signed”, and exits 0, only when a key verifies what it prints', async () => {
  const listed = `${SIGNED.replace('Subject: ', 'Subject: [t] ')}-- \r\nFooter\r\n`;
  const proved = await recover(listed, ...KEYS);
  expect([proved.status, proved.out]).toEqual([0, SIGNED]);
  expect(proved.errors).toMatch(/As received: DKIM1 FAIL.*as it was signed/s);

  const keyless = await recover(listed);
  expect([keyless.status, keyless.out]).toEqual([1, SIGNED.replace('Subject: ', 'Subject: [t] ')]);
  expect(keyless.errors).toContain('the body matches its hash; the header could not be checked');
  expect(keyless.errors).not.toContain('as it was signed');
});

test('recover prints the verdict’s warnings', async () => {
  const { status, errors } = await recover(`From: thief@else.example\r\n${SIGNED}`, ...KEYS);
  expect([status, errors]).toEqual([1, expect.stringContaining('(unsigned-duplicate)')]);
});
