import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { dkimSign } from 'mailauth/lib/dkim/sign.js';
import { dkimVerify } from 'mailauth/lib/dkim/verify.js';
import { describe, expect, test } from 'vitest';
import { appendLines, editField } from '../../lab/edit.ts';
import { SAMPLE_MESSAGE } from '../../lab/sample.ts';
import { author, chain, check, hop, keyFor, list, rewritten, TIME } from '../../testing/chains.ts';
import { signDkim1 } from './sign.ts';

const NAME = 's._domainkey.author.example';
const pairs = { rsa: generateKeyPairSync('rsa', { modulusLength: 2048 }), ed25519: generateKeyPairSync('ed25519') };
const recordOf = (type) => {
  const der = pairs[type].publicKey.export({ type: 'spki', format: 'der' });
  return `v=DKIM1; k=${type}; p=${(type === 'rsa' ? der : der.subarray(-32)).toString('base64')}`;
};

async function signedByMailauth({ type = 'rsa', message = SAMPLE_MESSAGE, options = {}, ...signature } = {}) {
  const privateKey = pairs[type].privateKey.export({ type: 'pkcs8', format: 'pem' });
  const signatureData = [{ signingDomain: 'author.example', selector: 's', privateKey, ...signature }];
  const { signatures } = await dkimSign(Buffer.from(message), {
    signTime: new Date(TIME * 1000),
    signatureData,
    ...options,
  });
  return { message: Buffer.concat([Buffer.from(signatures), message]), records: { [NAME]: recordOf(type) } };
}

async function mailauthPasses({ message, records }) {
  const { results } = await dkimVerify(Buffer.from(message), {
    resolver: async (name) => [[records[name]]],
    curTime: new Date((TIME + 60) * 1000),
  });
  return results[0].status.result === 'pass';
}

const ours = async (signed, options) => (await check(signed, options)).dkim1[0];

describe('agrees with mailauth', () => {
  const edits = [
    (text) => text,
    (text) => text.replace('Subject: Saturday at', 'SUBJECT:  Saturday\r\n at'),
    (text) => text.replace('Hello all,', 'Hello \t all, '),
    (text) => text.replace('Hello', 'Jello'),
    (text) => text.replace('Saturday at the', 'Sunday at the'),
    (text) => `${text}\r\n\r\n`,
    (text) => `X-Added: 1\r\n${text}`,
  ];
  const forms = ['simple/simple', 'simple/relaxed', 'relaxed/simple', 'relaxed/relaxed'];

  test.each(
    forms.flatMap((form) => [
      ['rsa', form],
      ['ed25519', form],
    ]),
  )('on its %s %s signatures, whole and edited', async (type, canonicalization) => {
    const signed = await signedByMailauth({ type, canonicalization });
    expect(await ours(signed)).toMatchObject({ domain: 'author.example', selector: 's', result: 'pass' });
    for (const edited of edits.map((edit) => rewritten(signed, edit))) {
      expect((await ours(edited)).result).toBe((await mailauthPasses(edited)) ? 'pass' : 'fail');
    }
  });

  test.each(['', '\r\n', ' \r\n\t\r\n', 'no end', 'a \r\n \r\nb\r\n'])('on the body %j', async (body) => {
    for (const canonicalization of ['simple/simple', 'relaxed/relaxed']) {
      const message = Buffer.from(`From: a@author.example\r\n\r\n${body}`);
      expect((await ours(await signedByMailauth({ message, canonicalization }))).result).toBe('pass');
    }
  });

  test.each(['rsa-sha256', 'ed25519-sha256'])('on our %s signatures', async (algorithm) => {
    const key = { ...(await keyFor('author.example', algorithm)), selector: 's' };
    expect(
      await mailauthPasses({
        message: await signDkim1(SAMPLE_MESSAGE, 'author.example', key),
        records: { [NAME]: key.record },
      }),
    ).toBe(true);
  });

  test('on l=, and warns of what it leaves unsigned', async () => {
    const signed = await signedByMailauth({ maxBodyLength: 20 });
    expect(await ours(rewritten(signed, (text) => `${text}more\r\n`))).toMatchObject({
      result: 'pass',
      notes: [expect.stringContaining('unsigned')],
    });
    expect((await ours(rewritten(signed, (text) => text.replace(/Hello[\s\S]*/, 'Hi\r\n')))).problems[0].code).toBe(
      'body-short',
    );
  });

  test('on x=', async () => {
    const signed = await signedByMailauth({ options: { expires: new Date((TIME + 100) * 1000) } });
    expect((await ours(signed, { now: TIME + 100 })).result).toBe('pass');
    expect(await ours(signed, { now: TIME + 101 })).toMatchObject({
      result: 'fail',
      message: expect.stringContaining('expired'),
    });
  });
});

