import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../../base/octets.ts';
import { appendLines, editBody } from '../../lab/edit.ts';
import { author, chain, check, rewritten, twoHops } from '../../testing/chains.ts';

const eachLine = (rewrite) => (text) => text.replace(/([^\r\n]*)(\r\n)/g, (_, line, end) => rewrite(line) + end);
const utf16 = (text) => Buffer.from(Buffer.from(text, 'latin1').toString(), 'utf16le');
const SUMMARY = 'Original Message\r\nMessage ID\t<a@b>\r\nFrom:\tAnn\r\nSubject:\tHello\r\n\r\nDownload Original\r\n';

// In the order in which they would be applied: a later form may wrap an earlier one.
const FORMS = [
  [
    'folds with no-break spaces',
    'no-break-spaces',
    (text) => text.replace(/\r\n[ \t](?=[\s\S]*\r\nFrom the)/g, '\r\n\xc2\xa0'),
  ],
  [
    'an mbox',
    'mbox',
    (text) => `From ann@author.example Fri Dec 18 09:00:00 2026\r\n${text.replace(/\n(>*From )/g, '\n>$1')}\r\n`,
  ],
  [
    'an SMTP transcript',
    'smtp-transcript',
    (text) =>
      `MAIL FROM:<bounce@list.example> SIZE=1\r\n250 ok\r\nRCPT TO:<to@reader.example>\r\nDATA\r\n354 go\r\n${text.replace(/\n\./g, '\n..')}.\r\n250 ok\r\nQUIT\r\n`,
  ],
  ['blank lines first', 'leading-text', (text) => `\r\n \r\n${text}`],
  ['a title', 'leading-text', (text) => `Here is the message:\r\n${text}`],
  ['a webmail summary', 'leading-text', (text) => SUMMARY + text],
  ['double spacing', 'double-spaced', (text) => text.replaceAll('\r\n', '\r\n\r\n')],
  ['a reply’s quoting', 'quoted', eachLine((line) => (line ? `> ${line}` : '>'))],
  ['an indent', 'quoted', eachLine((line) => line && `    ${line}`)],
  ['a code fence', 'quoted', (text) => `It fails:\r\n\`\`\`\`text\r\n${text}\`\`\`\`\r\nAny idea?\r\n`],
  ['LF', 'line-endings', (text) => text.replaceAll('\r\n', '\n')],
  ['CR', 'line-endings', (text) => text.replaceAll('\r\n', '\r')],
  ['CR CR LF', 'line-endings', (text) => text.replaceAll('\r\n', '\r\r\n')],
  ['mixed endings', 'line-endings', (text) => text.replace(/([;.])\r\n/g, '$1\n')],
  ['a UTF-8 mark', 'byte-order-mark', (text) => `\xef\xbb\xbf${text}`],
  ['UTF-16LE with a mark', 'byte-order-mark', (text) => `\xff\xfe${utf16(text).toString('latin1')}`],
  ['UTF-16BE without one', 'byte-order-mark', (text) => utf16(text).swap16().toString('latin1')],
];

const clean = await twoHops();
const damaged = await twoHops({ tamper: appendLines(' ') });
const noticed = ({ notices }) => notices.map(({ code }) => code);
const essence = ({ result, message, instances, signatures, diagnoses }) => ({
  result,
  message,
  hashes: instances.map(({ hashes }) => hashes),
  signatures: signatures.map(({ signature }) => signature),
  // Where nothing marks the end of a paste, its last lines may also be the copy's.
  diagnoses: diagnoses.map(({ code }) => code).filter((code) => code !== 'copy-extra-lines'),
});
const expected = [essence(await check(clean)), essence(await check(damaged))];

async function expectSameAsClean(forms) {
  for (const [index, signed] of [clean, damaged].entries()) {
    const report = await check(rewritten(signed, (text) => forms.reduce((wrapped, [, , wrap]) => wrap(wrapped), text)));
    expect(essence(report)).toEqual(expected[index]);
    for (const [, code] of forms) expect(noticed(report)).toContainEqual(code ?? expect.any(String));
  }
}

