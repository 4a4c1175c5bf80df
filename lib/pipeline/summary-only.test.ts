import { expect, test } from 'vitest';
import { appendLines } from '../lab/edit.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { summarize } from '../report/summary.ts';
import { rewritten, TIME, twoHops } from '../testing/chains.ts';
import { runAnalysis } from './run.ts';

const signed = await twoHops();
const forwarded = (text) => `From: bo@b.example\r\nContent-Type: message/rfc822\r\n\r\n${text}`;

test.each([
  ['a pass', signed, { result: 'pass', signers: ['author.example', 'list.example'] }],
  ['a footer', await twoHops({ tamper: appendLines('more') }), { result: 'fail', causes: ['body-appended'] }],
  ['no keys', { ...signed, records: {} }, { result: 'temperror', lacksKeys: true }],
  ['an attached message', rewritten(signed, forwarded), { warnings: [{ code: 'attached-message' }] }],
])('%s has the same row without the details as with them', async (_, { message, records }, expected) => {
  const reportFor = async (host) => (await runAnalysis(message, { now: TIME }, givenKeys(records), host)).report;
  const [whole, brief] = [await reportFor({}), await reportFor({ summaryOnly: true })];
  expect(summarize(brief)).toMatchObject(expected);
  expect(summarize(brief)).toEqual(summarize(whole));
  expect([Object.keys(whole.drafts).length > 1, brief.drafts]).toEqual([true, {}]);
});
