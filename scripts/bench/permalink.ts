// A permalink on a first visit: an empty cache, and no compiled code.
import { type Browser, chromium } from '@playwright/test';
import { runAnalysis } from '../../lib/pipeline/run.ts';
import { analysisToCase } from '../../lib/pipeline/to-case.ts';
import { givenKeys } from '../../lib/protocol/keys/source.ts';
import { writeFragment } from '../../lib/share/link.ts';
import { startApp } from '../../lib/testing/app-server.ts';
import { keyFor, TIME, twoHops } from '../../lib/testing/chains.ts';
import { startSlowProxy } from '../../lib/testing/slow-proxy.ts';
import { launchOptions } from '../browser.ts';
import { serveEmptyPage } from './empty-page.ts';
import { type Figure, median } from './measure.ts';

const DELAY = 400;
const ROUNDS = 9;
const SHOWS_VERDICT = `document.querySelector('[aria-label=Verdict] h2')?.textContent === 'PASS'`;
const HAS_LOADED = `document.readyState === 'complete'`;

/** Milliseconds from the start of navigation until a frame has been painted in which `condition` holds. */
async function timeVisit(browser: Browser, address: string, condition: string): Promise<number> {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const page = await context.newPage();
  // A message posted from a frame's callback arrives once that frame has been painted.
  await page.addInitScript(`globalThis.painted = new Promise((resolve) => {
    const look = () => {
      if (!(${condition})) return requestAnimationFrame(look);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(performance.now());
      port2.postMessage(0);
    };
    requestAnimationFrame(look);
  });`);
  // The browser's own start-up for a new context is not the page's time. On two cores it lasts about a second.
  await page.waitForTimeout(1500);
  await page.goto(address, { waitUntil: 'commit' });
  const milliseconds = await page.evaluate<number>('painted');
  await context.close();
  return milliseconds;
}

export async function* coldPermalink(): AsyncGenerator<Figure> {
  const { message, records } = await twoHops({ keys: [[await keyFor('', 'rsa-sha256')]] });
  const fragment = writeFragment(analysisToCase(await runAnalysis(message, { now: TIME }, givenKeys(records))));
  const [app, empty] = [await startApp(), await serveEmptyPage()];
  const proxies = [
    await startSlowProxy(app.url, 0),
    await startSlowProxy(app.url, DELAY),
    await startSlowProxy(empty.url, 0),
  ] as const;
  const browser = await chromium.launch(launchOptions());
  try {
    const times = { direct: [] as number[], delayed: [] as number[], empty: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      times.direct.push(await timeVisit(browser, `${proxies[0].url}#${fragment}`, SHOWS_VERDICT));
      times.delayed.push(await timeVisit(browser, `${proxies[1].url}#${fragment}`, SHOWS_VERDICT));
      times.empty.push(await timeVisit(browser, proxies[2].url, HAS_LOADED));
    }
    const value = (median(times.delayed) - median(times.direct)) / DELAY;
    yield {
      work: `Cold permalink to painted verdict: extra time at ${DELAY} ms for each request`,
      value,
      target: 4,
      unit: 'round trips',
    };
    yield {
      work: 'The same with no delay, against an empty Next page',
      value: median(times.direct),
      baseline: median(times.empty),
      target: 2,
      unit: 'ms',
    };
  } finally {
    await browser.close();
    for (const server of [app, empty, ...proxies]) server.stop();
  }
}