describe('gives the clean file’s result, passing or failing, with a notice', () => {
  test.each(FORMS.map((form) => [form[0], form]))('%s', (_, form) => expectSameAsClean([form]));

  const exclusive = (a, b) => (a === b && a !== 'quoted') || (a === 'mbox' && b === 'smtp-transcript');
  const pairs = FORMS.flatMap((inner, index) =>
    FORMS.slice(index + 1).map((outer) => [inner[0], outer[0], inner, outer]),
  );
  test.each(
    pairs.filter(([, , [, a], [, b]]) => !exclusive(a, b) && !(a === 'smtp-transcript' && b === 'leading-text')),
  )('%s inside %s', (_, __, ...forms) => expectSameAsClean(forms));

  test.each([
    ['a title above a quotation', 7, 4],
    ['a title above double spacing', 6, 4],
    ['a quoted code fence', 9, 7],
    ['quoting that was double-spaced', 7, 6],
    ['quoting twice', 7, 7],
  ])('%s', (_, inner, outer) => expectSameAsClean([FORMS[inner], FORMS[outer]]));
});

describe('as real programs write it', () => {
  const ARC = 'ARC-Message-Signature: i=1; h=from:\r\n        mime-version:dkim-signature;\r\n';
  const logged = (prefix) => eachLine((line) => prefix + line);
  test.each([
    ['a folded h= above the first known field', (text) => `\r\n${ARC}${text}`],
    ['the same, quoted', (text) => FORMS[7][2](ARC + text)],
    [
      'a summary of plain fields',
      (text) => `From: Ann <ann@author.example>\r\nSubject: [team] Saturday at the caf\xc3\xa9\r\n\r\n${text}`,
    ],
    ['a summary with no line after it', (text) => `Original Message\r\nFrom:\tAnn\r\nSPF:\tPASS\r\n${text}`],
    ['a title of one word', (text) => `Source:\r\n${text}`],
    [
      'swaks over TLS',
      (text) =>
        `${logged(' ~> ')('MAIL FROM:<bounce@list.example>\r\nDATA\r\n')}<~  354 go\r\n${logged(' ~> ')(`${text.replace(/\n\./g, '\n..')}.\r\n`)}<~  250 ok\r\n`,
    ],
    [
      'a recipient that the server refused',
      (text) => FORMS[2][2](text).replace('DATA', 'RCPT TO:<x@y.example>\r\n550 no\r\nDATA'),
    ],
    ['a second fence after the message', (text) => `~~~\r\n${text}~~~~\r\nThe key:\r\n~~~\r\np=\r\n~~~\r\n`],
    ['backticks on the lines themselves', (text) => `\`\`\`${text.slice(0, -2)}\`\`\``],
    ['a mark inside a fence', (text) => `~~~\r\n\xef\xbb\xbf${text}~~~\r\n`],
    ['a reply after a quotation', (text) => `${FORMS[7][2](text)}\r\nAny idea?\r\n`],
    ['an mbox without a sender', (text) => FORMS[1][2](text).replace('ann@author.example', '')],
    ['a no-break space after a space', (text) => text.replaceAll('\n\t', '\n \xc2\xa0')],
  ])('%s', (_, wrap) => expectSameAsClean([['', undefined, wrap]]));

  test('a fence may hold a body that has a fence', async () => {
    const signed = await chain([author({ edit: appendLines('~~~', 'code', '~~~') })]);
    expect((await check(rewritten(signed, (text) => `~~~\r\n${text}~~~\r\n`))).result).toBe('pass');
  });
});

