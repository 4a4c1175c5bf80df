/** A public key that was read and found sound. */
export interface PublicKey {
  /** For people: "RSA, 2048 bits, SubjectPublicKeyInfo". */
  description: string;
  rsa?: {
    bits: number;
    exponent: bigint;
    /** The padded block inside a signature, or null when the value does not fit this key. */
    open(signature: Uint8Array): Uint8Array | null;
    /** The SHA-256 digest inside a signature, or null when this key did not make it. */
    recoverDigest(signature: Uint8Array): Uint8Array | null;
  };
  /** Checks a signature over the operand that the algorithm's `prepare` made. */
  verify(signature: Uint8Array, operand: Uint8Array): Promise<boolean>;
  /** Names the encoding of a signature, where the draft does not settle it. */
  signatureShape?(signature: Uint8Array): string;
}

export interface KeyPair {
  /** The octets of `p=`. */
  publicKey: Uint8Array;
  sign(operand: Uint8Array): Uint8Array;
}

/** One kind of key. */
export interface Scheme {
  /** Throws an error that says what is wrong with the octets of `p=`. */
  readPublicKey(bytes: Uint8Array): PublicKey;
  /** RSA: PKCS#1 DER. The others: a seed of `secretLength` octets. */
  readSecretKey(secret: Uint8Array): KeyPair;
  secretLength?: number;
}

export function requireLength(bytes: Uint8Array, length: number, what: string): void {
  if (bytes.length !== length) throw new Error(`${what} has ${length} octets, and this one has ${bytes.length}`);
}
