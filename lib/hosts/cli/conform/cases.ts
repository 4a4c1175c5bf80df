import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { runAnalysis } from '../../../pipeline/run.ts';
import { analysisToCase } from '../../../pipeline/to-case.ts';
import { givenKeys } from '../../../protocol/keys/source.ts';
import { writeFragment } from '../../../share/link.ts';
import type { Zone } from '../../server/zone-answer.ts';

const entrySchema = z.object({
  folder: z.string(),
  about: z.string(),
  now: z.number(),
  mailFrom: z.nullable(z.string()),
  rcptTo: z.array(z.string()),
  trustNull: z.array(z.string()),
  result: z.string(),
  string: z.nullable(z.string()),
  caveat: z.nullable(z.string()),
  section: z.string(),
});
const manifestSchema = z.object({ draft: z.string(), cases: z.array(entrySchema) });

/** One case of the test pack: its entry in the manifest, and its files. */
export interface TestCase extends z.infer<typeof entrySchema> {
  draft: string;
  mailFrom: string;
  messagePath: string;
  keysPath: string;
  message: Uint8Array;
  keys: Zone;
}

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** The cases of a pack that has been written to `root`. */
export function readCases(root: string): TestCase[] {
  const { draft, cases } = manifestSchema.parse(readJson(join(root, 'manifest.json')));
  return cases.map((entry) => {
    const messagePath = join(root, entry.folder, 'message.eml');
    const keysPath = join(root, entry.folder, 'keys.json');
    return {
      ...entry,
      draft,
      // Where the result does not depend on the envelope, any will do. A command can then count on having one.
      mailFrom: entry.mailFrom ?? '<bounces@author.example>',
      rcptTo: entry.rcptTo.length ? entry.rcptTo : ['<team@list.example>'],
      messagePath,
      keysPath,
      message: new Uint8Array(readFileSync(messagePath)),
      keys: readJson(keysPath),
    };
  });
}

/** Where to read about a case: the section of the draft, and a link that opens it in the debugger. */
export async function referencesOf(testCase: TestCase, base: URL): Promise<{ section: string; link: string }> {
  const { message, keys, now, mailFrom, rcptTo, trustNull } = testCase;
  const options = { now, mailFrom, rcptTo, trustNull };
  const analysis = await runAnalysis(message, options, givenKeys(keys));
  const link = new URL(`#${writeFragment(analysisToCase(analysis))}`, base).href;
  return { section: `${testCase.draft} §${testCase.section}`, link };
}
