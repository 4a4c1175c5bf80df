import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../analyze.ts';
import { installNodeNatives } from '../../node-natives.ts';
import { givenKeys } from '../../protocol/keys/source.ts';
import { anyFaultyChain, REPLACED_KEY } from '../../testing/faulty-chains.ts';
import { NOW, octets } from '../../testing/hand-signer.ts';
import { seeded } from '../../testing/seeds.ts';

installNodeNatives();

test.each([
  ['without', false],
  ['with', true],
])('%s the sender’s copy, the true party is always a suspect, and the first in 95 of 100', async (_, hasCopy) => {
  const chains = fc.sample(anyFaultyChain, seeded(200));
  const [absent, notFirst] = [[], []];
  for (const { fault, truth, message, sent, records } of chains) {
    // A replaced key is suspected only after the whole search of signing inputs.
    const options = {
      now: NOW,
      strict: true,
      effort: fault === REPLACED_KEY ? 1 : 0.2,
      sent: hasCopy ? octets(sent) : undefined,
    };
    const { blame } = await analyze(octets(message), options, givenKeys(records));
    const isTruth = ({ party, i }) => party === truth.party && i === truth.i;
    const told = `${fault} at ${truth.party} ${truth.i}: ${blame.map(({ suspects }) => suspects.map(({ party, i }) => party + i)).join(' | ')}`;
    if (!blame.length || !blame.every(({ suspects }) => suspects.some(isTruth))) absent.push(told);
    else if (!blame.every(({ suspects }) => isTruth(suspects[0]))) notFirst.push(told);
  }
  expect(absent).toEqual([]);
  expect(notFirst.length, notFirst.join('\n')).toBeLessThanOrEqual(0.05 * chains.length);
});
