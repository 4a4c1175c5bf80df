// The early formats, written out here by hand from their descriptions.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { check, keyFor, rewritten, TIME } from '../../../testing/chains.ts';
import { signEarly } from '../../../testing/early-signer.ts';

const sha256 = (text) => createHash('sha256').update(text).digest();
const hash = (text) => sha256(text).toString('base64');
const base64 = (value) => btoa(typeof value === 'string' ? value : JSON.stringify(value));
const hashes = ({ instances }) => instances.flatMap(({ header, body }) => [header, body]).join(' ');
const key = await keyFor('a.example');
const records = { 'ed25519._domainkey.a.example': key.record, 'ed25519._domainkey.b.example': key.record };

describe('March 2026', () => {
  const hops = (recipe = { h: { subject: ['Hi'] }, b: [[1, 1]] }) => [
    {
      domain: 'a.example',
      key,
      time: TIME,
      mailFrom: 'a@a.example',
      rcptTo: 'b@b.example',
      fields: ['Subject: Hi', 'Cc: 1', 'Cc: 2'],
      body: 'one\r\n',
    },
    {
      domain: 'b.example',
      key,
      time: TIME,
      mailFrom: '<b@b.example>',
      rcptTo: 'c@c.example',
      fields: ['Subject: [b] Hi', 'Cc: 1', 'Cc: 2'],
      body: 'one\r\ntwo\r\n',
      recipe,
    },
  ];

  test.each([
    [{ family: 'march-2026', blank: 'empty' }, 'fields grouped, and an empty s='],
    [{ family: 'march-2026', blank: 'dot' }, 'fields grouped, and a dot for each signature value'],
    [
      { family: 'clayton-08', order: 'interleaved', blank: 'json' },
      'fields interleaved, and the JSON of s= with empty signatures',
    ],
    [
      { family: 'clayton-08', blank: 'json', shape: (items) => ({ items }) },
      'fields grouped, and the JSON of s= with empty signatures',
    ],
    [{ family: 'clayton-08', order: 'interleaved', shape: (triple) => triple }, 'fields interleaved, and an empty s='],
  ])('%j says which variant matched', async (format, variant) => {
    const signed = { message: signEarly(hops(), format), records };
    const report = await check(signed);
    expect([report.draft, report.message, report.signatures[1].items[0].variant]).toEqual([
      format.family,
      null,
      variant,
    ]);
    expect((await check(rewritten(signed, (text) => text.replace('two', 'too')))).result).toBe('fail');
    expect((await check(rewritten(signed, (text) => text.replace(`t=${TIME}`, `t=${TIME + 1}`)))).result).toBe('fail');
  });

  test.each(['march-2026', 'clayton-08'])('in %s, an instance that nobody signed does not pass', async (family) => {
    const signed = { message: signEarly(hops(), { family }), records };
    const report = await check(rewritten(signed, (text) => text.slice(text.indexOf('Message-Instance: v=2'))));
    expect([report.draft, report.message]).toEqual([family, 'PERMERROR: Message-Instance m=2 is not signed']);
  });

  test('the copy step of the text, "(1-5)", is read too', async () => {
    const message = signEarly(hops({ h: { subject: ['Hi'] }, b: ['(1-1)'] }), { family: 'clayton-08' });
    expect((await check({ message, records })).message).toBeNull();
  });

  test('repeated fields may be hashed top-down, as the text has it', async () => {
    const signed = { message: signEarly(hops(), { family: 'clayton-08' }), records };
    const report = await check(rewritten(signed, (text) => text.replace('Cc: 1\r\nCc: 2', 'Cc: 2\r\nCc: 1')));
    expect(report.instances[0].variant).toBe('repeated fields top-down, as the text has it');
  });
});

