// Prints each figure beside its baseline, as a Markdown table. Arguments pick groups. Timings are not tests.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { inBrowser } from './browser.ts';
import { diagnoses } from './diagnoses.ts';
import { hostile } from './hostile.ts';
import { dkim1Alone, largeMessage, manyHops, typicalMessage } from './library.ts';
import { plainMessage, revised } from './mail.ts';
import { mailbox } from './mailbox.ts';
import { type Figure, print } from './measure.ts';
import { coldPermalink } from './permalink.ts';
import { scaling, wholeProcess } from './processes.ts';

const folder = mkdtempSync(join(tmpdir(), 'dkim2-bench-'));
const large = await revised(plainMessage(25_000_000), 3);

const GROUPS: Record<string, () => AsyncGenerator<Figure>> = {
  async *large() {
    yield await largeMessage(large);
    yield* wholeProcess(folder, large);
  },
  async *hops() {
    yield await manyHops();
    yield await typicalMessage();
  },
  async *dkim1() {
    yield await dkim1Alone('10 kB', 10_000, 301);
    yield await dkim1Alone('25 MB', 25_000_000, 5);
  },
  mailbox: () => mailbox(folder),
  diagnoses,
  scaling: () => scaling(folder),
  hostile: () => hostile(folder),
  permalink: coldPermalink,
  browser: () => inBrowser(folder, large),
};

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
console.log('| Work | Measured | Baseline | Ratio | Target | |\n|---|--:|--:|--:|--:|---|');
try {
  const chosen = process.argv.slice(2);
  for (const [name, group] of Object.entries(GROUPS)) {
    if (chosen.length && !chosen.includes(name)) continue;
    for await (const figure of group()) print(figure);
  }
} finally {
  rmSync(folder, { recursive: true });
}
