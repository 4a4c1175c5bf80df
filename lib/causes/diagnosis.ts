import type { Message } from '../mail/message.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { DiagnosisCode, MistakeCode } from './catalogue/catalogue.ts';
import type { SearchBudget } from './search/budget.ts';
import { type Change, sentencesOf } from './undo/change.ts';

/** A signer's mistake that consists of using a slightly wrong canonical form. */
export interface FormMistake<Form> {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  /** The ways in which it can be made. The first is the usual one. */
  forms: Partial<Form>[];
}

/** The cause of a failed check. It is proven: with it undone or repeated, the check passes. */
export interface Diagnosis {
  code: DiagnosisCode;
  /** When it made the changes: "after author.example signed". */
  blame: string;
  /** What happened in this message. */
  explanation: string;
  /** The checks that it broke: `m2.header`, `i1.signature`, `dkim1.body`. */
  checks: string[];
  /** Set when this is an alternative to the diagnosis with that code: both give the same octets. */
  sameAs: DiagnosisCode | null;
  /** The input of its first check, as a verifier builds it and as the signer built it. */
  octets: { verifier(): Uint8Array; signer(): Uint8Array } | null;
  /** For a change after signing: what was done. */
  changes?: readonly Change[];
  /** A hop made the changes, rather than the program that saved or pasted the user's copy. */
  isByHop?: boolean;
  /** For a mangled key: the record to publish. */
  record?: { name: string; text: string };
}

/** A hop that changed the message without signing. */
export interface UnsignedHop {
  /** The revision that it received. Null when only DKIM1 shows the change. */
  m: number | null;
  /** "after author.example signed". */
  period: string;
  before: Content;
  after: Content;
  diagnoses: Diagnosis[];
}

/**
 * How sure it is where the message ends. `exact`: it was read strictly. `guessed`: a wrapper showed where it starts, but
 * not where it ends. `assumed`: nothing suggests that other text follows it.
 */
export type MessageEnd = 'exact' | 'assumed' | 'guessed';

/** Causes that give the same octets cannot be told apart. At most this many are named. */
export const MOST_ALTERNATIVES = 3;

const changesText = ({ changes = [] }: Diagnosis): string => sentencesOf(changes).join();

const isSameCause = (a: Diagnosis, b: Diagnosis): boolean =>
  a.code === b.code &&
  a.blame === b.blame &&
  a.sameAs === b.sameAs &&
  a.record?.name === b.record?.name &&
  changesText(a) === changesText(b);

/** What the search of one message was given, and what it has found so far. Every step of the search adds to it. */
export class DiagnosisRun {
  readonly diagnoses: Diagnosis[] = [];
  readonly hops: UnsignedHop[] = [];
  readonly tried = new Set<DiagnosisCode>();
  /** The checks for which nothing matched. */
  readonly unexplained: string[] = [];

  constructor(
    readonly budget: SearchBudget,
    /** The sender's copy. */
    readonly sent: Message | null,
    readonly messageEnd: MessageEnd,
  ) {}

  /** Adds a diagnosis. If the same cause is already listed, only its checks are added to that one. */
  add(found: Diagnosis): Diagnosis {
    const known = this.diagnoses.find((diagnosis) => isSameCause(diagnosis, found));
    if (!known) {
      this.diagnoses.push(found);
      return found;
    }
    for (const check of found.checks) addCheck(known, check);
    return known;
  }

  markUnexplained(check: string): void {
    if (!this.unexplained.includes(check)) this.unexplained.push(check);
  }
}

export function addCheck({ checks }: Diagnosis, check: string): void {
  if (!checks.includes(check)) checks.push(check);
}

/** Whether a hop made this change, and it is not just an alternative to another diagnosis. */
export const isHopChange = ({ isByHop = false, sameAs }: Diagnosis): boolean => isByHop && sameAs === null;

/** Wrapping or re-encoding the body also changes the header's Content fields. */
export const changesContentFields = ({ code }: Diagnosis): boolean =>
  code === 'body-mime-wrapped' || code === 'body-reencoded';
