import { readFile } from 'node:fs/promises';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { startApp } from '../lib/testing/app-server.ts';
import { startDnsServer } from '../lib/testing/dns-server.ts';

export { expect };

/** Each test has its own DNS server and its own built app, so that no cache or rate limit is shared. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  dns: async ({}, use) => {
    const dns = await startDnsServer();
    await use(dns);
    dns.close();
  },
  baseURL: async ({ dns }, use) => {
    const app = await startApp({ DKIM2_DNS_SERVERS: dns.address });
    await use(app.url);
    app.stop();
  },
  // An uncaught error, or anything that the Content-Security-Policy blocks, fails any test.
  page: async ({ page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => !error.message.includes('on purpose') && faults.push(error.message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const verdict = (page: Page) => page.getByRole('region', { name: 'Verdict' });

export async function expectResult(page: Page, result: string) {
  await expect(verdict(page).getByRole('heading', { name: result, exact: true })).toBeVisible();
  await expect(verdict(page)).toHaveAttribute('aria-busy', 'false');
}

/** Goes to the debugger, and waits until it listens. */
export async function openDebugger(page: Page, address = '/') {
  await page.goto(address);
  // React takes over the worker that the page started, as it adds its listeners.
  await page.waitForFunction(() => !globalThis.earlyWorker);
}

/** Waits until the input is stored. Until then, the page would ask before it is left. */
export const whenSaved = (page: Page) =>
  page.waitForFunction(() => dispatchEvent(new Event('beforeunload', { cancelable: true })));

/** Pastes onto the page itself, as Ctrl+V does when no box has the focus. */
export function paste(page: Page, content: string | Uint8Array) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, Buffer.from(content).toString());
}

export async function downloaded(page: Page, name: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name, exact: true }).click(),
  ]);
  return readFile(await download.path());
}

/** The link in the share dialog, once it has been made. */
export async function permalink(page: Page) {
  await expect(page.getByLabel('Permalink')).toHaveValue(/#v1/);
  return page.getByLabel('Permalink').inputValue();
}

export async function expectAccessible(page: Page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme} ${id}: ${html.slice(0, 200)}`)),
    ).toEqual([]);
  }
}

export function openFiles(page: Page, files: Record<string, string | Uint8Array>) {
  const payloads = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content),
  }));
  return page
    .getByRole('banner')
    .getByLabel('Open', { exact: true })
    .or(page.getByLabel('Open files'))
    .setInputFiles(payloads);
}

export function drop(page: Page, name: string, content: string | Uint8Array) {
  return page.evaluate(
    ([name, octets]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(octets)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...Buffer.from(content)]],
  );
}

export const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

export async function openExample(page: Page, title: string, result: string) {
  await openDebugger(page);
  await page.getByRole('button', { name: title }).click();
  await expectResult(page, result);
}
