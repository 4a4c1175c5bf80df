// DER written out by hand, for keys that no library would make.

export function tlv(tag: number, ...contents: Uint8Array[]): Buffer {
  const content = Buffer.concat(contents);
  const { length } = content;
  const octets = length < 256 ? [length] : [length >> 8, length & 255];
  const header = length < 128 ? octets : [0x80 + octets.length, ...octets];
  return Buffer.concat([Buffer.of(tag, ...header), content]);
}

export function integer(value: bigint): Buffer {
  const digits = value.toString(16);
  const hex = digits.padStart(digits.length + (digits.length % 2), '0');
  return tlv(0x02, Buffer.from(/^[89a-f]/.test(hex) ? `00${hex}` : hex, 'hex'));
}

/** An odd number of exactly so many bits. It will do as the modulus of a key that nothing is signed with. */
export const oddNumber = (bits: number): bigint => (1n << BigInt(bits - 1)) + 1n;

export const pkcs1PublicKey = (modulus: bigint, exponent = 65537n): Buffer =>
  tlv(0x30, integer(modulus), integer(exponent));
