import { expect, test } from 'vitest';
import { author, chain, check, rewritten, twoHops } from '../testing/chains.ts';
import { shownHashState } from './shown-hash-state.ts';

test('an instance that nobody signed does not show as a pass, although its hashes match', async () => {
  const signed = rewritten(await twoHops(), (text) => text.slice(text.indexOf('Message-Instance: m=2')));
  const { instances } = await check(signed, { draft: 'ietf-00' });
  expect(
    instances.map((instance) => [instance.body, shownHashState(instance, instance.body), instance.checks]),
  ).toEqual([
    ['pass', 'pass', []],
    ['pass', 'unchecked', [expect.objectContaining({ label: 'Signed', state: 'permerror' })]],
  ]);
});

test('an ill-formed top field is not provisionally verified; a bad recipe or lower field does not count', async () => {
  const provisional = async (signed, domain, next) =>
    (await check(await signed, { mailFrom: `bounce@${domain}`, rcptTo: [`to@${next}`] })).provisional;
  const alone = (changes) => provisional(chain([author(changes)]), 'author.example', 'list.example');
  const viaList = (...changes) => provisional(twoHops(...changes), 'list.example', 'reader.example');
  const repeatTag = (text) => `${text} x=1; x=2;`;
  expect(await alone({})).toBe(true);
  expect(await alone({ quirks: { signatureText: repeatTag } })).toBe(false);
  expect(await alone({ quirks: { instanceText: repeatTag } })).toBe(false);
  expect(await alone({ quirks: { signatureText: (text) => text.replace(/t=\d+;/, '') } })).toBe(false);
  expect(await viaList({ quirks: { recipe: () => ({}) } })).toBe(true);
  expect(await viaList({}, { quirks: { signatureText: repeatTag } })).toBe(true);
});
