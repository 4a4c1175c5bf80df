import { expect, test } from 'vitest';
import { textToBytes } from '../base/octets.ts';
import { parseMessage } from '../mail/message.ts';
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
