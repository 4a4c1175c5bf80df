import { expect, test } from 'vitest';
import { analyze } from './analyze.ts';
import * as publicInterface from './index.ts';
import { CURRENT_DRAFT_ID } from './protocol/dkim2/drafts/ids.ts';
import { reportSchema } from './report/schema.ts';
import { check, twoHops } from './testing/chains.ts';

test('a valid chain gives the fields that scripts rely on', async () => {
  const report = await check(await twoHops());
  expect(report).toMatchObject({
    reportVersion: 1,
    draft: CURRENT_DRAFT_ID,
    result: 'pass',
    message: null,
    instances: [
      { m: 1, header: 'pass', body: 'pass' },
      { m: 2, header: 'pass', body: 'pass' },
    ],
    signatures: [
      { i: 1, signature: 'pass' },
      { i: 2, signature: 'pass' },
    ],
    problems: [],
    diagnoses: [],
    notices: [],
    drafts: { 'ietf-11': 'pass', 'ietf-09': 'pass' },
    dkim1: [],
  });
  expect(reportSchema.parse(JSON.parse(JSON.stringify(report)))).toEqual(report);
});

test('a wrong call throws, and says what is wrong', async () => {
  await expect(analyze('From: a@b.example')).rejects.toThrow('Uint8Array');
  await expect(analyze(new Uint8Array(), { draft: 'ietf-10' })).rejects.toThrow('must be one of');
  await expect(analyze(new Uint8Array(), { now: Number.NaN })).rejects.toThrow('Unix seconds');
});

test('the package exports these and no more', () => {
  expect(Object.keys(publicInterface).sort()).toEqual(['analyze', 'givenKeys']);
});
