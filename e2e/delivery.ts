// What the tests of the inbox and the mailbox share.
import type { Locator, Page } from '@playwright/test';
import { createTransport } from 'nodemailer';
import { author, chain } from '../lib/testing/chains.ts';

const SENDER = 'bounce@author.example';

/** A message with a Latin-1 body and a line that starts with a dot, signed for one recipient, by default just now. */
export async function signedFor(recipient: string, subject = 'Lunch', time = Math.floor(Date.now() / 1000)) {
  const fields = [
    'From: Ann <ann@author.example>',
    `Subject: ${subject}`,
    `Message-ID: <${subject}@author.example>`,
    `Date: ${new Date().toUTCString()}`,
    'Content-Type: text/plain; charset=iso-8859-1',
    'Content-Transfer-Encoding: 8bit',
  ];
  const original = Buffer.from(`${fields.join('\r\n')}\r\n\r\nCaf\xe9 at noon? \xff\r\n.\r\n.profile\r\n`, 'latin1');
  const hop = author({ time, route: { mailFrom: SENDER, rcptTo: [recipient] } });
  const { message, records } = await chain([hop], new Uint8Array(original));
  return { message: Buffer.from(message), records };
}

/** Sends with nodemailer, a real client. */
export function deliver(port: number, to: string, message: Buffer | string, { lmtp = false } = {}) {
  const envelope = { from: SENDER, to, use8BitMime: true };
  return createTransport({ host: '127.0.0.1', port, lmtp }).sendMail({ envelope, raw: message });
}

/** Signs in on /mailbox with the fields given by their labels. */
export async function signIn(page: Page, server: string, method: string, fields: Record<string, string> = {}) {
  await page.getByLabel('JMAP server').fill(server);
  await page.getByRole('radio', { name: method }).check();
  for (const [label, value] of Object.entries(fields))
    await page.getByRole('textbox', { name: label, exact: true }).fill(value);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

/** Clicks a message, and returns the new tab that shows it in the debugger. */
export async function openInTab(message: Locator): Promise<Page> {
  const [tab] = await Promise.all([message.page().context().waitForEvent('page'), message.click()]);
  return tab;
}

export const alert = (page: Page) => page.getByRole('main').getByRole('alert');
