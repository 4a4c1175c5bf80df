// The little of DER (X.690) that keys need.
import { bitLen, bytesToNumberBE, numberToBytesBE, numberToVarBytesBE } from '@noble/curves/utils.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { joinBytes, sameBytes } from '../../base/octets.ts';

const INTEGER = 0x02;
const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const SEQUENCE = 0x30;

export interface Element {
  tag: number;
  content: Uint8Array;
}

/** Lengths from here on are written as a count of octets, and then those octets. */
const LONG_FORM = 0x80;

function writeLength(length: number): Uint8Array {
  if (length < LONG_FORM) return Uint8Array.of(length);
  const octets = numberToVarBytesBE(length);
  return Uint8Array.of(LONG_FORM + octets.length, ...octets);
}

const writeElement = ({ tag, content }: Element): Uint8Array =>
  joinBytes([Uint8Array.of(tag), writeLength(content.length), content]);

/** The element that `bytes` starts with, and the octets after it. */
function readElement(bytes: Uint8Array): [Element, Uint8Array] {
  const [tag = 0, first = 0] = bytes;
  const start = first < LONG_FORM ? 2 : 2 + first - LONG_FORM;
  const length = first < LONG_FORM ? first : Number(bytesToNumberBE(bytes.subarray(2, start)));
  if (start + length > bytes.length) throw new Error('a DER element is cut short');
  if (!sameBytes(bytes.subarray(1, start), writeLength(length)))
    throw new Error('a DER length is not in its shortest form');
  return [{ tag, content: bytes.subarray(start, start + length) }, bytes.subarray(start + length)];
}

/** The members of a SEQUENCE that fills `bytes`. Throws on anything else. */
export function readSequence(bytes: Uint8Array): Element[] {
  const [outer, after] = readElement(bytes);
  if (outer.tag !== SEQUENCE) throw new Error('it is not a DER sequence');
  if (after.length) throw new Error('octets follow the DER structure');
  const members: Element[] = [];
  for (let rest = outer.content; rest.length; ) {
    const [member, next] = readElement(rest);
    members.push(member);
    rest = next;
  }
  return members;
}

export function integerElement(value: bigint): Element {
  // One more bit than the number needs, since the top bit is the sign.
  return { tag: INTEGER, content: numberToBytesBE(value, Math.floor(bitLen(value) / 8) + 1) };
}

export function readInteger(element: Element | undefined): bigint {
  if (element?.tag !== INTEGER) throw new Error('a DER integer is missing');
  const value = bytesToNumberBE(element.content);
  if (!sameBytes(element.content, integerElement(value).content))
    throw new Error('a DER integer is negative or padded');
  return value;
}

export const writeSequence = (members: readonly Element[]): Uint8Array =>
  writeElement({ tag: SEQUENCE, content: joinBytes(members.map(writeElement)) });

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
