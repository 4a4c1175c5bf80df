import { expect, test } from 'vitest';
import { textToBytes } from '../../base/octets.ts';
import { parseMessage } from '../../mail/message.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import {
  DOT_FOR_VALUES,
  EMPTIED_JSON,
  EMPTY_TAG,
  INTERLEAVED,
  STANDARD_SIGNING_FORM,
  signingInput,
} from './signing-input.ts';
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

function inputOf(changes, number = 3) {
  const header = [`DKIM2-Signature: i=3;  m=2; s=a:x:AAAA,b:y:BBBB;`, M2, I2, I1, M1];
  const chain = chainOf(parseMessage(textToBytes(header.join('\r\n'))), CURRENT_DRAFT);
  return signingInput(chain.signatures[number - 1], chain, { ...STANDARD_SIGNING_FORM, ...changes });
}

test.each([
  [{}, lines(M1, M2, I1, I2, `${OWN};`)],
  [INTERLEAVED, lines(M1, I1, I2, M2, `${OWN};`)],
  [DOT_FOR_VALUES, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=a:x:.,b:y:.;')],
  [EMPTY_TAG, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=;')],
  [EMPTIED_JSON, lines(M1, M2, I1, I2, 'dkim2-signature:i=3;m=2;s=;')],
  [{ lineEnd: '\n' }, `${M1}\n${M2}\n${I1}\n${I2}\n${OWN};\n`],
  [{ finalLineEnd: false }, `${lines(M1, M2, I1, I2)}${OWN};`],
])('form %#', (changes, expected) => expect(inputOf(changes)).toBe(expected));

test('a signature without s= is signed whole', () => {
  expect(inputOf(EMPTY_TAG, 1)).toBe(lines(M1, I1));
});
