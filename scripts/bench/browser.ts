// The library and the page in Chromium.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { type Browser, chromium, type Page } from '@playwright/test';
import { bytesToText } from '../../lib/base/octets.ts';
import { addFields } from '../../lib/lab/edit.ts';
import { parseMessage } from '../../lib/mail/message.ts';
import { startApp } from '../../lib/testing/app-server.ts';
import { keyFor, type Signed, TIME, twoHops } from '../../lib/testing/chains.ts';
import { launchOptions } from '../browser.ts';
import { against, type Figure, median } from './measure.ts';

type Large = Signed & { stages: Uint8Array[] };

async function library(browser: Browser, url: string, folder: string, { stages, records }: Large): Promise<Figure> {
  const page = await browser.newPage();
  for (const [index, stage] of stages.entries()) writeFileSync(join(folder, `stage${index}`), stage);
  await page.route('**/bench/', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<input type=file multiple>' }),
  );
  await page.route('**/bench/**/*.js', (route) =>
    route.fulfill({ path: join('dist', route.request().url().split('/bench/')[1] ?? '') }),
  );
  await page.goto(`${url}bench/`);
  await page.setInputFiles(
    'input',
    stages.map((_, index) => join(folder, `stage${index}`)),
  );
  const bodyLengths = stages.map((stage) => parseMessage(stage).body.bytes.length);
  await page.evaluate(`(async () => {
    const { analyze, givenKeys } = await import('./index.js');
    const stages = await Promise.all([...document.querySelector('input').files].map(async (file) => new Uint8Array(await file.arrayBuffer())));
    const bodies = stages.map((stage, index) => stage.subarray(-[${bodyLengths}][index]));
    globalThis.ours = async () => {
      const { result } = await analyze(stages.at(-1), { now: ${TIME} }, givenKeys(${JSON.stringify(records)}));
      if (result !== 'pass') throw new Error(result);
    };
    globalThis.bare = async () => { for (const body of bodies) await crypto.subtle.digest('SHA-256', body); };
  })()`);
  const figure = await against(
    '25 MB, three revisions, `analyze` in Chromium',
    1.5,
    9,
    () => page.evaluate('ours()'),
    () => page.evaluate('bare()'),
  );
  await page.close();
  return figure;
}

const paste = (text: string | null) => `{
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/plain', ${JSON.stringify(text)});
  document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
}`;

async function newPage(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(url, { waitUntil: 'networkidle' });
  return page;
}

async function giveKeys(page: Page, records: Signed['records']): Promise<void> {
  await page.evaluate(paste(JSON.stringify(records)));
  await page.getByText('Took the records').waitFor();
}

const dated = addFields('Received: by mx.example; Fri, 18 Dec 2026 09:05:00 +0000');

async function timePaste(page: Page, { message, records }: Signed): Promise<number> {
  await giveKeys(page, records);
  await page.waitForTimeout(300);
  // A message posted from a frame's callback arrives once that frame has been painted.
  return page.evaluate<number>(`new Promise((resolve) => {
    const verdict = () => document.querySelector('[aria-label=Verdict] h2')?.textContent;
    if (verdict()) throw new Error('A verdict is shown before the paste.');
    const start = performance.now();
    ${paste(bytesToText(dated(message)))}
    const look = () => {
      if (verdict() !== 'PASS') return requestAnimationFrame(look);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(performance.now() - start);
      port2.postMessage(0);
    };
    requestAnimationFrame(look);
  })`);
}

async function* pasteToVerdict(browser: Browser, url: string): AsyncGenerator<Figure> {
  const signed = await twoHops({ keys: [[await keyFor('', 'rsa-sha256')]] });
  const [first, later]: [number[], number[]] = [[], []];
  for (let visit = 0; visit < 5; visit++) {
    const page = await newPage(browser, url);
    for (const times of [first, later, later, later]) {
      times.push(await timePaste(page, signed));
      await page.getByRole('button', { name: 'Clear' }).click();
    }
    await page.close();
  }
  yield { work: 'Two-hop paste to painted verdict, keys at hand', value: median(later), target: 100, unit: 'ms' };
  yield { work: 'The same, the first paste of a first visit', value: median(first), target: 100, unit: 'ms' };
}

async function longestTask(
  browser: Browser,
  url: string,
  folder: string,
  { message, records }: Large,
): Promise<Figure> {
  const page = await newPage(browser, url);
  await giveKeys(page, records);
  writeFileSync(join(folder, 'large.eml'), dated(message));
  await page.getByLabel('Open', { exact: true }).setInputFiles(join(folder, 'large.eml'));
  await page.getByRole('button', { name: 'm=3 body hash: pass' }).waitFor();
  await page.waitForTimeout(1000);
  // The Long Tasks API reports nothing under 50 ms, so tasks are read from a trace.
  await browser.startTracing(page, { categories: ['toplevel', 'devtools.timeline', '__metadata'] });
  for (const tab of ['Changes', 'Message', 'Hashed bytes']) {
    await page.click(`[role=tab]:text-is("${tab}")`);
    await page.mouse.click(400, 700);
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowRight', 'ArrowRight']) {
      await page.keyboard.press(key);
      await page.waitForTimeout(200);
      for (const distance of [100, 100, 800, 50_000, 2_000_000]) {
        await page.mouse.wheel(0, distance);
        await page.waitForTimeout(80);
      }
    }
    await page.click('[aria-label="m=3 body hash: pass"]');
  }
  const {
    traceEvents,
  }: { traceEvents: { name: string; pid: number; tid: number; dur?: number; args: { name?: string } }[] } = JSON.parse(
    `${await browser.stopTracing()}`,
  );
  const mainThreads = new Set(
    traceEvents.filter(({ args }) => args.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`),
  );
  const value = traceEvents.reduce(
    (longest, { pid, tid, dur = 0 }) => (mainThreads.has(`${pid} ${tid}`) ? Math.max(longest, dur / 1000) : longest),
    0,
  );
  await page.close();
  return { work: 'Longest main-thread task, stepping and scrolling 25 MB', value, target: 50, unit: 'ms' };
}

async function firstLoad(url: string): Promise<Figure> {
  const tags = (await (await fetch(url)).text()).match(/<script[^>]* src="[^>]*>/g) ?? [];
  // Only browsers without modules fetch a noModule script.
  const paths = new Set(tags.filter((tag) => !/nomodule/i.test(tag)).map((tag) => /src="\/([^"]+)"/.exec(tag)?.[1]));
  const sizes = await Promise.all(
    [...paths].map(async (path) => gzipSync(await (await fetch(url + path)).text()).length),
  );
  return {
    work: 'Script in the first load of `/`, gzipped',
    value: sizes.reduce((sum, size) => sum + size) / 1000,
    target: 200,
    unit: 'kB',
  };
}

export async function* inBrowser(folder: string, large: Large): AsyncGenerator<Figure> {
  const [app, browser] = [await startApp(), await chromium.launch(launchOptions())];
  try {
    yield await library(browser, app.url, folder, large);
    yield* pasteToVerdict(browser, app.url);
    yield await longestTask(browser, app.url, folder, large);
    yield await firstLoad(app.url);
  } finally {
    await browser.close();
    app.stop();
  }
}
