import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { appendLines } from '../../lab/edit.ts';
import { author, chain, hop, list, TIME, twoHops } from '../../testing/chains.ts';
import { onlyDkim1, reencodedByList } from '../../testing/mime-mail.ts';
import { diff } from './diff.ts';

const folder = mkdtempSync(join(tmpdir(), 'dkim2-diff-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function run({ message, records }, ...args) {
  const [file, keys] = [join(folder, 'mail.eml'), join(folder, 'keys.json')];
  writeFileSync(file, message);
  writeFileSync(keys, JSON.stringify(records));
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockClear().mockReturnValue(true),
  );
  onTestFinished(() => vi.restoreAllMocks());
  const status = await diff([...args, file, '--offline', '--keys', keys, '--now', `${TIME}`]);
  const [out, errors] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
  return { status, out, errors };
}

const threeHops = await chain([
  author(),
  list(),
  hop('reader.example', 'inbox.example', { edit: appendLines('Scanned\x1b[2J') }),
]);
const headlines = ({ out }) => out.match(/^# \S+ → \S+(?=:)/gm);

test('with no numbers each hop is shown in turn, and with numbers all that lies between', async () => {
  expect(headlines(await run(threeHops))).toEqual(['# m=1 → m=2', '# m=2 → m=3']);
  expect(headlines(await run(threeHops, '2'))).toEqual(['# m=2 → received']);
  const { status, out } = await run(threeHops, 'm=1', '3');
  expect(status).toBe(0);
  expect(out).toContain('+Subject: [team] Saturday at the café\n');
  expect(out).toMatch(/--- m=1 Body\n\+\+\+ m=3 Body\n@@ -\d+,3 \+\d+,7 @@\n/);
  expect(out).toContain('+Scanned\\x1B[2J\n');
  expect((await run(threeHops, '3', '1')).out).toContain('-team mailing list\n');
});

test('changes are decoded unless --raw is given', async () => {
  const signed = await reencodedByList();
  const { out } = await run(signed);
  expect(out).toContain('# Subject: same text, new encoding\n');
  expect(out).toContain('@@ -1,1 +1,2 @@\n Café at nine\n+Footer\n');
  const raw = (await run(signed, '--raw')).out;
  expect(raw).toContain('-Caf\\xE9 at nine\n');
  expect(raw).toContain('+Subject: =?iso-8859-1?Q?Caf=E9?=\n');
});

test('what cannot be compared is said, and gives status 1', async () => {
  expect(await run(await twoHops({ nullRecipe: 'body' }))).toMatchObject({
    status: 1,
    out: expect.stringContaining('# Body: No comparison: m=2 has a null recipe'),
  });
  expect(await run(await chain([author()]))).toEqual({
    status: 0,
    out: '',
    errors: expect.stringContaining('No recipe'),
  });
});

test('a wrong call names its cause', async () => {
  await expect(run(threeHops, '1', '7')).rejects.toThrow('There is no revision 7. The message has m=1 to m=3.');
  await expect(run(threeHops, '1', '2', '3')).rejects.toThrow('Usage: dkim2-debugger diff');
});

test('mail with only DKIM1 shows what a hop changed without signing', async () => {
  const { message, records } = await onlyDkim1();
  const { status, out } = await run({ message: appendLines('Footer')(message), records });
  expect(status).toBe(0);
  expect(out).toMatch(
    /^# signed → unsigned: A hop that did not sign added 1 line at the end of the body\.\n.*\n\+Footer\n$/s,
  );
});

test('a body of millions of lines gives a short diff, or says that it is left out', async () => {
  const sent = Buffer.from(`From: ann@author.example\r\n\r\n${'a\r\n'.repeat(1_600_000)}z\r\n`);
  const signed = await chain([author()], sent);
  const changed = (edit) => ({ ...signed, message: edit(Buffer.from(signed.message).toString()) });
  const footer = await run(changed((text) => `${text}-- \r\nList\r\n`));
  expect([footer.status, footer.out.slice(footer.out.indexOf('@@'))]).toEqual([
    0,
    '@@ -1599999,3 +1599999,5 @@\n a\n a\n z\n+-- \n+List\n',
  ]);
  const bothEnds = await run(changed((text) => `${text.replace('\r\n\r\n', '$&[EXTERNAL]\r\n\r\n')}-- \r\nList\r\n`));
  expect([bothEnds.status, bothEnds.out.slice(0, 500)]).toEqual([1, expect.stringContaining('Body: Not shown')]);
});
