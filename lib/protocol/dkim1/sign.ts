import { bytesToBase64 } from '../../base/base64.ts';
import { CRLF, joinBytes, octetsToBytes } from '../../base/octets.ts';
import { linesToBody } from '../../mail/body.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import { parseField, parseMessage } from '../../mail/message.ts';
import { prepare } from '../crypto/algorithms.ts';
import { digest } from '../crypto/hash.ts';
import type { SigningKey } from '../keys/signing-key.ts';
import { dkim1HeaderInput } from './canonical.ts';
import { readDkim1 } from './read.ts';

/** Adds a plain relaxed/relaxed DKIM1 signature, for examples and lessons. */
export async function signDkim1(bytes: Uint8Array, domain: string, key: SigningKey): Promise<Uint8Array> {
  const { fields, body } = parseMessage(bytes);
  const bodyHash = bytesToBase64(await digest('sha256', canonicalBody(linesToBody(body), 'relaxed')));
  const unsigned = [
    `DKIM-Signature: v=1; a=${key.algorithm}; c=relaxed/relaxed;`,
    `d=${domain};`,
    `s=${key.selector};`,
    'h=from:to:subject:date:message-id;',
    `bh=${bodyHash};`,
    'b=',
  ].join(`${CRLF}\t`);
  const value = key.sign(await prepare(key.algorithm, dkim1HeaderInput(readDkim1(parseField(unsigned)), fields)));
  return joinBytes([
    octetsToBytes(unsigned + bytesToBase64(value).replace(/.{64}(?!$)/g, `$&${CRLF}\t`) + CRLF),
    bytes,
  ]);
}
