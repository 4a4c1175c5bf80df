import { mkdirSync, writeFileSync } from 'node:fs';
import { appendLines } from '../lib/lab/edit.ts';
import { runAnalysis } from '../lib/pipeline/run.ts';
import { analysisToCase } from '../lib/pipeline/to-case.ts';
import { givenKeys } from '../lib/protocol/keys/source.ts';
import { writeCaseFile } from '../lib/share/case-file.ts';
import { CONTAINERS, zipOf } from '../lib/testing/containers.ts';
import { outlookMsg } from '../lib/testing/outlook-msg.ts';
import { drop, expect, expectResult, openDebugger, openFiles, openTab, paste, test, verdict } from './fixtures.ts';
import { delivered } from './mail.ts';

const asText = ({ message }) => Buffer.from(message).toString('latin1');
const asOctets = (text) => Buffer.from(text, 'latin1');
const warnings = (page) => page.getByRole('list', { name: 'Warnings' });
const colour = (page) =>
  verdict(page)
    .getByRole('heading')
    .evaluate((heading) => getComputedStyle(heading).color);

test('the verdict names its message, and a pass with a warning does not look like a plain one', async ({
  page,
  dns,
}) => {
  const text = asText(await delivered(dns));
  await openDebugger(page);
  await paste(page, asOctets(text));
  await expectResult(page, 'PASS');
  await expect(page.getByLabel('Checked message')).toHaveText(
    /From\s*Ann <ann@author.example>\s*Subject\s*\[team\] Saturday at the café\s*Date/,
  );
  const plain = await colour(page);

  await paste(page, asOctets(`Look\r\nFrom: ceo@bank.example\r\n\r\n${text}`));
  await expect(warnings(page)).toContainText('another From, “ceo@bank.example”');
  await expect(verdict(page)).toContainText('PASSwith 1 warning');
  expect(await colour(page)).not.toBe(plain);

  await paste(page, asOctets(`S: 1\r\nFrom: ceo@bank.example\r\n\r\n${text}`));
  await expectResult(page, 'NONE');
  await expect(page.getByLabel('Checked message')).toContainText('ceo@bank.example');
});

test('containers open in the browser, and the strict setting skips them', async ({ page, dns }) => {
  const text = asText(await delivered(dns));
  await openDebugger(page);
  await drop(
    page,
    'mail.msg',
    outlookMsg({ '001A': 'IPM.Note', '007D': asOctets(text.split('\r\n\r\n')[0]).toString() }),
  );
  await expectResult(page, 'INCOMPLETE');
  await drop(page, 'mail.emlx.gz', asOctets(CONTAINERS.gzip(CONTAINERS.emlx(text))));
  await expectResult(page, 'PASS');
  await drop(page, 'reply.txt', asOctets(CONTAINERS['an IMAP reply'](text)));
  await expect(verdict(page)).toContainText('taken from an IMAP FETCH reply');
  await openTab(page, 'Settings');
  await page.getByLabel('Read strictly').check();
  await expectResult(page, 'FAIL');
});

test('an attached message has its own verdict, and opens with one click', async ({ page, dns }) => {
  const attached = asText(await delivered(dns, { tamper: appendLines('PS') }));
  await openDebugger(page);
  await paste(
    page,
    asOctets(
      `From: bo@reader.example\r\nSubject: Fwd\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\nContent-Type: message/rfc822\r\n\r\n${attached}\r\n--b--\r\n`,
    ),
  );
  await expectResult(page, 'NONE');
  await expect(warnings(page)).toContainText('for the outer message alone');
  await expect(page.getByRole('list', { name: 'Attached messages' })).toContainText(/fail\s*\[team\] Saturday/);
  await page.getByRole('button', { name: 'Open attached message 1' }).click();
  await expectResult(page, 'FAIL');
  await page.getByRole('button', { name: 'Back to the outer message' }).click();
  await expectResult(page, 'NONE');
});

test('a case file’s keys and trust are its author’s, in the table and in the verdict', async ({ page, dns }) => {
  const { message, records } = await delivered(dns, { nullRecipe: true });
  const file = writeCaseFile(
    analysisToCase(await runAnalysis(message, { trustNull: ['list.example'] }, givenKeys(records))),
  );
  await openDebugger(page);
  await openFiles(page, { 'a.dkim2.json': file, 'b.eml': message });
  await expect(page.getByRole('row', { name: 'a.dkim2.json' })).toContainText(
    /localpass with warning.*keys came in the link.*The link trusts/s,
  );
  await page.getByRole('button', { name: 'a.dkim2.json' }).click();
  await expectResult(page, 'LOCALPASS');
  await expect(warnings(page)).toContainText('The link trusts list.example');
  await page.getByRole('button', { name: 'Check again with live DNS' }).click();
  await expectResult(page, 'PERMERROR');
  await expect(warnings(page)).toBeHidden();
  await page.getByRole('button', { name: 'Use the given keys again' }).click();
  await expectResult(page, 'LOCALPASS');
});

test('a zip and a Maildir give a table', async ({ page, dns }, testInfo) => {
  const [good, bad] = [asText(await delivered(dns)), asText(await delivered(dns, { tamper: appendLines('PS') }))];
  const files = { 'cur/1:2,S': good, 'new/2': bad, 'new/3': good, 'dovecot-uidlist': '3 V1' };
  for (const folder of ['cur', 'new']) mkdirSync(testInfo.outputPath('box', folder), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(testInfo.outputPath('box', name), asOctets(text));
  await openDebugger(page);
  await page.getByLabel('Open a folder').setInputFiles(testInfo.outputPath('box'));
  await expect(page.getByRole('status', { name: 'Progress' })).toHaveText('3 of 3 checked, 2 passed');
  await drop(page, 'run.zip', asOctets(zipOf({ 'a.eml': good, 'b.eml': bad })));
  await expect(page.getByRole('status', { name: 'Progress' })).toHaveText('2 of 2 checked, 1 passed');
  await page.getByRole('button', { name: 'run.zip/b.eml' }).click();
  await expectResult(page, 'FAIL');
});
