import { expect, test } from 'vitest';
import { readAddressList } from './address-list.ts';

const read = (value) => {
  const list = readAddressList(value);
  return list && [list.addresses.map(({ local, host }) => `${local}@${host}`).join(' '), list.unquotedName];
};

test.each([
  'jo@a.example',
  '<jo@a.example>',
  'Jo Q. Public <jo@a.example>',
  '"Doe, Jo <x@b.example>: \\"hi\\"" <jo@a.example>',
  '(x@b.example (nested \\) <y@b.example>)) jo (c) @ (d) a . example (e)',
  'Jo\r\n\t<jo@a.example>',
  '=?utf-8?q?x=40b.example?= <jo@a.example>',
  'J\xc3\xb6 <jo@a.example>',
  '<@r.example,,@[192.0.2.1]:jo@a.example>',
  'Team: jo@a.example;',
  'Nobody:;, Jo <jo@a.example>',
  ', jo@a.example ,,',
])('%j is one address', (value) => expect(read(value)).toEqual(['jo@a.example', false]));

test.each([
  ['a@a.example, B <b@b.example>', 'a@a.example b@b.example'],
  ['Team: a@a.example, b@b.example;, c@c.example', 'a@a.example b@b.example c@c.example'],
  ['"a@b".c@[192.0.2.1]', '"a@b".c@[192.0.2.1]'],
  ['Nobody:;', ''],
  ['', ''],
])('%j holds %j', (value, addresses) => expect(read(value)).toEqual([addresses, false]));

test.each([
  'Doe, Jo <jo@a.example>',
  '[Shop] Jo <jo@a.example>',
  '.NET Team <jo@a.example>',
  'Jo@A.example <jo@a.example>',
])('%j is read, although its name needs quotes', (value) => expect(read(value)).toEqual(['jo@a.example', true]));

test.each([
  '<x@b.example> <jo@a.example>',
  '<@x@b.example> <:jo@a.example>',
  '<@x@b.example:jo@a.example>',
  '<:jo@a.example>',
  '<<jo@a.example>>',
  'x@b.example <jo@a.example>',
  'x@b.example jo@a.example',
  '[x@b.example] <jo@a.example>',
  '[<x>] <jo@a.example>',
  '<jo@a.example> x@b.example',
  'Bank: jo@a.example',
  'Bank: <jo@a.example>',
  ': jo@a.example;',
  'A: B: jo@a.example;;',
  'A: jo@a.example; B',
  'jo@a.example;',
  'x@b.example@a.example',
  'j..o@a.example',
  '.jo@a.example',
  'jo@a.example.',
  'jo@"a.example"',
  'jo@[a].example',
  '[jo]@a.example',
  'Jo <jo@a.example',
  'Jo jo@a.example>',
  '"Jo <jo@a.example>',
  '(Jo <jo@a.example>',
  'Jo) <jo@a.example>',
  'J\\o <jo@a.example>',
  'J\x01o <jo@a.example>',
  '"x\0" <jo@a.example>',
  '"x\nFrom: x@b.example" <jo@a.example>',
  'Jo <>',
  'Jo',
  `${'a'.repeat(16_384)}@a.example`,
])('ill-formed value %# is refused', (value) => expect(read(value)).toBeNull());
