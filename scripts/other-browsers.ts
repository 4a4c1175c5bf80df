// Installs Debian's Firefox and WebKit driver, unless they are there.
import { existsSync } from 'node:fs';
import { installFromDebian } from './debian.ts';

const PROGRAMS = ['firefox-esr', 'WebKitWebDriver', 'xvfb-run', 'xauth'];
const PACKAGES = 'firefox-esr webkit2gtk-driver xvfb xauth fonts-liberation';

if (!PROGRAMS.every((name) => existsSync(`/usr/bin/${name}`)) && !installFromDebian(PACKAGES)) {
  console.error(`This test needs Debian's packages ${PACKAGES}.`);
  process.exit(1);
}
