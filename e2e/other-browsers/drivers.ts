// Firefox over WebDriver BiDi, and WebKit over classic WebDriver, behind the same few calls.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from '@playwright/test';
import puppeteer from 'puppeteer-core';

export async function startFirefox() {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: '/usr/bin/firefox-esr',
    defaultViewport: { width: 1366, height: 768 },
    // Anything but loopback goes to a proxy that is not there.
    extraPrefsFirefox: {
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': 9,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': 9,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
    },
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    click: (xpath) => page.click(`xpath/${xpath}`),
    press: async (key, modifier) => {
      if (modifier) await page.keyboard.down(modifier);
      await page.keyboard.press(key);
      if (modifier) await page.keyboard.up(modifier);
    },
    stop: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}

const WEBDRIVER_KEYS = { ArrowLeft: '\uE012', Control: '\uE009', Escape: '\uE00C' };

export async function startWebKit() {
  const port = await freePort();
  // It has no headless mode. A process group of its own lets Xvfb, the driver and the browser be ended together.
  const driver = spawn(
    'xvfb-run',
    ['--auto-servernum', '--server-args=-screen 0 1440x900x24', 'WebKitWebDriver', `--port=${port}`],
    { detached: true, stdio: 'ignore' },
  );
  const send = async (method, path, body) => {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  const endDriver = () => process.kill(-driver.pid);
  let sessionId;
  try {
    await expect(() => send('GET', '/status')).toPass({ timeout: 30_000 });
    ({ sessionId } = await send('POST', '/session', { capabilities: {} }));
  } catch (error) {
    endDriver();
    throw error;
  }
  const command = (path, body = {}) => send('POST', `/session/${sessionId}/${path}`, body);
  await command('window/rect', { width: 1366, height: 850 });
  return {
    open: (url) => command('url', { url }),
    evaluate: (expression) => command('execute/sync', { script: `return ${expression}`, args: [] }),
    click: async (xpath) =>
      command(`element/${Object.values(await command('element', { using: 'xpath', value: xpath }))[0]}/click`),
    press: (key, modifier) => {
      const values = [modifier, key].filter(Boolean).map((name) => WEBDRIVER_KEYS[name] ?? name);
      const strokes = [
        ...values.map((value) => ({ type: 'keyDown', value })),
        ...values.toReversed().map((value) => ({ type: 'keyUp', value })),
      ];
      return command('actions', { actions: [{ type: 'key', id: 'keyboard', actions: strokes }] });
    },
    stop: () => send('DELETE', `/session/${sessionId}`).finally(endDriver),
  };
}
