// What the tests of the lab share.
import type { Page } from '@playwright/test';
import { expectResult } from './fixtures.ts';

export const hop = (page: Page, number: number) => page.getByRole('region', { name: `Hop ${number}`, exact: true });
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const unfold = (page: Page, name: string) => page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
export const openFile = (page: Page, name: string, buffer: Uint8Array) =>
  page.getByLabel('Open a file').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(buffer) });

export async function openLab(page: Page, address = '/lab') {
  await page.goto(address);
  await expectResult(page, 'PASS');
}
