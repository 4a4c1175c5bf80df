import { describe, expect, test } from 'vitest';
import { addFields, editField } from '../lab/edit.ts';
import { SAMPLE_MESSAGE } from '../lab/sample.ts';
import { signDkim1 } from '../protocol/dkim1/sign.ts';
import { CURRENT_DRAFT_ID } from '../protocol/dkim2/drafts/ids.ts';
import { author, chain, check, hop, keyFor, list, rewritten, twoHops } from '../testing/chains.ts';
import { dkim1Field, examine, signatureFor } from '../testing/literal-signer.ts';

async function notices(signed, options = {}) {
  const report = await check(await signed, options);
  return [report.result, ...report.notices.map(({ level, code, message }) => `${level} ${code}: ${message}`)];
}
const saying = (text) => expect.stringContaining(text);
const TWO = { route: { mailFrom: 'a@list.example', rcptTo: ['a@reader.example', 'b@reader.example'] } };

describe('not-portable', () => {
  const spaced = async (from, to) => rewritten(await twoHops(TWO), (text) => text.replace(from, to));

  test.each([
    ['ed25519-sha256:', '$&\r\n\t', 'before the signature in s= of i=2'],
    ['h=sha256:', '$& ', 'before the header hash in h= of m=2'],
    ['=:', '=:\r\n ', 'between the two hashes in h= of m=2'],
    ['=:', '=\r\n :', 'between the two hashes in h= of m=2'],
    [/rt=[^,]+/, '$&\t', 'beside a comma in rt= of i=2'],
    [/rt=[^,]+,/, '$&\r\n\t', 'beside a comma in rt= of i=2'],
  ])('names white space at %s', async (from, to, place) => {
    expect(await notices(spaced(from, to))).toEqual([
      'pass',
      saying(`warning not-portable: There is a fold or a space ${place}.`),
    ]);
  });

  test('is not said of white space that the grammar allows, then or now', async () => {
    expect(await notices(spaced('s=ed25519:ed25519-sha256:', 's=\r\n ed25519 : ed25519-sha256 :'))).toEqual(['pass']);
    expect(await notices(spaced(/\b(mf|rt|r)=([^;]+);/g, '$1= $2 ;'))).toEqual(['pass']);
    const hashes = await twoHops({ hashes: [['sha256', 'sha512']] });
    expect(await notices(rewritten(hashes, (text) => text.replace(',sha512', ' ,\r\n sha512 ')))).toEqual(['pass']);
    expect(await notices(spaced('=:', '=: '), { draft: 'ietf-08' })).toEqual(['pass', saying('old-draft')]);
  });

  test('names a path in U-labels, but not a local part in UTF-8', async () => {
    const to = (path) =>
      twoHops({
        quirks: { signatureText: (text) => text.replace(/rt=[^;]+/, `rt=${Buffer.from(path).toString('base64')}`) },
      });
    expect(await notices(to('<a@bücher.example>'))).toEqual(['pass', saying('not-portable: A domain in rt= of i=2')]);
    expect(await notices(to('<ü@xn--bcher-kva.example>'))).toEqual(['pass']);
  });

  test('names a display name that needs quotes', async () => {
    const from = (value) => chain([author({ edit: editField('from', () => value) })]);
    expect(await notices(from('Doe, Ann <ann@author.example>'))).toEqual(['pass', saying('warning not-portable')]);
    expect(await notices(from('"Doe, Ann" <ann@author.example>'))).toEqual(['pass']);
  });
});

describe('old-draft', () => {
  test.each([
    ['ietf-09', 'not the newest draft. It '],
    ['ietf-08', 'It does not check that every change can be undone'],
    ['ietf-07', 'fields named Auto-Submitted or Vbr-Info.'],
    ['ietf-06', 'It does not check that From belongs to the signer, that a signature is not from the future,'],
    ['ietf-00', 'It does not check that From belongs to the signer, the age of a signature,'],
  ])('says what %s lacks', async (draft, text) => {
    const [result, notice, other] = await notices(twoHops(), { draft });
    expect([result, notice, other]).toEqual([
      'pass',
      saying(`warning old-draft: This passes under ${draft}`),
      undefined,
    ]);
    expect(notice).toContain(text);
  });

  test('is not said of the newest draft, or of a failure', async () => {
    expect(await notices(twoHops(), { draft: CURRENT_DRAFT_ID })).toEqual(['pass']);
    expect(await notices(twoHops({ tamper: addFields('Cc: x') }), { draft: 'ietf-06' })).toEqual(['fail']);
  });
});

