import { expect, test } from 'vitest';
import { textToBytes } from '../../base/octets.ts';
import { parseMessage } from '../../mail/message.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import { STANDARD_SIGNING_FORM, signingInput } from './signing-input.ts';
import { chainOf } from './verify.ts';

test('a signature signs the instances it covers, the signatures before it, and itself without its values', () => {
  const header = [
    'DKIM2-Signature: i=3; m=3; s=a:x:CCCC',
    'Message-Instance: m=3',
    'Dkim2-Signature : i=2; m=2; n=s=a:x:KEPT; s = a : x : BB\r\n BB , b:y:BBBB | c:z:BBBB ;',
    'Message-Instance: m=2;\r\n\tq = a b',
    'DKIM2-Signature: i=1; m=1; s=a:x:AAAA',
    'MESSAGE-INSTANCE: m=1',
  ];
  const chain = chainOf(parseMessage(textToBytes(header.join('\r\n'))), CURRENT_DRAFT);
  expect(signingInput(chain.signatures[1], chain, STANDARD_SIGNING_FORM).split('\r\n')).toEqual([
    'message-instance:m=1',
    'message-instance:m=2;q=ab',
    'dkim2-signature:i=1;m=1;s=a:x:AAAA',
    'dkim2-signature:i=2;m=2;n=s=a:x:KEPT;s=a:x:,b:y:|c:z:;',
    '',
  ]);
});

const [M1, M2] = ['message-instance:m=1', 'message-instance:m=2;'];
const [I1, I2] = ['dkim2-signature:i=1;m=1', 'dkim2-signature:i=2;m=1;'];
const OWN = 'dkim2-signature:i=3;m=2;s=a:x:,b:y:';
const lines = (...all) => all.map((line) => `${line}\r\n`).join('');

function inputOf(changes, number = 3, end = ';') {
  const header = [`DKIM2-Signature: i=3;  m=2; s=a:x:AAAA,b:y:BBBB${end}`, M2, I2, I1, M1];
  const chain = chainOf(parseMessage(textToBytes(header.join('\r\n'))), CURRENT_DRAFT);
  return signingInput(chain.signatures[number - 1], chain, { ...STANDARD_SIGNING_FORM, ...changes });
}

test.each([
  [{}, lines(M1, M2, I1, I2, `${OWN};`)],
  [{ whitespace: 'collapsed' }, lines(M1, M2, I1, I2, 'dkim2-signature:i=3; m=2; s=a:x:,b:y:;')],
  [{ order: 'interleaved' }, lines(M1, I1, I2, M2, `${OWN};`)],
  [{ order: 'newest-first' }, lines(M2, M1, I2, I1, `${OWN};`)],
  [{ blank: 'dot' }, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=a:x:.,b:y:.;')],
  [{ blank: 'empty-tag' }, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=;')],
  [{ blank: 'json' }, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=;')],
  [{ semicolons: 'own-toggled' }, lines(M1, M2, I1, I2, OWN)],
  [{ semicolons: 'all-dropped' }, lines(M1, 'message-instance:m=2', I1, 'dkim2-signature:i=2;m=1', OWN)],
  [{ semicolons: 'all-added' }, lines(`${M1};`, M2, `${I1};`, I2, `${OWN};`)],
  [{ ownInstance: false }, lines(M1, I1, I2, `${OWN};`)],
  [{ lineEnd: '\n' }, `${M1}\n${M2}\n${I1}\n${I2}\n${OWN};\n`],
  [{ finalLineEnd: false }, `${lines(M1, M2, I1, I2)}${OWN};`],
])('the form %j', (changes, expected) => expect(inputOf(changes)).toBe(expected));

test('a toggled semicolon is added where there is none, and a first hop without its instance signs only itself', () => {
  expect(inputOf({ semicolons: 'own-toggled' }, 3, '')).toBe(lines(M1, M2, I1, I2, `${OWN};`));
  expect(inputOf({ ownInstance: false, blank: 'empty-tag' }, 1)).toBe(lines(I1));
});

test('without its own instance, a second hop signs those that the first covered', () => {
  expect(inputOf({ ownInstance: false }, 2)).toBe(lines(M1, I1, I2));
});
