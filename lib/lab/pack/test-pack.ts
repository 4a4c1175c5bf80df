import { type Zippable, zipSync } from 'fflate';
import { textToBytes } from '../../base/octets.ts';
import { runAnalysis } from '../../pipeline/run.ts';
import { analysisToCase } from '../../pipeline/to-case.ts';
import { shortName } from '../../protocol/dkim2/drafts/ids.ts';
import { CURRENT_DRAFT } from '../../protocol/dkim2/drafts/index.ts';
import { policyName } from '../../protocol/keys/policy.ts';
import { givenKeys } from '../../protocol/keys/source.ts';
import { CASE_EXTENSION, writeCaseFile } from '../../share/case-file.ts';
import { hashedChecks } from '../../views/hashed-bytes.ts';
import { buildChain, envelopeOf } from '../build-chain.ts';
import { SENT_AT } from '../plan-hop.ts';
import { SAMPLE_MESSAGE } from '../sample.ts';
import { brokenCases } from './broken.ts';
import type { PackCase } from './case.ts';
import { validCases } from './valid.ts';

export const PACK_NAME = 'dkim2-test-pack';

const README = `# DKIM2 test pack

Valid and broken messages to run against a DKIM2 verifier, for the draft that manifest.json names.

For each entry of "cases" in manifest.json, verify FOLDER/message.eml and compare your result:

| In manifest.json | Meaning |
|---|---|
| folder | where the files of the case are |
| now | the delivery time in Unix seconds; use it in place of your clock |
| mailFrom, rcptTo | the real SMTP envelope; null and [] where there is none to check |
| trustNull | domains whose null recipes the receiver accepts |
| result, string | the expected result, and its standard string (null for pass) |
| section | the section of the draft that the case tests, in the numbering of -08 |
| mistake | the code of the mistake that was made, if it is a known one |
| caveat | why your verifier may fairly differ |
| hashed | the files in FOLDER/hashed |

| In each folder | Content |
|---|---|
| message.eml | the message, with CRLF line ends; read it as octets |
| keys.json | DNS name to its TXT records; [] means that the name has none |
| hashed/m2.header.bin, hashed/m2.body.bin | the octets that a verifier should hash for Message-Instance m=2 |
| hashed/i2.signature.bin | the signing input of DKIM2-Signature i=2, before any digest |
| case${CASE_EXTENSION} | all of the above, to open in DKIM2 Debugger |

For a broken message, the files in hashed/ hold what a correct verifier hashes, not what the faulty signer
hashed. A file is absent where a recipe leaves nothing to hash.

The expected results and strings were written down from the draft's rules, not taken from a verifier. The
octets in hashed/ are DKIM2 Debugger's. The rules are those of draft ${shortName(CURRENT_DRAFT.id)}. They rest on the text of -08
and on implementers' reports of later changes. Where a message has several faults, the string is that
of the first, in the order form, time, custody, keys and signatures, hashes (highest m first, header before
body), From, null recipe.

Anyone can derive the private keys. Never publish these records for a real domain.
`;

const json = (value: unknown): Uint8Array => textToBytes(`${JSON.stringify(value, null, 2)}\n`);

async function writeCase(folder: string, { about, expected, mistake, caveat, ...planned }: PackCase) {
  const hops = await Promise.all(planned.hops);
  const { message, records } = await buildChain(SAMPLE_MESSAGE, hops);
  const keys = {
    ...Object.fromEntries(Object.entries(records).map(([name, record]) => [name, [record]])),
    [policyName('author.example')]: [],
    ...planned.records,
  };
  const options = { now: SENT_AT + 60, ...envelopeOf(hops.at(-1)), ...planned.delivery };
  const analysis = await runAnalysis(message, options, givenKeys(keys));
  const hashed: Record<string, Uint8Array> = {};
  for (const [check, make] of analysis.evidence ? hashedChecks(analysis.evidence) : []) {
    const octets = make();
    if (typeof octets !== 'string') hashed[`${check}.bin`] = octets.bytes;
  }
  const entry = {
    folder,
    about,
    now: options.now,
    mailFrom: options.mailFrom ?? null,
    rcptTo: options.rcptTo ?? [],
    trustNull: options.trustNull ?? [],
    result: expected.replace(/:.*/, '').toLowerCase(),
    string: expected === 'PASS' ? null : expected,
    section: planned.section ?? analysis.report.problems[0]?.section ?? null,
    mistake: mistake ?? null,
    caveat: caveat ?? null,
    hashed: Object.keys(hashed),
  };
  const files = {
    'message.eml': message,
    'keys.json': json(keys),
    [`case${CASE_EXTENSION}`]: textToBytes(writeCaseFile(analysisToCase(analysis))),
    hashed,
  };
  return { entry, files };
}

/** The pack as a zip file. Its keys and times are fixed, so it comes out the same each time. */
export async function writeTestPack(): Promise<Uint8Array> {
  const content: Zippable = { 'README.md': textToBytes(README) };
  const cases = [];
  for (const [group, planned] of Object.entries({ valid: validCases(), broken: brokenCases() })) {
    for (const one of planned) {
      const { entry, files } = await writeCase(`${group}/${one.name}`, one);
      content[entry.folder] = files;
      cases.push(entry);
    }
  }
  content['manifest.json'] = json({ packVersion: 1, draft: CURRENT_DRAFT.id, cases });
  // Zip stores local time, so a date without a zone is the same everywhere.
  return zipSync({ [PACK_NAME]: content }, { mtime: '2026-12-18T09:00:00' });
}
