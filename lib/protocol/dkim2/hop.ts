// What the signer is told about one hop.
import type { Octets } from '../../base/octets.ts';
import type { Body } from '../../mail/body.ts';
import type { Field, Message } from '../../mail/message.ts';
import type { AlgorithmName } from '../crypto/algorithms.ts';
import type { HashName } from '../crypto/hash.ts';
import type { SigningKey } from '../keys/signing-key.ts';
import type { Groups } from './chain.ts';
import type { IgnoreList } from './header-form.ts';
import type { JsonRecipe } from './recipe/generate.ts';
import type { SigningForm } from './signing-input.ts';

/** Departures from the draft, for making the mail that a faulty signer would. */
export interface Quirks {
  ignored?: IgnoreList;
  headerInput?(fields: readonly Field[]): Octets;
  bodyInput?(body: Body): Uint8Array[];
  hashValues?(header: Uint8Array, body: Uint8Array): [Uint8Array, Uint8Array];
  recipe?(recipe: JsonRecipe, sent: Message): unknown;
  signingForm?: Partial<SigningForm>;
  operand?(algorithm: AlgorithmName, input: Uint8Array): Promise<Uint8Array>;
  algorithmName?(algorithm: AlgorithmName): string;
  /** Edits the text of a new field before it is signed. */
  instanceText?(text: Octets): Octets;
  signatureText?(text: Octets): Octets;
}

export interface Hop {
  domain: string;
  keys: Groups<SigningKey>;
  time: number;
  route: { mailFrom: string; rcptTo: readonly string[] } | { nextDomain: string };
  /** `exploded` is added for a hop after the first that has several recipients. */
  flags?: readonly string[];
  nonce?: string;
  hashes?: Groups<HashName>;
  /** Says `"b":null` rather than how the body changed. */
  nullRecipe?: boolean;
  quirks?: Quirks;
}
