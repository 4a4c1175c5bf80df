import { expect, test } from 'vitest';
import { textToBytes } from '../base/octets.ts';
import { newHop } from './plan.ts';
import { routeHops } from './route.ts';
import { SAMPLE_MESSAGE } from './sample.ts';
import { readSourceMessage } from './source-message.ts';

const addressedTo = (to) => textToBytes(`From: al@own.example\r\nTo: ${to}\r\nSubject: Hi\r\n\r\nHello\r\n`);
const author = newHop(1, 'forward');
const list = newHop(2, 'list');

async function route(message, hops) {
  const { sourceInfo } = await readSourceMessage(message);
  return routeHops(hops, sourceInfo).map(({ domain, rcptTo }) => [domain, ...rcptTo]);
}

test('the author sends to the addresses in To, and the next hop signs for the first of them', async () => {
  const message = addressedTo('Di <di@far.example>, Friends: ed@near.example;');
  const first = ['own.example', 'di@far.example', 'ed@near.example'];
  expect(await route(message, [author])).toEqual([first]);
  const [toList, [signer]] = await route(message, [author, list]);
  expect([toList, signer]).toEqual([first, 'far.example']);
});

test('a recipient or a next domain that the user gave wins over To', async () => {
  const message = addressedTo('di@far.example');
  expect(await route(message, [{ ...author, rcptTo: ['x@y.example'] }])).toEqual([['own.example', 'x@y.example']]);
  const [[, recipient]] = await route(message, [author, { ...list, domain: 'lists.example' }]);
  expect(recipient).toMatch(/@lists\.example$/);
});

test('a To without an address, and the sample’s, leave the choice to the hops', async () => {
  for (const message of [addressedTo('undisclosed-recipients:;'), SAMPLE_MESSAGE]) {
    const [[, recipient]] = await route(message, [author]);
    expect(recipient).toMatch(/@reader\.example$/);
  }
});
