// Public-key operations that a host may lend, where it has quicker ones than WebCrypto or script.

export interface NativeKeys {
  /** Imports the 32 octets of a key, and returns the check of a signature under it. */
  ed25519(publicKey: Uint8Array): (signature: Uint8Array, message: Uint8Array) => boolean | Promise<boolean>;
  /** Imports a PKCS#1 public key, and returns the function that raises a value below its modulus to its exponent. */
  rsa(publicKey: Uint8Array): (value: Uint8Array) => Uint8Array;
}

let lent: NativeKeys | undefined;

export function lendKeys(keys: NativeKeys | undefined): void {
  lent = keys;
}

export const nativeKeys = (): NativeKeys | undefined => lent;
