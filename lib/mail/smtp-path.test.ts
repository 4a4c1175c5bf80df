import { expect, test } from 'vitest';
import { parsePath } from './address.ts';
import { smtpPathFault } from './smtp-path.ts';

test.each([
  '<a@b.example>',
  "<a.b+c=d/e'f@B-1.example>",
  '<"a b@\\"c"@b.example>',
  '<@r.example,@s.example:a@b.example>',
  '<a@[192.0.2.255]>',
  '<a@[IPv6:2001:db8::1]>',
  '<a@[x-1:any]>',
  '<\xc3\xb6@b\xc3\xbccher.example>',
  '<a@localhost>',
])('%j is a path', (text) => {
  expect([smtpPathFault(parsePath(text), 'sender'), smtpPathFault(parsePath(text), 'recipient')]).toEqual([null, null]);
});

test.each([
  ...['li$t.example', 'a..example', 'a.example.', '-a.example', 'a-.example', 'a_b.example', 'a.example;'].map(
    (domain) => [`<a@${domain}>`, 'not a domain name'],
  ),
  ...['a..b', '.a', 'a.', 'a(b)', 'a;b', 'a:b', 'a\\b', 'a\x7f', '"\x7f"'].map((local) => [
    `<${local}@b.example>`,
    'needs quotes',
  ]),
  ...['[]', '[b.example]', '[192.0.2.256]', '[192.0.2]', '[IPv6:1::2::3]', '[IPv6:x]'].map((literal) => [
    `<a@${literal}>`,
    'no IP address',
  ]),
  ['<\xf6@b.example>', 'not UTF-8'],
  ['<@x@y.example:a@b.example>', 'source route'],
  ['<@r.example,s.example:a@b.example>', 'source route'],
])('%j is not', (text, why) => expect(smtpPathFault(parsePath(text), 'recipient')).toContain(why));

test('only a sender may be empty, and only a recipient may be a bare postmaster', () => {
  const roles = (text) => ['sender', 'recipient'].filter((role) => !smtpPathFault(parsePath(text), role));
  expect([roles('<>'), roles('<Postmaster>')]).toEqual([['sender'], ['recipient']]);
});
