import { DER } from '@noble/curves/abstract/der.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';

const INTEGER = 0x02;
const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const SEQUENCE = 0x30;

export interface Element {
  tag: number;
  content: Uint8Array;
}

/** The members of a SEQUENCE that fills `bytes`. Throws on anything else. */
export function readSequence(bytes: Uint8Array): Element[] {
  const outer = DER._tlv.decode(SEQUENCE, bytes);
  if (outer.l.length) throw new Error('octets follow the DER structure');
  const members: Element[] = [];
  for (let rest = outer.v; rest.length; ) {
    const tag = rest[0] ?? 0;
    const { v, l } = DER._tlv.decode(tag, rest);
    members.push({ tag, content: v });
    rest = l;
  }
  return members;
}

export function readInteger(element: Element | undefined): bigint {
  if (element?.tag !== INTEGER) throw new Error('a DER integer is missing');
  return DER._int.decode(element.content);
}

export const integerElement = (value: bigint): Element => ({
  tag: INTEGER,
  content: hexToBytes(DER._int.encode(value)),
});

export const writeSequence = (members: readonly Element[]): Uint8Array =>
  hexToBytes(
    DER._tlv.encode(SEQUENCE, members.map(({ tag, content }) => DER._tlv.encode(tag, bytesToHex(content))).join('')),
  );

/** The content of each AlgorithmIdentifier, in hex. */
export const ALGORITHM_IDS = {
  rsa: '06092a864886f70d0101010500',
  ed25519: '06032b6570',
  nistp384: '06072a8648ce3d020106052b81040022',
} as const;

type WrappedType = keyof typeof ALGORITHM_IDS;

/** The key type that an AlgorithmIdentifier names. */
function identifiedType(identifier: Element | undefined): WrappedType | undefined {
  const hex = identifier?.tag === SEQUENCE ? bytesToHex(identifier.content) : '';
  return (Object.keys(ALGORITHM_IDS) as WrappedType[]).find((type) => ALGORITHM_IDS[type] === hex);
}

const identifierOf = (type: WrappedType): Element => ({
  tag: SEQUENCE,
  content: hexToBytes(ALGORITHM_IDS[type]),
});

/** Opens a SubjectPublicKeyInfo; null when the bytes are not one of a known type. */
export function unwrapSpki(bytes: Uint8Array): { type: WrappedType; key: Uint8Array } | null {
  try {
    const [identifier, bits, extra] = readSequence(bytes);
    const type = identifiedType(identifier);
    if (!type || extra || bits?.tag !== BIT_STRING || bits.content[0] !== 0) return null;
    return { type, key: bits.content.subarray(1) };
  } catch {
    return null;
  }
}

export const wrapSpki = (type: WrappedType, key: Uint8Array): Uint8Array =>
  writeSequence([identifierOf(type), { tag: BIT_STRING, content: Uint8Array.of(0, ...key) }]);
