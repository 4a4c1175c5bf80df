import type { Body } from '../../mail/body.ts';
import type { Field } from '../../mail/message.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { FormSpace, Hypothesis, WrongForm } from '../forms/axes.ts';

export type PartName = 'header' | 'body';

/** The member of a `Content` that holds each part. */
export const CONTENT_KEYS = { body: 'body', header: 'fields' } as const;

/** One content with a part taken from another. */
export const withPart = (content: Content, part: PartName, from: Content): Content => ({
  fields: (part === 'header' ? from : content).fields,
  body: (part === 'body' ? from : content).body,
});

export interface Match {
  /** Set when the digest is right, but was written down wrongly. */
  miswritten: Hypothesis | null;
}

/** What must match: a DKIM2 header hash, body hash or signature, a DKIM1 `bh=`, or a DKIM1 signature. */
export interface Target {
  /** The check's id in the report: `m1.header`, `dkim1.body`. */
  id: string;
  /** Starts a sentence on success: "The header hash of m=1 matches". */
  success: string;
  /** The octets that a verifier takes from some content. Null when that part is not known. */
  input(content: Content): Uint8Array[] | null;
  /** The wrong ways to make that input. */
  forms(content: Content): FormSpace;
  test(input: readonly Uint8Array[], form: WrongForm | null): Promise<Match | null>;
  /** The work of making and testing an input of this size, in octets hashed. */
  work(octets: number): number;
  header?: HeaderCoverage;
  body?: BodyCoverage;
}

/** A target that covers the header or the body of a message. */
export interface PartTarget extends Target {
  part: PartName;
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
  /** If the signed body is the start of this one, and lacks at most so many of its lines, its number of lines. */
  signedLines(body: Body, mostLacking: number): number | null;
}

// A public-key operation takes about as long as building and hashing this many octets.
export const VERIFY_WORK = 64 * 1024;
