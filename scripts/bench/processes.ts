// Whole processes: their time, and their peak memory above that of an idle one.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { editBody, editField, inSequence } from '../../lib/lab/edit.ts';
import { chain, hop, type Signed, TIME } from '../../lib/testing/chains.ts';
import { analyzed, DOES_NOT_PASS } from './library.ts';
import { plainMessage, revised } from './mail.ts';
import { against, type Figure, median } from './measure.ts';

// Linux starts a child's maxRSS at its parent's, so the kernel's own mark for this process is read where there is one.
const REPORT_PEAK = `data:text/javascript,import fs from 'node:fs';
process.on('exit', () => {
  const status = fs.existsSync('/proc/self/status') && fs.readFileSync('/proc/self/status', 'utf8');
  fs.writeSync(2, String(status && status.match(/VmHWM:\\s+(\\d+)/)[1] || process.resourceUsage().maxRSS));
});`;

const HASH_THRICE = `const bytes = require('fs').readFileSync(process.argv[1]);
for (let n = 0; n < 3; n++) require('crypto').createHash('sha256').update(bytes).digest();`;

const node = (args: string[]) =>
  spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });

export function runToPass(args: string[]): void {
  if (node(args).status !== 0) throw new Error(DOES_NOT_PASS);
}

export const peakMegabytes = (args: string[]): number =>
  median([1, 2, 3].map(() => (Number(node(['--import', REPORT_PEAK, ...args]).stderr) * 1024) / 1e6));

const REPORT_CPU = `data:text/javascript,import fs from 'node:fs';
process.on('exit', () => fs.writeSync(2, ' ' + (process.cpuUsage().user + process.cpuUsage().system)));`;

/** One run under a heap of 512 MB. It throws if the process aborts. */
export function costUnderSmallHeap(args: string[]): { seconds: number; megabytes: number } {
  const { stderr } = node(['--max-old-space-size=512', '--import', REPORT_PEAK, '--import', REPORT_CPU, ...args]);
  const [, kibibytes, microseconds] = /(\d+) (\d+)$/.exec(stderr) ?? [];
  if (!microseconds) throw new Error(`The process aborted: ${stderr}`);
  return { seconds: Number(microseconds) / 1e6, megabytes: (Number(kibibytes) * 1024) / 1e6 };
}

export function verifyCall(folder: string, { message, records }: Signed): string[] {
  const [file, keys] = [join(folder, 'message.eml'), join(folder, 'keys.json')];
  writeFileSync(file, message);
  writeFileSync(keys, JSON.stringify(records));
  return ['dist/cli.js', 'verify', file, '--offline', '--keys', keys, '--now', `${TIME}`];
}

export async function* wholeProcess(folder: string, signed: Signed): AsyncGenerator<Figure> {
  const call = verifyCall(folder, signed);
  runToPass(call);
  yield await against(
    'The same, `verify` as a process',
    2.5,
    9,
    () => node(call),
    () => node(['-e', HASH_THRICE, `${call[2]}`]),
  );
  const value = peakMegabytes(call) - peakMegabytes(['-e', '']);
  yield {
    work: 'Its peak memory above an idle Node, against the message',
    value,
    baseline: signed.message.length / 1e6,
    target: 5,
    unit: 'MB',
  };
}

// Damage that no mistake explains makes the diagnoses try everything.
const tamper = inSequence(
  editField('date', (value) => `${value}?`),
  editBody((body) => `#${body.slice(1)}`),
);

/** One recipe that restores every other line. The signer's own diff would give up on so many edits. */
function manySteps(pairs: number) {
  const original = plainMessage(pairs * 78);
  const steps = Array.from({ length: pairs }, (_, index) => [
    { c: [index + 1, index + 1] },
    { d: ['restored'] },
  ]).flat();
  const removal = {
    edit: editBody((body) => body.replaceAll('restored\r\n', '')),
    quirks: { recipe: () => ({ b: steps }) },
    tamper,
  };
  return chain(
    [hop('h0.example', 'h1.example'), hop('h1.example', 'h2.example', removal)],
    editBody((body) => body.replaceAll('\r\n', '\r\nrestored\r\n'))(original),
  );
}

const SCALES: [string, (factor: number) => Promise<Signed>][] = [
  ['size (2.5 to 25 MB)', (factor) => revised(plainMessage(2_500_000 * factor), 3, { tamper })],
  ['hops (10 to 100)', (factor) => revised(plainMessage(100_000), 10 * factor, { tamper })],
  ['fields (2,000 to 20,000)', (factor) => revised(plainMessage(10_000, 2000 * factor), 3, { tamper })],
  ['recipe steps (10,000 to 100,000)', (factor) => manySteps(5000 * factor)],
];

export async function* scaling(folder: string): AsyncGenerator<Figure> {
  const idle = peakMegabytes(['-e', '']);
  for (const [name, build] of SCALES) {
    const [small, large] = [await build(1), await build(10)];
    yield await against(
      `Ten times the ${name}, with diagnoses: time`,
      12,
      3,
      () => analyzed(large),
      () => analyzed(small),
    );
    const [baseline, value = 0] = [small, large].map((signed) => peakMegabytes(verifyCall(folder, signed)) - idle);
    yield { work: 'The same: peak memory', value, baseline, target: 12, unit: 'MB' };
  }
}
