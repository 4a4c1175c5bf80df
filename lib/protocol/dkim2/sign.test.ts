import { describe, expect, test } from 'vitest';
import { bytesToOctets } from '../../base/octets.ts';
import { appendLines, editBody } from '../../lab/edit.ts';
import { author, chain, check, hop, keyFor, list, twoHops } from '../../testing/chains.ts';

const ownFields = ({ message }) =>
  bytesToOctets(message)
    .split('\r\n\r\n')[0]
    .split(/\r\n(?![ \t])/)
    .filter((field) => /^(DKIM2-Signature|Message-Instance):/.test(field));
const tagOf = (field, name) => new RegExp(`\\s${name}=([^;]*)`).exec(field)?.[1];
const longestLine = (signed) =>
  Math.max(...ownFields(signed).flatMap((field) => field.split('\r\n').map(({ length }) => length)));
const sentTo = (...rcptTo) => ({ route: { mailFrom: 'a@list.example', rcptTo } });

describe('folding', () => {
  // Each length moves every value to other columns.
  test.each([1, 2, 3, 4, 9, 17, 30, 45, 52])(
    'a selector of %i characters: only inside base64 or between tags',
    async (size) => {
      const algorithms = ['ed25519-sha256', 'rsa-sha256', 'mldsa44'];
      const [a, b, c] = await Promise.all(
        algorithms.map(async (name, index) => ({ ...(await keyFor('', name)), selector: 'abc'[index].repeat(size) })),
      );
      const rcptTo = [...'abcdefg'].map((name, index) => `${name.repeat(size + index)}@reader.example`);
      const signed = await twoHops({
        ...sentTo(...rcptTo),
        keys: [[a, b], [c]],
        hashes: [['sha512', 'sha256']],
        nonce: 'n'.repeat(64),
        edit: editBody(() => 'new\r\n'),
      });
      for (const field of ownFields(signed)) {
        const insideTags = field.replaceAll(';\r\n\t', ';');
        expect(insideTags.replace(/(?<=[A-Za-z0-9+/]{4})\r\n\t(?=[A-Za-z0-9+/]{2})/g, '')).not.toMatch(/[\r\n\t]/);
      }
      expect(longestLine(signed)).toBeLessThanOrEqual(78);
      expect(await check(signed)).toMatchObject({ result: 'pass', notices: [] });
    },
  );

  test('long names go on lines of their own', async () => {
    const domain = `${'d'.repeat(62)}.list.example`;
    const keys = [[{ ...(await keyFor(domain)), selector: `${'s'.repeat(63)}.selectors` }]];
    const flags = [...'abcdefgh'].map((letter) => letter.repeat(20));
    const signed = await chain([author(), hop(domain, 'reader.example', { keys, flags })]);
    expect(longestLine(signed)).toBeLessThanOrEqual(78);
    expect(await check(signed)).toMatchObject({ result: 'pass', notices: [] });
  });
});

describe('the exploded flag', () => {
  const flagsOf = async (signed) => ownFields(await signed).flatMap((field) => tagOf(field, 'f') ?? []);
  const two = sentTo('a@reader.example', 'b@reader.example');

  test('is set once by a later hop with several recipients', async () => {
    expect(await flagsOf(twoHops(two))).toEqual(['exploded']);
    expect(await flagsOf(twoHops({ ...two, flags: ['feedback'] }))).toEqual(['feedback,exploded']);
    expect(await flagsOf(twoHops({ ...two, flags: ['exploded'] }))).toEqual(['exploded']);
  });

  test('is not set by the first hop, or for one mailbox named twice', async () => {
    const route = { mailFrom: 'a@author.example', rcptTo: ['a@list.example', 'b@list.example'] };
    expect(await flagsOf(chain([author({ route }), list({ edit: appendLines('x') })]))).toEqual([]);
    expect(await flagsOf(twoHops(sentTo('a@reader.example', '<a@READER.example>')))).toEqual([]);
  });
});

test('paths are recorded with A-labels, and one that SMTP would refuse is not signed', async () => {
  const [field] = ownFields(await twoHops(sentTo('bö@Bücher.example')));
  expect(Buffer.from(tagOf(field, 'rt'), 'base64').toString()).toBe('<bö@xn--bcher-kva.example>');
  await expect(twoHops(sentTo('bo@a..example'))).rejects.toThrow('“bo@a..example” is not an SMTP path');
  await expect(twoHops(sentTo('<>'))).rejects.toThrow('only a sender may be empty');
});
