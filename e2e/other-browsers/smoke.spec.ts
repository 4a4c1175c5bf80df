// The main path in Firefox and WebKit. `npm run test:browsers` runs it.
import { readFileSync } from 'node:fs';
import { expect, test } from '../fixtures.ts';
import { delivered } from '../mail.ts';
import { startFirefox, startWebKit } from './drivers.ts';

const { hash: LINK } = new URL(readFileSync('lib/share/pinned/v1.link.txt', 'utf8'));

test.skip(
  process.env.npm_lifecycle_event !== 'test:browsers',
  'It needs the browsers that `npm run test:browsers` installs.',
);

for (const [name, start] of Object.entries({ Firefox: startFirefox, WebKit: startWebKit })) {
  test(`${name} opens a link, takes a paste, steps back and shares`, async ({ baseURL, dns }) => {
    const browser = await start();
    const textOf = (selector) =>
      expect.poll(() => browser.evaluate(`document.querySelector('${selector}')?.textContent ?? ''`));
    const verdict = () => textOf('[aria-label=Verdict][aria-busy=false]');
    try {
      await browser.open(baseURL + LINK);
      await verdict().toMatch(/^FAIL.*m=2 body hash sha256 mismatch/);

      // A real paste, since Firefox hides the data of a made-up one.
      const text = JSON.stringify(Buffer.from((await delivered(dns)).message).toString());
      await browser.evaluate(
        `void document.body.append(Object.assign(document.createElement('textarea'), { id: 'copied', value: ${text} }))`,
      );
      await browser.evaluate(`document.getElementById('copied').focus()`);
      for (const key of 'ac') await browser.press(key, 'Control');
      await browser.evaluate(`void document.getElementById('copied').remove()`);
      await browser.click('//*[@aria-label="Checked message"]');
      await browser.press('v', 'Control');
      await verdict().toMatch(/^PASS/);
      await textOf('[aria-label=Changes]').toContain('[team]');

      await browser.press('ArrowLeft');
      await textOf('[aria-current=step]').toBe('m=1');

      await browser.click('//button[.="Share"]');
      const link = () => browser.evaluate(`document.querySelector('[aria-label=Permalink]')?.value ?? ''`);
      await expect.poll(link).toContain('#v1.');
      await browser.open(await link());
      await verdict().toMatch(/^PASSwith 1 warning.*keys came in the link/);
      await textOf('[aria-current=step]').toBe('m=1');
    } finally {
      await browser.stop();
    }
  });
}