describe('never turns a damaged message green', () => {
  test.each([
    ['a field added above', (text) => `Cc: evil@x.example\r\n${text}`, 'fail'],
    ['a field and a stray line added above', (text) => `Cc: evil@x.example\r\nstray line\r\n${text}`, 'fail'],
    ['a field added below a title', (text) => `Look here\r\n\r\nCc: evil@x.example\r\n${text}`, 'fail'],
    [
      'a field added to a double-spaced message',
      (text) => `Cc: evil@x.example\r\n${text}`.replaceAll('\r\n', '\r\n\r\n'),
      'fail',
    ],
    ['unquoted text inside a quotation', (text) => FORMS[7][2](text).replace('> Ann', 'Pay here\r\n> Ann'), 'fail'],
    [
      'fields behind a bare LF in one that is not hashed',
      (text) => `Return-Path: <a@b>\nFrom: ceo@bank.example\nReceived: by x\r\n${text}`,
      'fail',
    ],
    [
      'a body behind bare LFs in one that is not hashed',
      (text) => `X-A: 1\nFrom: ceo@bank.example\n\nPay here\r\n${text}`,
      'none',
    ],
    [
      'a forged header above DATA',
      (text) => `From: ceo@bank.example\r\nSubject: pay\r\nDATA\r\n${text}.\r\nPay here\r\n`,
      'fail',
    ],
    ['a forged header above a fence', (text) => `From: ceo@bank.example\r\nSubject: pay\r\n\`\`\`\r\n${text}`, 'fail'],
    [
      'another Subject above a signed message',
      (text) => `From: ann@author.example\r\nSubject: pay\r\nstray\r\n\r\n${text}`,
      'none',
    ],
    [
      'a body above a signed message',
      (text) => `From: ann@author.example\r\nTo: x\r\n\r\nPay here\r\n\r\n${text}`,
      'none',
    ],
    ['a signed message as the body of another', (text) => `From: evil@x.example\r\nSubject: x\r\n\r\n${text}`, 'none'],
    ['">From " outside an mbox', (text) => text.replace('\nFrom the', '\n>From the'), 'fail'],
    ['dot-stuffing outside a transcript', (text) => text.replace('\n...', '\n....'), 'fail'],
    ['a no-break space in the body', (text) => text.replace('Hello all', 'Hello\xc2\xa0all'), 'fail'],
  ])('%s', async (_, rewrite, result) => {
    expect((await check(rewritten(clean, rewrite))).result).toBe(result);
  });

  test('a transcript’s envelope is checked', async () => {
    const report = await check(rewritten(clean, (text) => FORMS[2][2](text).replace('TO:<to@', 'TO:<other@')));
    expect(report.message).toBe('FAIL: DKIM2-Signature i=2 RCPT TO <other@reader.example> did not match');
  });
});

describe('leaves a sound message alone', () => {
  test.each([
    ['a bare LF and CR that were signed', 'a\nb\rc\r\n'],
    [
      'a body that looks like a paste',
      '```\r\n> DKIM2-Signature: i=1\r\n```\r\nDATA\r\n.\r\n\r\nFrom a@b Fri Dec 18 09:00:00 2026\r\nTo: x\r\n',
    ],
    ['an empty body', ''],
  ])('%s', async (_, body) => {
    const report = await check(await chain([author({ edit: editBody(() => body) })]));
    expect([report.result, report.notices]).toEqual(['pass', []]);
  });

  test('an mbox that did not escape keeps its ">From "', async () => {
    const signed = await chain([author({ edit: editBody(() => '>From here\r\n') })]);
    expect((await check(rewritten(signed, (text) => `From - Fri Dec 18 09:00:00 2026\r\n${text}`))).result).toBe(
      'pass',
    );
  });
});

