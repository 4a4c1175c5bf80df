import { constants, createHash, createPublicKey, publicDecrypt, verify } from 'node:crypto';
import { promisify } from 'node:util';
import { setNativeOctets } from './base/octets.ts';
import { setNativeHashes } from './protocol/crypto/hash.ts';
import { lendKeys } from './protocol/crypto/native.ts';

const verifyOnAnotherThread = promisify(verify);
let areCoresBusy = false;

/** For a run that already uses every core, where handing a signature check to another thread only adds work. */
export function verifyOnCallingThread(): void {
  areCoresBusy = true;
}

/** Lets the core use Node's own conversion of octets, and its cryptography, which streams and so copies no body. */
export function installNodeNatives(): void {
  setNativeOctets((bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1'));
  setNativeHashes(createHash);
  lendKeys({
    ed25519(publicKey) {
      const x = Buffer.from(publicKey).toString('base64url');
      const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
      return (signature, message) => (areCoresBusy ? verify : verifyOnAnotherThread)(null, message, key, signature);
    },
    rsa(publicKey) {
      const key = createPublicKey({ key: Buffer.from(publicKey), format: 'der', type: 'pkcs1' });
      return (value) => new Uint8Array(publicDecrypt({ key, padding: constants.RSA_NO_PADDING }, value));
    },
  });
}
