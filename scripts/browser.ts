// Finds a browser for the tests: DKIM2_BROWSER, one on PATH, or Playwright's own. Run as a script, it installs one if there is none.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type LaunchOptions } from '@playwright/test';
import { installFromDebian, succeeds } from './debian.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function findBrowser(): string | undefined {
  if (process.env.DKIM2_BROWSER) return process.env.DKIM2_BROWSER;
  const onPath = NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));
  return [...onPath, MAC_CHROME, chromium.executablePath()].find((path) => existsSync(path));
}

export const launchOptions = (): LaunchOptions => ({
  executablePath: findBrowser(),
  args: [
    '--disable-gpu',
    '--disable-quic',
    // The browser can resolve nothing but loopback, and a name for it that is not a secure context.
    '--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
});

function installChromium(): void {
  if (installFromDebian('chromium fonts-liberation') || succeeds('npx playwright install chromium')) return;
  console.error('No browser could be installed. Install Chromium or Chrome, or set DKIM2_BROWSER to its path.');
  process.exit(1);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findBrowser()) installChromium();