describe('parts of a message', () => {
  const text = bytesToOctets(clean.message);
  const given = (octets) => check({ ...clean, message: octetsToBytes(octets) });
  const header = text.slice(0, text.indexOf('\r\n\r\n'));
  const states = ({ instances, signatures }) =>
    `${instances.map(({ header, body }) => `${header}/${body}`)} ${signatures.map(({ signature }) => signature)}`;

  test.each(['', '\r\n', '\r\n\r\n\r\n', '\r\n\r\n \r\n'])(
    'headers alone, ending in %j, are incomplete',
    async (ending) => {
      const report = await given(header + ending);
      expect([report.result, states(report), noticed(report)]).toEqual([
        'incomplete',
        'pass/unchecked,pass/unchecked pass,pass',
        ['headers-only'],
      ]);
    },
  );

  test('a space added to a body that was signed empty is damage', async () => {
    expect((await check(await chain([author({ edit: editBody(() => ''), tamper: appendLines(' ') })]))).result).toBe(
      'fail',
    );
  });

  test('headers alone can still fail', async () => {
    expect((await given(header.replace('Ann <', 'Bo <'))).result).toBe('fail');
  });

  test('the DKIM2 fields alone have their signatures checked', async () => {
    const report = await given(header.match(/^(?:DKIM2-Signature|Message-Instance).*\r\n(?:\t.*\r\n)*/gm).join(''));
    expect([report.result, states(report), noticed(report)]).toEqual([
      'incomplete',
      'unchecked/unchecked,unchecked/unchecked pass,pass',
      ['fragment'],
    ]);
  });

  const json = '{"h":{"subject":[{"d":["Hi"]}]},"b":[{"c":[1,4]}]}';
  test.each([
    `Message-Instance: m=2; h=sha256:AAAA:AAAA;\n\tr=${btoa(json)}`,
    `m=2; h=sha256:AAAA:AAAA; r=${btoa(json)};`,
    `r=${btoa(json).replace(/.{20}/g, '$&\n ')};`,
    btoa(json),
    `\`\`\`json\n${json}\n\`\`\``,
  ])('%j is decoded and explained', async (fragment) => {
    const report = await given(fragment);
    expect([report.result, noticed(report).at(-1)]).toEqual(['incomplete', 'fragment']);
    expect((report.recipe ?? report.instances[0].recipe).steps.map(({ sentence }) => sentence)).toEqual([
      'Subject: restore “Hi”',
      'Body: keep lines 1 to 4',
    ]);
  });

  test('a faulty recipe on its own is named', async () => {
    expect((await given('{"b":[{"c":[0,4]}]}')).message).toBe('PERMERROR: Message-Instance m=? recipe b[0] is invalid');
  });

  test('lost octets are pointed out when a hash fails', async () => {
    expect(noticed(await given(text.replaceAll('\xc3\xa9', '\xef\xbf\xbd')))).toEqual(['lost-bytes']);
  });

  test('each message of an mbox can be picked', async () => {
    const mbox = {
      ...clean,
      message: octetsToBytes([clean, damaged].map(({ message }) => FORMS[1][2](bytesToOctets(message))).join('')),
    };
    const reports = await Promise.all([0, 1, 2].map((messageIndex) => check(mbox, { messageIndex })));
    expect(reports.map(({ result, refusal }) => refusal?.code ?? result)).toEqual(['pass', 'fail', 'no-such-message']);
  });

  test.each([
    [' \r\n', 'is empty'],
    ['Dear all,\r\nwhy does this fail?', 'no mail header fields'],
    ['Note: this is prose', 'no mail header fields'],
    ['%PDF-1.7', 'a PDF'],
    ['\xd0\xcf\x11\xe0\xa1\xb1', 'Outlook .msg'],
    ['\x89PNG\r\n', 'PNG image'],
    ['PK\x03\x04', 'ZIP archive'],
    ['\x7fELF\x02\x01\x01\0\0\0', 'a binary file'],
  ])('%j is refused as what it is', async (octets, cause) => {
    const { result, refusal } = await given(octets);
    expect([result, refusal.message]).toEqual(['permerror', expect.stringContaining(cause)]);
  });
});
