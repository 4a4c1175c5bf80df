import type { Octets } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import type { Change } from '../change.ts';

export type Encoding = 'none' | 'quoted-printable' | 'base64';

export type Encoder = (text: Octets) => Octets;

/** The guess that every text part in one encoding was in another, and written by one encoder. */
export interface SharedEncoder {
  present: Encoding;
  earlier: Encoding;
  encoder: Encoder;
}

/** A guess about every alternative: it gained no text, some text, or the text with these words at its inner edge. */
export type SharedAddition = boolean | { words: string };

/** Where in the MIME tree some content stands, and what the search needs to know there. */
export interface PartContext {
  /** For sentences: "the body", "the text/html part". */
  name: string;
  /** The content is the whole body, so empty lines at its end are not hashed. */
  isWholeBody: boolean;
  depth: number;
  /** The header shows that a mailing list handled the message. */
  hasListFields: boolean;
  /** Most links in the text are redirects, so a gateway probably decoded and rewrote it. */
  hasRedirects?: boolean;
  /** The content belongs to an attached message. Relays convert those, but rarely add to them. */
  isAttached?: boolean;
  /** The lowest cost that a change may have here. Below 0, the change is tried before the unchanged text. */
  leastCost: number;
  shared?: SharedEncoder;
  /** The guess that every base64 part had lines of this width. */
  sharedWidth?: number;
  sharedAdditions?: { banner: SharedAddition; footer: SharedAddition };
  /** Counts work that is not hashing, in octets. */
  charge(octets: number): void;
}

/** The content of an entity as it may have been. */
export interface EarlierContent {
  text: Octets;
  changes: Change[];
  /** Set when the transfer encoding was another. */
  encoding?: Encoding;
  /** Set when the content was that of an inner part: the part's fields. */
  innerFields?: readonly Field[];
}
