// Private keys as PEM: reads PKCS#8, PKCS#1 and SEC 1, and writes PKCS#8.
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { bytesToBase64, decodeBase64 } from '../../base/base64.ts';
import { joinBytes } from '../../base/octets.ts';
import { quoted } from '../../base/words.ts';
import {
  ALGORITHM_IDS,
  type Element,
  integerElement,
  OCTET_STRING,
  readInteger,
  readSequence,
  SEQUENCE,
  writeSequence,
} from '../../protocol/crypto/der.ts';
import type { SigningAlgorithm } from './algorithms.ts';

/** `secret` is as `loadSigningKey` takes it. */
export interface Secret {
  algorithm: SigningAlgorithm;
  secret: Uint8Array;
}

/** What stands inside PKCS#8's OCTET STRING for one algorithm. */
interface Container {
  identifier: string;
  wrap(secret: Uint8Array): Uint8Array;
  unwrap(content: Uint8Array): Uint8Array;
}

/** Its message is for the user. Any other error while reading means damaged DER. */
class UnusableKeyError extends Error {}

const SEED = 32;
const SEED_ONLY = 0x80;
const EC_PARAMETERS = 0xa0;
const P384_CURVE = '06052b81040022';
const EC_KEY = '06072a8648ce3d0201';
const SUPPORTED = 'DKIM2 signs with RSA, Ed25519, ML-DSA-44 or P-384.';
const OTHER_CURVE = `This is an elliptic-curve key that is not on P-384. ${SUPPORTED}`;

const OTHER_TYPES: Record<string, string> = {
  '06092a864886f70d01010a': 'an RSA-PSS',
  '06072a8648ce380401': 'a DSA',
  '06032b656e': 'an X25519',
  '06032b656f': 'an X448',
  '06032b6571': 'an Ed448',
  '0609608648016503040312': 'an ML-DSA-65',
  '0609608648016503040313': 'an ML-DSA-87',
};

function octetString(element: Element | undefined): Uint8Array {
  if (element?.tag !== OCTET_STRING) throw new Error('an octet string is missing');
  return element.content;
}

function taggedSeed(tag: number, content: Uint8Array): Uint8Array {
  if (content.length !== SEED + 2 || content[0] !== tag || content[1] !== SEED) throw new Error('no seed');
  return content.subarray(2);
}

function checkedRsa(pkcs1: Uint8Array): Uint8Array {
  if (readInteger(readSequence(pkcs1)[0]) !== 0n)
    throw new UnusableKeyError('This RSA key has more than two primes, which the lab cannot sign with.');
  return pkcs1;
}

/** RFC 9881 §6 allows the seed, the expanded key, or both. */
function mlDsaSeed(content: Uint8Array): Uint8Array {
  if (content[0] === OCTET_STRING)
    throw new UnusableKeyError('This ML-DSA key was saved without its seed, which is needed.');
  return content[0] === SEQUENCE ? octetString(readSequence(content)[0]) : taggedSeed(SEED_ONLY, content);
}

function p384Scalar(sec1: Uint8Array): Uint8Array {
  const members = readSequence(sec1);
  const curve = members.find(({ tag }) => tag === EC_PARAMETERS);
  if (curve && bytesToHex(curve.content) !== P384_CURVE) throw new UnusableKeyError(OTHER_CURVE);
  return octetString(members[1]);
}

const CONTAINERS: Record<SigningAlgorithm, Container> = {
  'rsa-sha256': { identifier: ALGORITHM_IDS.rsa, wrap: (pkcs1) => pkcs1, unwrap: checkedRsa },
  'ed25519-sha256': {
    identifier: ALGORITHM_IDS.ed25519,
    wrap: (seed) => joinBytes([Uint8Array.of(OCTET_STRING, SEED), seed]),
    unwrap: (content) => taggedSeed(OCTET_STRING, content),
  },
  mldsa44: {
    identifier: '0609608648016503040311',
    wrap: (seed) => joinBytes([Uint8Array.of(SEED_ONLY, SEED), seed]),
    unwrap: mlDsaSeed,
  },
  'nistp384-sha384': {
    identifier: ALGORITHM_IDS.nistp384,
    wrap: (scalar) => writeSequence([integerElement(1n), { tag: OCTET_STRING, content: scalar }]),
    unwrap: p384Scalar,
  },
};

