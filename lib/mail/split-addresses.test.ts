import { expect, test } from 'vitest';
import { splitAddresses } from './split-addresses.ts';

test.each([
  [' , ', []],
  [
    'a@x.example, <b@x.example>;c@x.example\nd@x.example',
    ['a@x.example', '<b@x.example>', 'c@x.example', 'd@x.example'],
  ],
  ['"Doe, Jo; \\" x"@x.example b@x.example', ['"Doe, Jo; \\" x"@x.example', 'b@x.example']],
])('splits %j', (text, addresses) => {
  expect(splitAddresses(text)).toEqual(addresses);
});