describe('January 2026', () => {
  const first = { h1: hash('subject:Hi\r\n'), b1: hash('one\r\nold\r\n') };
  const second = { h1: hash('list-id:b\r\nsubject:[b] Hi\r\n'), b1: hash('one\r\nnew\r\n') };
  const recipes = { rh: { subject: ['Hi'], 'list-id': [] }, rb: [[1, 1], 'old'] };
  const read = (...values) => {
    const fields = values.map((value) => (value.startsWith('DKIM2') ? value : `Message-Instance: ${value}`));
    return check({
      message: Buffer.from(`${fields.join('\r\n')}\r\nList-Id: b\r\nSubject: [b] Hi\r\n\r\none\r\nnew\r\n`),
      records,
    });
  };
  const bottom = `v=1; j=${base64({ a1: 'sha256', ...first })}`;

  test.each([
    ['j=', `v=2; j=${base64({ ...second, ...recipes })}`, 'pass pass'],
    [
      'plain tags',
      `v=2; a1=sha256; h=list-id:subject; h1=${second.h1}; b1=${second.b1}; rb=c.1-1,b.${base64('old')}; rh=list-id:|subject:b.${base64('Hi')}`,
      'pass pass',
    ],
    ['N; base64', `2; ${base64({ ...second, ...recipes })}`, 'pass pass'],
    ['bare base64', base64({ v: 2, ...second, ...recipes }), 'pass pass'],
    [
      'a hashes array',
      base64({ v: 2, hashes: [{ a: 'sha256', h: second.h1, b: second.b1 }], ...recipes }),
      'pass pass',
    ],
    [
      'a lone number and a bare string',
      `2; ${base64({ ...second, rh: { subject: 'Hi', 'list-id': [] }, rb: [1, 'old'] })}`,
      'pass pass',
    ],
    ['null for one field', `2; ${base64({ ...second, ...recipes, rh: { subject: null } })}`, 'unchecked pass'],
    ['null for all fields', `2; ${base64({ ...second, ...recipes, rh: null })}`, 'unchecked pass'],
    ['null for the body', `2; ${base64({ ...second, ...recipes, rb: null })}`, 'pass unchecked'],
    [
      'z for the body',
      `v=2; h1=${second.h1}; b1=${second.b1}; rb=z; rh=list-id:|subject:b.${base64('Hi')}`,
      'pass unchecked',
    ],
    ['a wrong recipe', `2; ${base64({ ...second, ...recipes, rb: [[1, 2]] })}`, 'pass fail'],
  ])('%s', async (_, top, lower) => {
    const report = await read(top, bottom);
    expect([report.draft, hashes(report)]).toEqual(['jan-2026', `${lower} pass pass`]);
  });

  test('a signature is left unchecked, with the reason', async () => {
    const report = await read(
      'DKIM2-Signature: i=1; v=2; d=b.example; b1=AAAA',
      `2; ${base64({ ...second, ...recipes })}`,
      bottom,
    );
    expect([report.result, report.signatures[0].signature]).toEqual(['incomplete', 'unchecked']);
    expect(report.signatures[0].reason).toContain('nor how its signatures were made');
  });
});

describe('November 2025', () => {
  function signed({ part = hash('one  two\r\n'), signedBody = hash('one two\r\n'), extra = '' } = {}) {
    const first = `mv=1; a=sha256; h=subject:from; hh=${hash('subject:Hi\r\nfrom:a@a.example\r\n')}; bh=${hash('old\r\n')}`;
    const second = `mv=2; a=sha256; h=subject:from; hh=${hash('subject:[b] Hi\r\nfrom:a@a.example\r\n')}; bh=${hash('one two\r\n')}; ph.1=${part}; h.Subject=b:${base64('Hi')}; b=b:${base64('old')}`;
    const unsigned = `i=1; mv=2; a=ed25519-sha256; c=relaxed/relaxed; d=b.example; s=ed25519; mf=x@y.example; rt=z@y.example; h=from; bh=${signedBody}; b=`;
    const value = key.sign(
      sha256(`from:a@a.example\r\nmail-version:${first}\r\nmail-version:${second}\r\ndkim2-signature:${unsigned}`),
    );
    const header = `DKIM2-Signature: ${unsigned}${Buffer.from(value).toString('base64')}\r\nMail-Version: ${second}\r\nMail-Version: ${first}\r\n`;
    return {
      message: Buffer.from(`${header}${extra}From: a@a.example\r\nSubject: [b] Hi\r\n\r\none  two\r\n`),
      records,
    };
  }

  test('a pass says that only the listed fields are signed, and warns of a second From', async () => {
    const { result, notices } = await check(signed());
    expect([result, notices.map(({ code }) => code)]).toEqual(['pass', ['old-draft']]);
    expect(notices[0].message).toContain('It does not check header fields that the signer did not list,');
    const doubled = await check(signed({ extra: 'To: a\r\nTo: b\r\n' }));
    expect(doubled.notices.map(({ code }) => code)).toEqual(['old-draft', 'unsigned-duplicate']);
  });

  test.each([
    [{}, null],
    [{ extra: 'To: unlisted@b.example\r\n' }, null],
    [{ extra: 'Subject: a second one\r\n' }, 'FAIL: Message-Instance m=2 does not cover every Subject field'],
    [{ part: hash('x') }, 'FAIL: Message-Instance m=2 part 1 hash mismatch'],
    [{ signedBody: hash('x') }, 'FAIL: DKIM2-Signature i=1 body hash mismatch'],
  ])('%j gives %s', async (changes, message) => {
    const report = await check(signed(changes));
    expect([report.draft, report.message, hashes(report)]).toEqual(['mail-version', message, 'pass pass pass pass']);
  });
});