describe('unsigned-duplicate', () => {
  async function withDkim1(edit) {
    const key = await keyFor('author.example');
    const message = edit(await signDkim1(SAMPLE_MESSAGE, 'author.example', key));
    return { message, records: { 'ed25519._domainkey.author.example': key.record } };
  }

  test.each(['From', 'Subject', 'To', 'Date'])('is said of a second %s above a DKIM1 signature', async (name) => {
    expect(await notices(withDkim1(addFields(`${name.toUpperCase()} : x`)))).toEqual([
      'none',
      saying(`warning unsigned-duplicate: There is more than one ${name} field`),
    ]);
  });

  test('is not said of other fields, or of a signature that fails', async () => {
    expect(await notices(withDkim1(addFields('Comments: x')))).toEqual(['none']);
    const broken = rewritten(await withDkim1(addFields('From: x')), (text) => text.replace('Hello', 'Jello'));
    expect(await notices(broken)).toEqual(['none']);
  });
});

describe('what DKIM1 leaves unsigned', () => {
  const HEADER = 'From: a@author.example\r\nReply-To: b@author.example\r\nList-Id: <x>\r\nReceived: by a\r\n';
  const warningsOf = async (message) => (await examine(message)).report.notices.map(({ code }) => code);

  test.each([
    ['Reply-To: thief@else.example', ['unsigned-duplicate']],
    ['list-id: <y>', ['unsigned-duplicate']],
    ['Content-Type: text/html\r\nContent-Type: text/plain', ['unsigned-duplicate']],
    ['Received: by b', []],
    ['Comments: 1\r\nComments: 2', []],
  ])('%j on top', async (added, codes) => {
    const message = `${HEADER}\r\nHi\r\n`;
    expect(await warningsOf(`${added}\r\n${signatureFor(message, 'simple')}${message}`)).toEqual(codes);
  });

  test.each([
    [0, '', 'Pay me\r\n', ['unsigned-body']],
    [4, 'Hi\r\n', 'Hi\r\nPay me\r\n', ['unsigned-body']],
    [2, 'Hi', 'Hi!\r\n', ['unsigned-body']],
    [4, 'Hi\r\n', 'Hi\r\n\r\n\r\n', []],
    [2, 'Hi', 'Hi\r\n', []],
    [0, '', '', []],
    [4, 'Hi\r\n', 'Ho\r\nPay me\r\n', []],
  ])('l=%i over %j, with the body %j', async (length, hashed, body, codes) => {
    const from = 'From: a@author.example\r\n';
    const field = dkim1Field(`h=from; l=${length}`, hashed, (value) => `${from}DKIM-Signature: ${value}`);
    expect(await warningsOf(`${field}${from}\r\n${body}`)).toEqual(codes);
  });
});

test('a record that looks like a strict policy, and is none, is pointed out', async () => {
  const signed = await chain([hop('mail.author.example', 'list.example')]);
  const under = (policy) => notices({ ...signed, records: { ...signed.records, '_domainkey.author.example': policy } });
  for (const policy of ['f=strict', 'v=dkim1; f=strict', 'v=DKIM1; f=Strict']) {
    expect(await under(policy)).toEqual(['pass', saying('warning policy-ignored')]);
  }
  expect(await under(['v=spf1 -all', 'v=DKIM1; f=not-strict'])).toEqual(['pass']);
  expect(await under('v=DKIM1 f=strict')).toEqual(['permerror']);
});

test('a missing exploded flag is advised on, without a warning', async () => {
  const quirks = { signatureText: (text) => text.replace(/f=exploded;\s+/, '') };
  const report = await check(await twoHops({ ...TWO, quirks }));
  expect(report.advice).toContainEqual(expect.objectContaining({ code: 'exploded-missing' }));
  expect(report.notices).toEqual([{ code: 'exploded-missing', level: 'info', message: saying('(i=2) sent') }]);
  const handover = list({ route: { nextDomain: 'list.example' }, flags: ['exploded'] });
  expect(await notices(chain([author(), handover, hop('list.example', '', { ...TWO, quirks })]))).toEqual(['pass']);
  const route = { mailFrom: 'a@author.example', rcptTo: TWO.route.rcptTo };
  expect(await notices(chain([author({ route })]))).toEqual(['pass']);
});
