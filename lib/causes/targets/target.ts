import type { Body } from '../../mail/body.ts';
import type { Field } from '../../mail/message.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';

export type PartName = 'header' | 'body';

/** A mistake that the search assumes in order to get a match. */
export interface Hypothesis {
  code: DiagnosisCode;
  /** Completes "The hash matches if ...". */
  condition: string;
}

/** A wrong way to turn a message into what is hashed or signed. */
export interface SignerMistake extends Hypothesis {
  input(content: Content): Uint8Array[] | null;
  /** What the signing function was given, where that is the mistake. */
  operand?(input: Uint8Array): Promise<Uint8Array>;
}

export interface Match {
  /** Set when the digest is right, but was written down wrongly. */
  miswritten: Hypothesis | null;
}

/** What must match: a DKIM2 header or body hash, a DKIM1 `bh=`, or a DKIM1 signature. */
export interface Target {
  /** The check's id in the report: `m1.header`, `dkim1.body`. */
  id: string;
  part: PartName;
  /** Starts a sentence on success: "The header hash of m=1 matches". */
  success: string;
  /** The octets that a verifier takes from some content. Null when that part is not known. */
  input(content: Content): Uint8Array[] | null;
  mistakesFor(content: Content): SignerMistake[];
  test(input: readonly Uint8Array[], mistake?: SignerMistake): Promise<Match | null>;
  /** The work of making and testing an input of this size, in octets hashed. */
  work(octets: number): number;
  header?: HeaderCoverage;
  body?: BodyCoverage;
}

/** What a hash or signature covers of the header, and what it reveals about the signed fields. */
export interface HeaderCoverage {
  covers(key: string): boolean;
  /** Folds and the case of names are signed too. */
  signsLayout: boolean;
  /** The signer's own field. Those above it were probably added later. */
  own: Field;
  /** Whom the signer sent it to, where it says so. */
  recipients: string[];
  /** The signer's own copies of fields, from `z=`. */
  copiedFields: Field[];
}

export interface BodyCoverage {
  /** `l=` leaves the end unsigned, so a match says nothing of changes there. */
  isPartial: boolean;
  /** If the signed body is the start of this one, its number of lines. */
  signedLines(body: Body): number | null;
}

// A public-key operation takes about as long as building and hashing this many octets.
export const VERIFY_WORK = 64 * 1024;
