import { expect, test } from 'vitest';
import { environmentOf, fillCommand } from './placeholders.ts';

const values = {
  message: ['/a b/$&{now}.eml'],
  now: ['5'],
  'mail-from': ['<>'],
  'rcpt-to': ['<a@x>', '<b@x>'],
  'trust-null': [],
  dns: ['127.0.0.1:53'],
};

test.each([
  ['v {message} -t{now}', ['v', '/a b/$&{now}.eml', '-t5']],
  ['v {mail-from} {mailFrom} {mail_from} {rcpt-to}', ['v', '<>', '<>', '<>', '<a@x>', '<b@x>']],
  ['v --to {rcpt-to} -x', ['v', '--to', '<a@x>', '--to', '<b@x>', '-x']],
  ['v -x --to={rcptTo}', ['v', '-x', '--to=<a@x>', '--to=<b@x>']],
  ['v --trust {trust-null} -x --trust={trust-null}', ['v', '-x']],
  ['v -- {rcpt-to}', ['v', '--', '<a@x>', '<b@x>']],
  [`v {print} {constructor} $\{now}`, ['v', '{print}', '{constructor}', `$\{now}`]],
])('%s', (command, expected) => {
  expect(fillCommand(command.split(' '), values)).toEqual(expected);
});

test('a script is never repeated or dropped', () => {
  expect(fillCommand(['sh', '-c', 'v "{rcpt-to}" "{trust-null}"'], values)).toEqual(['sh', '-c', 'v "<a@x>,<b@x>" ""']);
});

test('every value is in the environment too', () => {
  expect(environmentOf(values)).toMatchObject({
    DKIM2_NOW: '5',
    DKIM2_MAIL_FROM: '<>',
    DKIM2_RCPT_TO: '<a@x>,<b@x>',
    DKIM2_TRUST_NULL: '',
    DKIM2_DNS_SERVERS: '127.0.0.1:53',
  });
});
