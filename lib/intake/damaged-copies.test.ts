// A copy that changed or lost part of a sound message is read whole, or comes with a warning that names the copy.
import { expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { appendLines } from '../lab/edit.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { analysisToCase } from '../pipeline/to-case.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { writeFragment } from '../share/link.ts';
import { author, chain, check, list, TIME, twoHops } from '../testing/chains.ts';
import { CONTAINERS } from '../testing/containers.ts';

const signed = await twoHops();
const sound = bytesToOctets(signed.message);
const given = (text, options) => check({ ...signed, message: octetsToBytes(text) }, options);
const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning');
const withoutLastLines = (text, lines) => `${text.trimEnd().split('\n').slice(0, -lines).join('\n')}\n`;
const asLf = sound.replaceAll('\r\n', '\n');
const phpMailerLog = CONTAINERS['an SMTP log with times'];

test.each([
  ['xxd', 2],
  ['xxd', 60],
  ['hexdump -C', 3],
  ['od -tx1', 3],
  ['xxd -p', 2],
  ['xxd -i', 5],
  ['wrapped base64', 1],
  ['a POP3 session', 5],
  ['postcat', 4],
])('%s without its last %i lines may be cut short', async (name, lines) => {
  const report = await given(withoutLastLines(CONTAINERS[name](sound), lines));
  expect(report.result).not.toBe('pass');
  expect(warnings(report)).toContainEqual(
    expect.objectContaining({ code: 'lost-bytes', message: expect.stringContaining('cut short') }),
  );
  expect(report.blame[0].suspects[0].party).toBe('copy');
});

test.each([
  ['a POP3 session', 5],
  ['xxd', 2],
])('a link made from %s that was cut short warns too, as does a link made from that link', async (name, lines) => {
  const linkTo = async (input) => {
    const analysis = await runAnalysis(octetsToBytes(input), { now: TIME }, givenKeys(signed.records));
    return `https://dkim2.example/#${writeFragment(analysisToCase(analysis))}`;
  };
  const isDoubted = async (link) => warnings(await given(link)).some(({ code }) => code === 'lost-bytes');
  const link = await linkTo(withoutLastLines(CONTAINERS[name](sound), lines));
  expect([await isDoubted(link), await isDoubted(await linkTo(link))]).toEqual([true, true]);
  const wholeButChanged = CONTAINERS['a POP3 session'](`${sound}PS\r\n`);
  expect(await isDoubted(await linkTo(wholeButChanged))).toBe(false);
});

test('a dump that ends with a full row and a whole line is doubted only if it fails, and states no length', async () => {
  // A field whose name starts with "X-" is not hashed.
  const filled = (text) => `X-A: ${'a'.repeat(32 - ((text.length + 7) % 16))}\r\n${text}`;
  const damaged = filled(bytesToOctets((await twoHops({ tamper: appendLines('PS') })).message));
  const dumps = [CONTAINERS.xxd(filled(sound)), CONTAINERS.xxd(damaged), CONTAINERS['hexdump -C'](damaged)];
  const reports = await Promise.all(dumps.map((dump) => given(dump)));
  expect(reports.map((report) => `${report.result} ${warnings(report).length}`)).toEqual([
    'pass 0',
    'fail 1',
    'fail 0',
  ]);
});

test.each([
  ['<br /> after each line', sound.replaceAll('\r\n', '<br />\r\n')],
  ['\\r\\n after each line', sound.replaceAll('\r\n', '\\r\\n\n')],
  ['&lt; for each <', sound.replaceAll('<', '&lt;')],
  ['the banners of aiosmtpd', `---------- MESSAGE FOLLOWS ----------\n${asLf}------------ END MESSAGE ------------\n`],
  ['the keys of YAML', `id: 1\nraw: |+\n${asLf.replace(/^(?=.)/gm, '  ')}size: 3\n`],
  ['numbers from nl', asLf.replace(/(.*)\n/g, (_, line) => (line ? `     1\t${line}\n` : '       \n'))],
  ['a label on its first line', `  raw = ${asLf}`],
  ['CRLF in a quotation that has LF around it', `See:\n\n${sound.replace(/.*\r\n/g, '> $&')}\nAny idea?\n`],
  ['CRLF in a fence that adds an LF', `\`\`\`\n${sound}\n\`\`\`\n`],
])('sound mail with %s passes', async (_, text) => {
  const report = await given(text);
  expect([report.result, warnings(report), report.diagnoses]).toEqual(['pass', [], []]);
});

test('a bare LF of the message’s own still earns a warning inside a fence', async () => {
  const report = await given(`\`\`\`\n${sound.replace('Hello all,\r\n', 'Hello all,\n')}\`\`\`\n`);
  expect(warnings(report).map(({ code }) => code)).toEqual(['line-endings']);
});

test('PHPMailer’s log from a browser gets its folds back, and is blamed for lost spaces', async () => {
  const shown = phpMailerLog(sound).replaceAll(/SERVER: [ \t]/g, 'SERVER: ');
  expect((await given(shown)).result).toBe('pass');
  expect(warnings(await given(shown.replace(/ +/g, ' ')))[0].message).toContain('drops white space');
});

test.each([
  ['cat -v', asLf.replaceAll('\xc3\xa9', 'M-CM-)'), 'cat -v'],
  ['cat -T', asLf.replaceAll('\t', '^I'), 'cat -T'],
  ['a mail program', sound.replaceAll('=', '=3D').replace(/.{72}(?=.)/g, '$&=\r\n'), 'quoted-printable'],
  ['grep --color', sound.replace('Hello', '\x1b[01;31mHello\x1b[m'), 'colour codes'],
  ['a column before it', `1|${sound}`, 'other text before a signature'],
])('what %s did is named', async (_, text, cause) => {
  expect(warnings(await given(text)).map(({ message }) => message)).toContainEqual(expect.stringContaining(cause));
});

const JOINED = 'X-A: 1\\\nFrom: ceo@bank.example\\\n';
test.each([
  ['sed -n l', `${JOINED}$\n${asLf.replaceAll('\n', '$\n')}`],
  ['a string', `x="${JOINED}\n${asLf}"`],
])('a From that the backslashes of %s would hide gives no plain pass', async (_, text) => {
  const report = await given(text);
  expect(report.result === 'pass' && !warnings(report).length).toBe(false);
});

test.each([
  ['LF', '\n'],
  ['CR', '\r'],
  ['CR CR LF', '\r\r\n'],
])('an attachment that was saved with %s is not repaired, and its signer is not blamed', async (_, ending) => {
  const header = 'From: bo@reader.example\r\nContent-Type: text/plain; name=a.eml\r\nContent-Transfer-Encoding: base64';
  const forward = `${header}\r\n\r\n${btoa(sound.replaceAll('\r\n', ending))}\r\n`;
  const [listed] = (await given(forward)).attached;
  expect([listed.subject, listed.result, listed.message]).toEqual([
    '[team] Saturday at the café',
    'permerror',
    expect.stringContaining('do not end in CRLF'),
  ]);
  const opened = await given(forward, { attached: 1 });
  expect([opened.refusal.code, opened.problems, opened.diagnoses]).toEqual(['line-endings', [], []]);
});

test.each([
  ['UTF-8', 'DKIM-Signature M-x \xe2\x82\xac', 'DKIM-Signature M-x M-bM-^BM-,'],
  ['Latin-1', 'DKIM-Signature caf\xe9', 'DKIM-Signature cafM-i'],
])('cat -A of %s keeps an “M-” that is the message’s own', async (_, line, shown) => {
  const own = await twoHops({ edit: appendLines(line) });
  const escaped = bytesToOctets(own.message).replace(line, shown).replaceAll('\xc3\xa9', 'M-CM-)');
  const message = octetsToBytes(escaped.replaceAll('\t', '^I').replaceAll('\r\n', '^M$\n'));
  expect((await check({ ...own, message })).result).toBe('pass');
});

test('a reply below written-out line endings is put down to the copy first', async () => {
  const { result, diagnoses } = await given(`${sound.replaceAll('\r\n', '^M$\n')}\nAny idea?\n`);
  expect([result, diagnoses[0].code]).toEqual(['fail', 'copy-extra-lines']);
});

test.each([
  ['dashes, as Django prints them', `${asLf}\n${'-'.repeat(79)}\n`, {}, ['copy-extra-lines', 'body-appended']],
  ['equals signs', `${sound}====`, {}, ['copy-extra-lines', 'body-appended']],
  ['a rule above words', `${sound}-----\r\nScanned\r\n`, {}, ['body-appended']],
  ['a rule in mail that is read strictly', `${sound}-----\r\n`, { strict: true }, ['body-appended']],
])('only a rule below the message is put down to the copy first: %s', async (_, text, options, expected) => {
  const { result, diagnoses } = await given(text, options);
  expect([result, diagnoses.map(({ code }) => code)]).toEqual(['fail', expected]);
});

test('white space below the message is put down to the copy first, and is never called a footer', async () => {
  const pasted = await given(`${sound}   \r\n\t`);
  expect(pasted.diagnoses.map(({ code }) => code)).toEqual(['copy-extra-lines', 'body-appended']);
  expect(pasted.diagnoses[0].explanation).toMatch(/^White space was added to the end of the body/);
  const exact = await given(`Received: by mx.relay.test\r\n${sound}   \r\n`, { strict: true });
  expect(exact.unsignedChanges[0].headline).toMatch(/: it added white space\.$/);
});

test('an mbox that writes "From " and ">From " alike is named as a possible cause', async () => {
  const both = await chain([author({ edit: appendLines('From me', '>From you') })]);
  const inMbox = (text) => ({ ...both, message: octetsToBytes(`From - Fri Dec 18 09:00:00 2026\r\n${text}\r\n`) });
  const text = bytesToOctets(both.message);
  const mboxo = await check(inMbox(text.replace(/^From /gm, '>From ')));
  expect([mboxo.result, warnings(mboxo).map(({ code }) => code)]).toEqual(['fail', ['lost-bytes']]);
  const mboxrd = await check(inMbox(text.replace(/^>*From /gm, '>$&')));
  expect([mboxrd.result, warnings(mboxrd)]).toEqual(['pass', []]);
});

test('a copy that lacks lines which a recipe copies does not blame the recipe’s writer', async () => {
  const { message, records } = await chain([
    author({ edit: appendLines('Last', '') }),
    list({ edit: appendLines('End') }),
  ]);
  const whole = bytesToOctets(message);
  for (let lines = 1; lines <= 5; lines++) {
    const cut = `${whole
      .split('\r\n')
      .slice(0, -1 - lines)
      .join('\r\n')}\r\n`;
    const { result, diagnoses } = await check({ message: octetsToBytes(cut), records }, { effort: 0.05 });
    expect(result).not.toBe('pass');
    expect(diagnoses.filter(({ code }) => code.startsWith('recipe'))).toEqual([]);
  }
});