export function writePrivateKey({ algorithm, secret }: Secret): string {
  const { identifier, wrap } = CONTAINERS[algorithm];
  const der = writeSequence([
    integerElement(0n),
    { tag: SEQUENCE, content: hexToBytes(identifier) },
    { tag: OCTET_STRING, content: wrap(secret) },
  ]);
  return `-----BEGIN PRIVATE KEY-----\n${bytesToBase64(der).replace(/.{1,64}/g, '$&\n')}-----END PRIVATE KEY-----\n`;
}

function readPkcs8(der: Uint8Array): Secret {
  const [, identifier, key] = readSequence(der);
  if (identifier?.tag !== SEQUENCE) throw new Error('no algorithm');
  const hex = bytesToHex(identifier.content);
  const algorithm = (Object.keys(CONTAINERS) as SigningAlgorithm[]).find((name) => CONTAINERS[name].identifier === hex);
  if (algorithm) return { algorithm, secret: CONTAINERS[algorithm].unwrap(octetString(key)) };
  if (hex.startsWith(EC_KEY)) throw new UnusableKeyError(OTHER_CURVE);
  const [, type = 'an unknown kind of'] = Object.entries(OTHER_TYPES).find(([oid]) => hex.startsWith(oid)) ?? [];
  throw new UnusableKeyError(`This is ${type} key. ${SUPPORTED}`);
}

const READERS: Record<string, (der: Uint8Array) => Secret> = {
  'PRIVATE KEY': readPkcs8,
  'RSA PRIVATE KEY': (der) => ({ algorithm: 'rsa-sha256', secret: checkedRsa(der) }),
  'EC PRIVATE KEY': (der) => ({ algorithm: 'nistp384-sha384', secret: p384Scalar(der) }),
};

function whyNoKey(text: string): string {
  const label = /-----BEGIN ([A-Z0-9 ]+)-----/.exec(text)?.[1];
  if (label?.endsWith('PUBLIC KEY')) return 'This is a public key. Signing needs the private key.';
  if (label === 'CERTIFICATE') return 'This is a certificate, which holds no private key.';
  if (label) return `This is a PEM block of the type ${quoted(label)}, not a private key.`;
  if (/\bp=/.test(text)) return 'This is a DNS record, which holds the public key. Signing needs the private key.';
  return 'This is not PEM text: a private key starts with “-----BEGIN PRIVATE KEY-----” or “-----BEGIN RSA PRIVATE KEY-----”.';
}

/** Throws an error that names the cause, and never quotes the key. */
export function readPrivateKey(text: string): Secret {
  const [block, another] = text.matchAll(/-----BEGIN ([A-Z0-9 ]*PRIVATE KEY)-----/g);
  if (!block) throw new Error(whyNoKey(text));
  if (another) throw new Error('This text holds several private keys. Give one at a time.');
  const [opening, label = ''] = block;
  if (label.startsWith('ENCRYPTED') || /^Proc-Type:.*ENCRYPTED/m.test(text))
    throw new Error('This key is encrypted. Decrypt it first: openssl pkey -in KEY.pem -out PLAIN.pem');
  const read = READERS[label];
  if (!read) throw new Error(`This key is of the type ${quoted(label)}. Give it as PKCS#8 or PKCS#1 PEM. ${SUPPORTED}`);
  const end = text.indexOf(`-----END ${label}-----`, block.index);
  if (end < 0) throw new Error(`This key was cut short: its “-----END ${label}-----” line is missing.`);
  // A key copied out of JSON has “\n” for its line ends.
  const der = decodeBase64(text.slice(block.index + opening.length, end).replace(/\s|\\[rn]/g, ''))?.bytes;
  if (!der) throw new Error('This key is damaged: the text between its BEGIN and END lines is not base64.');
  try {
    return read(der);
  } catch (error) {
    if (error instanceof UnusableKeyError) throw error;
    throw new Error(`This key is damaged: its content is not what ${quoted(label)} announces. A line may be missing.`);
  }
}
