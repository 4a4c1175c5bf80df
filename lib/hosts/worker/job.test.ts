import { expect, test, vi } from 'vitest';
import { analyze } from '../../analyze.ts';
import { blobOf } from '../../base/blob.ts';
import { textToBytes } from '../../base/octets.ts';
import { NO_HISTORY } from '../../intake/history.ts';
import { appendLines } from '../../lab/edit.ts';
import { explain } from '../../pipeline/explain.ts';
import { writeCaseFile } from '../../share/case-file.ts';
import { twoHops } from '../../testing/chains.ts';
import { runJob } from './job.ts';

vi.mock('../../pipeline/explain.ts', { spy: true });

const { message } = await twoHops({ tamper: appendLines('PS') });
const settings = { options: { effort: 100 }, keys: {}, view: {} };
const file = textToBytes(writeCaseFile({ input: message, ...settings }));
const history = { ...NO_HISTORY, link: { ...settings, origin: 'link' } };
const inPage = (options, host) => runJob({ input: blobOf(message), history, options, keys: {} }, message, host);

test.each([
  ['the open message of the page', () => inPage({}), 100],
  ['the page, whose user chose another', () => inPage({ effort: 10 }), 10],
  ['a row of the page’s table', () => inPage({}, { summaryOnly: true }), 1],
  ['the library and the command', () => analyze(file), 1],
  ['the library, whose caller chose another', () => analyze(file, { effort: 2 }), 2],
])('a link’s effort of 100, in %s', async (_, run, effort) => {
  await run();
  expect(explain.mock.lastCall[0].effort).toBe(effort);
});
