import { createHash, createPublicKey, verify } from 'node:crypto';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { analyze } from '../../analyze.ts';
import { MISTAKE_CODES } from '../../causes/catalogue/catalogue.ts';
import { givenKeys, notInLink, pinnedKeys } from '../../protocol/keys/source.ts';
import { openCase } from '../../share/open.ts';
import { writeTestPack } from './test-pack.ts';

const zip = await writeTestPack();
const files = unzipSync(zip);
const read = (path) => Buffer.from(files[`dkim2-test-pack/${path}`]);
const { cases } = JSON.parse(read('manifest.json'));
const sha256 = (bytes) => createHash('sha256').update(bytes).digest();

test.each(cases)('$folder gets its stated result', async ({ folder, now, mailFrom, rcptTo, trustNull, ...stated }) => {
  const keys = givenKeys(JSON.parse(read(`${folder}/keys.json`)));
  const options = { now, mailFrom: mailFrom ?? undefined, rcptTo, trustNull };
  const report = await analyze(read(`${folder}/message.eml`), options, keys);
  expect([report.result, report.message]).toEqual([stated.result, stated.string]);
  expect(/pass$/.test(stated.result)).toBe(folder.startsWith('valid/'));
  if (stated.mistake) expect(report.diagnoses.map(({ code }) => code)).toContain(stated.mistake);

  const opened = openCase(read(`${folder}/case.dkim2.json`));
  expect((await analyze(opened.input, opened.options, pinnedKeys(opened.keys, notInLink))).message).toBe(stated.string);
});

// Nothing of the core is used below: the fields are read with patterns, and checked by Node.
test.each(cases.filter(({ result }) => result === 'pass'))('$folder has the octets that were signed', ({ folder }) => {
  const header = read(`${folder}/message.eml`)
    .toString('latin1')
    .replace(/\r\n[ \t]|[ \t]/g, '');
  const keys = JSON.parse(read(`${folder}/keys.json`));
  const instances = [...header.matchAll(/^Message-Instance:m=(\d+);h=(\w+):([^:]+):([^,;]+)/gm)];
  expect(instances).not.toEqual([]);
  for (const [, m, hash, ...claimed] of instances) {
    const digestOf = (part) =>
      createHash(hash)
        .update(read(`${folder}/hashed/m${m}.${part}.bin`))
        .digest('base64');
    expect(['header', 'body'].map(digestOf)).toEqual(claimed);
  }
  const signatures = header.matchAll(/^DKIM2-Signature:i=(\d+);.*?;d=([^;]+).*?[=,|](rsa|ed25519):[\w-]+:([^,|;]+);/gm);
  const found = [...signatures];
  const hops = header.match(/^DKIM2-Signature:/gm).length;
  expect(found).toHaveLength(/mldsa44|nistp384/.test(folder) ? 0 : hops);
  for (const [, i, domain, type, value] of found) {
    const input = read(`${folder}/hashed/i${i}.signature.bin`);
    const published = Buffer.from(keys[`${type}._domainkey.${domain}`][0].split('p=')[1], 'base64');
    const jwk = { kty: 'OKP', crv: 'Ed25519', x: published.toString('base64url') };
    const [hash, data, key] =
      type === 'rsa'
        ? ['sha256', input, { key: published, format: 'der', type: 'spki' }]
        : [null, sha256(input), { key: jwk, format: 'jwk' }];
    expect(verify(hash, data, createPublicKey(key), Buffer.from(value, 'base64'))).toBe(true);
  }
});

test('the header octets are those that the draft gives for the sample', () => {
  expect(read('valid/ed25519/hashed/m1.header.bin').toString().split('\r\n')).toEqual([
    'comments:first draft',
    'comments:second draft',
    'content-transfer-encoding:8bit',
    'content-type:text/plain; charset=utf-8',
    'date:Fri, 18 Dec 2026 09:00:00 +0000',
    'from:Ann <ann@author.example>',
    'message-id:<saturday@author.example>',
    'organization:Author Ltd',
    'organization-unit:Mail',
    'subject:Saturday at the café',
    'to:team@list.example,cy@reader.example',
    '',
  ]);
  expect(read('broken/header-unsorted/hashed/m2.header.bin')).toEqual(read('valid/mailing-list/hashed/m2.header.bin'));
});

test('has every mistake, no folder twice, and the same octets each time', async () => {
  expect(cases.flatMap(({ mistake }) => mistake ?? [])).toEqual(MISTAKE_CODES);
  expect(new Set(cases.map(({ folder }) => folder)).size).toBe(cases.length);
  expect(sha256(await writeTestPack())).toEqual(sha256(zip));
});
