import { expect, test } from 'vitest';
import { parseMessage } from '../../../mail/message.ts';
import { generateRecipe } from './generate.ts';

const IGNORED = { names: new Set(), prefixes: ['x-'] };
const message = (text) => parseMessage(Buffer.from(text.replaceAll('|', '\r\n'), 'latin1'));
const between = (before, after, options) => generateRecipe(message(before), message(after), IGNORED, options);

test.each([
  ['To: a  b|X-A: 1||one|', 'TO:a| b||one|', null],
  ['To: a||', 'To: a||', null],
  ['To: a||one|', 'To: a||one|two|', { b: [{ c: [1, 1] }] }],
  ['To: a||one|two|', 'To: a||one|', { b: [{ c: [1, 1] }, { d: ['two'] }] }],
  ['To: a||', 'To: a||one|', { b: [] }],
  ['To: a||1|2|3|4|5|', 'To: a||x|2|3|y|5|', { b: [{ d: ['1'] }, { c: [2, 3] }, { d: ['4'] }, { c: [5, 5] }] }],
  ['To: a||a|\xc3\xa9|\xff|\xfe|b|', 'To: a||', { b: [{ d: ['a', 'é'] }, { u: ['/w==', '/g=='] }, { d: ['b'] }] }],
  ['To: a| b||', 'Cc: c||', { h: { cc: [], to: [{ d: [' a b'] }] } }],
  ['To: 2|To: 1||', 'To: x|To: 1||', { h: { to: [{ c: [1, 1] }, { d: [' 2'] }] } }],
  ['no field|To: a||', 'no field||', { h: { to: [{ d: [' a'] }] } }],
])('from %j to %j', (before, after, recipe) =>
  expect(JSON.stringify(between(before, after))).toBe(JSON.stringify(recipe)),
);

test('a body may be declared lost', () => {
  expect(between('To: a||one|', 'To: a||two|', { loseBody: true })).toEqual({ b: null });
});

test('what no recipe can restore is refused', () => {
  expect(() => between('To: a||a\rb|', 'To: a||')).toThrow('bare CR or LF');
  expect(() => between('no field|To: a||', 'To: a||')).toThrow('not a field');
});
