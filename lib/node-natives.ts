import { constants, createHash, createPublicKey, publicDecrypt, verify } from 'node:crypto';
import { setNativeHashes } from './protocol/crypto/hash.ts';
import { lendKeys } from './protocol/crypto/native.ts';

/** Lets the core use Node's own cryptography, which is synchronous, streams, and needs no copy of a body. */
export function installNodeCrypto(): void {
  setNativeHashes(createHash);
  lendKeys({
    ed25519(publicKey) {
      const x = Buffer.from(publicKey).toString('base64url');
      const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
      return (signature, message) => verify(null, message, key, signature);
    },
    rsa(publicKey) {
      const key = createPublicKey({ key: Buffer.from(publicKey), format: 'der', type: 'pkcs1' });
      return (value) => new Uint8Array(publicDecrypt({ key, padding: constants.RSA_NO_PADDING }, value));
    },
  });
}
