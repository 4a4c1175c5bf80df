import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../../../base/octets.ts';
import { editBody, editHeader, inSequence } from '../../../lab/edit.ts';
import { parseMessage } from '../../../mail/message.ts';
import { runAnalysis } from '../../../pipeline/run.ts';
import { chain, hop, TIME, twoHops } from '../../../testing/chains.ts';
import { seeded } from '../../../testing/seeds.ts';
import { givenKeys } from '../../keys/source.ts';
import { revisionToBytes } from '../revisions.ts';
import { signHop } from '../sign.ts';

const anyOctets = fc.uint8Array({ maxLength: 12 }).map((bytes) => bytesToOctets(bytes).replace(/[\r\n]/g, ''));
const line = fc.oneof(fc.constantFrom('', ' ', 'a', 'b', '.', 'caf\xc3\xa9', '\xef\xbb\xbfbom', '"\\'), anyOctets);
// One spelling for each value: fields that differ only in white space hash alike, and need no recipe.
const value = line.map((text) => text.replace(/[ \t]/g, '_'));
const field = fc
  .tuple(fc.constantFrom('To', 'Comments', 'List-Id', '__proto__', 'Constructor', '1'), value)
  .map(([name, text]) => `${name}: ${text}`);
const content = fc.record({ fields: fc.array(field, { maxLength: 7 }), lines: fc.array(line, { maxLength: 10 }) });

const becoming = ({ fields, lines }) =>
  inSequence(
    editHeader((old) => [
      ...old.filter((raw) => /^(DKIM2|Message-Instance)/.test(raw)),
      'From: a@h0.example',
      ...fields,
    ]),
    editBody(() => lines.map((text) => `${text}\r\n`).join('')),
  );

/** A recipe keeps the order of fields within a name, but not among names. */
function byName(bytes) {
  const { fields, body } = parseMessage(bytes);
  const kept = fields
    .filter(({ key }) => key !== 'dkim2-signature')
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return [kept.map(({ raw }) => raw), bytesToOctets(body.bytes)];
}

async function verified({ message, records }) {
  const { report, evidence } = await runAnalysis(message, { now: TIME }, givenKeys(records));
  const { revisions, chain } = evidence.verification;
  return {
    report,
    rebuilt: (m) =>
      revisionToBytes(
        revisions.find((revision) => revision.m === m),
        chain,
      ),
  };
}

test('the recipe generated for any edit restores the original octets', async () => {
  const property = fc.asyncProperty(fc.array(content, { minLength: 2, maxLength: 4 }), async (contents) => {
    const hops = contents.map((each, index) =>
      hop(`h${index}.example`, `h${index + 1}.example`, { edit: becoming(each) }),
    );
    const signed = await chain(hops, octetsToBytes('\r\n'));
    const { report, rebuilt } = await verified(signed);
    expect(report.message).toBeNull();
    for (const [index, stage] of signed.stages.entries()) {
      expect(byName(rebuilt(report.signatures[index].m))).toEqual(byName(stage));
    }
  });
  await fc.assert(property, seeded(150));
});

test('undoing a mailing list gives the very message that the author sent', async () => {
  const signed = await twoHops();
  expect(bytesToOctets((await verified(signed)).rebuilt(1))).toBe(bytesToOctets(signed.stages[0]));
});

test('a recipe on m=1 rebuilds a revision 0 that has no hashes', async () => {
  const plan = await hop('h0.example', 'h1.example');
  const before = octetsToBytes('From: a@h0.example\r\n\r\nold\r\n');
  const message = await signHop(octetsToBytes('From: a@h0.example\r\n\r\nnew\r\n'), plan, before);
  const { report, rebuilt } = await verified({
    message,
    records: { 'ed25519._domainkey.h0.example': plan.keys[0][0].record },
  });
  expect([report.result, report.instances.length, report.revisions.map(({ m }) => m)]).toEqual(['pass', 1, [0, 1]]);
  expect(rebuilt(0)).toEqual(before);
});