describe('by hand', () => {
  const TAGS = {
    v: '1',
    a: 'rsa-sha256',
    c: 'simple',
    d: 'author.example',
    s: 's',
    h: 'from',
    bh: createHash('sha256').update('hi\r\n').digest('base64'),
  };

  function signedWith(changes, record = recordOf('rsa'), name = NAME) {
    const tags = Object.entries({ ...TAGS, ...changes }).filter(([, value]) => value !== undefined);
    const start = `DKIM-Signature: ${tags.map(([tag, value]) => `${tag}=${value}`).join('; ')}${'b' in changes ? '' : '; b='}`;
    const value =
      'b' in changes
        ? ''
        : sign('sha256', Buffer.from(`From: a@author.example\r\n${start}`), pairs.rsa.privateKey).toString('base64');
    return {
      message: Buffer.from(`${start}${value}\r\nFrom: a@author.example\r\n\r\nhi\r\n`),
      records: { [name]: record },
    };
  }

  const FAULTS = [
    [{ v: '1;' }, 'tag-list'],
    [{ v: '1; v=1' }, 'tag-list'],
    [{ v: '2' }, 'version'],
    [{ a: 'rsa-sha1' }, 'algorithm-historic'],
    [{ a: 'rsa-md5' }, 'algorithm-unknown'],
    [{ c: 'relaxed/loose' }, 'canonicalization'],
    [{ q: 'http/get' }, 'query-method'],
    [{ b: '!' }, 'base64'],
    [{ bh: '!' }, 'base64'],
    [{ l: 'ten' }, 'number'],
    ...['v', 'a', 'b', 'bh', 'd', 'h', 's'].flatMap((tag) => [
      [{ [tag]: undefined }, 'tag-missing'],
      [{ [tag]: '' }, 'tag-empty'],
    ]),
    [{ d: 'author..example' }, 'domain'],
    [{ s: 'a b' }, 'selector'],
    [{ i: 'author.example' }, 'identity'],
    [{ i: 'a=4@author.example' }, 'identity'],
    [{ i: '@evilauthor.example' }, 'identity-outside'],
    [{ h: 'from::to' }, 'field-name'],
    [{ z: 'no-colon' }, 'copied-fields'],
    [{ h: 'to' }, 'from-unsigned'],
    [{ t: TIME + 99, x: TIME + 99 }, 'expiry-order'],
  ];

  test('each way to be ill-formed has its own message', async () => {
    const reports = await Promise.all(FAULTS.map(([changes]) => ours(signedWith(changes))));
    expect(reports.map(({ result, problems }) => [result, problems[0]?.code])).toEqual(
      FAULTS.map(([, code]) => ['permerror', code]),
    );
    expect(new Set(reports.map(({ message }) => message)).size).toBe(FAULTS.length);
  });

  test.each([
    ['h=sha1', {}, 'key-hash'],
    ['s=web', {}, 'key-service'],
    ['t=s', { i: '@sub.author.example' }, 'key-strict'],
    ['h=sha1 : sha256; s=web:email; t=y:s', { i: 'a@author.example' }, undefined],
  ])('the key tags %s count', async (tags, changes, code) => {
    expect((await ours(signedWith(changes, `${recordOf('rsa')}; ${tags}`))).problems[0]?.code).toBe(code);
  });

  test('quoted-printable i= and z= are decoded, and unknown tags kept', async () => {
    const { result, tags } = await ours(
      signedWith({ i: 'a=3Bb=40\r\n author.example', z: 'Subject:a=20b|To:c=7Cd', q: 'x:dns/txt', later: 'x' }),
    );
    expect(result).toBe('pass');
    expect(
      tags.filter(({ name }) => ['i', 'z', 'later'].includes(name)).map(({ decoded, value }) => decoded ?? value),
    ).toEqual(['a;b@author.example', 'Subject:a b | To:c|d', 'x']);
  });

  test('U-labels are looked up as A-labels', async () => {
    const signed = signedWith(
      { d: 'bücher.example', s: 'schlüssel', i: 'ü@bücher.example' },
      undefined,
      'xn--schlssel-95a._domainkey.xn--bcher-kva.example',
    );
    expect((await ours(signed)).result).toBe('pass');
  });

  test('oversigning stops a field from being added', async () => {
    const added = (h) => ours(rewritten(signedWith({ h }), (text) => `From: evil@x.example\r\n${text}`));
    expect([(await added('from')).result, (await added('from:from')).result]).toEqual(['pass', 'fail']);
  });

  test('headers alone are incomplete, and the message has no DKIM2 result', async () => {
    const report = await check(rewritten(signedWith({}), (text) => text.replace('hi\r\n', '')));
    expect([report.result, report.dkim1[0].result, report.dkim1[0].header]).toEqual(['none', 'incomplete', 'pass']);
  });
});

describe('against rebuilt revisions', () => {
  async function through(hops) {
    const original = await signedByMailauth({ canonicalization: 'simple/simple' });
    const { message, records } = await chain(hops, original.message);
    return ours({ message, records: { ...records, ...original.records } });
  }

  test('a signature that a list broke is valid at m=1', async () => {
    const { result, validAt } = await through([
      author(),
      list({ edit: editField('subject', () => ' other') }),
      hop('reader.example', 'x.example', { edit: appendLines('x') }),
    ]);
    expect([result, validAt]).toEqual([
      'fail',
      { m: 1, sentence: 'Broken now, but valid at m=1, before list.example changed the Subject.' },
    ]);
  });

  test('one that was broken before any recipe is not', async () => {
    expect((await through([author({ edit: appendLines('x') }), list()])).validAt).toBeNull();
  });
});
