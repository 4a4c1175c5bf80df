// The model that the reader of every wire family yields.
import type { Octets, Span } from '../../base/octets.ts';
import type { Path } from '../../mail/address.ts';
import type { Field } from '../../mail/message.ts';
import type { Tag } from '../../mail/tag-list.ts';
import type { Fault, FaultLocation } from './problems.ts';
import type { Recipe } from './recipe/recipe.ts';

/** Members of an inner list must all pass (`,`); any one inner list may (`|`). */
export type Groups<Member> = Member[][];

interface ChainField extends FaultLocation {
  field: Field;
  /** Its own number cannot be read, and `number` is the lowest that no other field has. */
  numberAssumed: boolean;
  /** Spans count from the start of `field.raw`. */
  tags: Tag[];
}

export interface HashClaim {
  algorithm: string;
  /** Null when the value cannot be decoded. */
  header: Uint8Array | null;
  body: Uint8Array | null;
}

/** A Message-Instance field. `number` is its `m=`. */
export interface Instance extends ChainField {
  hashes: Groups<HashClaim>;
  recipe: Recipe | null;
  /** The fields that its header hash covers, where the family lists them. */
  hashedNames?: string[];
}

export interface SignatureItem {
  selector: string;
  /** As written. */
  algorithm: string;
  value: Uint8Array | null;
}

/** A DKIM2-Signature field. `number` is its `i=`. A value that is absent or unreadable is null. */
export interface Signature extends ChainField {
  covers: number | null;
  time: number | null;
  /** In lower case. */
  domain: string | null;
  mailFrom: Path | null;
  rcptTo: Path[] | null;
  nextDomain: string | null;
  flags: string[];
  items: Groups<SignatureItem>;
  /** Where in `field.raw` the signature values stand, and the whole value of their tag. */
  valueSpans: Span[];
  tagSpan: Span | null;
  /** The tag's value with empty signatures, where it is base64 JSON. */
  emptiedJson?: Octets;
  /** Ordinary fields that the signature covers directly, where the family has such. */
  signedNames?: string[];
  /** Why the signature cannot be checked, when its format is not known. */
  unknownFormat?: string;
}

export interface Chain {
  /** Ascending. Fields that share a number keep their order in the message. */
  instances: Instance[];
  signatures: Signature[];
  faults: Fault[];
}

/** The signature that vouches for revision `m`: the lowest that covers it. */
export const signerOf = ({ signatures }: Chain, m: number): Signature | undefined =>
  signatures.find(({ covers }) => covers !== null && covers >= m);

export const signatureNumbered = ({ signatures }: Chain, i: number): Signature | undefined =>
  signatures.find(({ number }) => number === i);

/** "list.example (i=2)". */
export const hopName = (signature: Signature | undefined): string =>
  signature ? `${signature.domain ?? 'the signer'} (i=${signature.number})` : 'a hop that did not sign';
