import type { Message } from '../mail/message.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { DiagnosisCode, MistakeCode } from './catalogue/catalogue.ts';
import type { SearchBudget } from './search/budget.ts';
import { type Change, sentencesOf } from './undo/change.ts';

/** A mistake that is a variant of a canonical form. */
export interface FormMistake<Form> {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  /** The ways in which it can be made. The first is the usual one. */
  forms: Partial<Form>[];
}

/** A cause that has been shown, by a matching recomputation, to be what happened. */
export interface Diagnosis {
  code: DiagnosisCode;
  /** "list.example (i=2)", or the stretch of the path in which it happened. */
  blame: string;
  /** What happened in this message. */
  explanation: string;
  /** The checks that it broke: `m2.header`, `i1.signature`, `dkim1.body`. */
  checks: string[];
  /** Set when this is another account of the very match that proves that code. */
  sameAs: DiagnosisCode | null;
  /** For its first check: what the draft takes from this message, and what the signer took. */
  octets: { verifier(): Uint8Array; signer(): Uint8Array } | null;
  /** For a change after signing: what was done. */
  changes?: readonly Change[];
  /** It was a hop that made those changes, and not whatever saved or pasted the user's copy. */
  isByHop?: boolean;
  /** For a mangled key: the record to publish. */
  record?: { name: string; text: string };
}

/** A hop that changed the message without signing. */
export interface UnsignedHop {
  /** The revision that it received. Null when only DKIM1 shows the change. */
  m: number | null;
  /** "after author.example signed". */
  stretch: string;
  before: Content;
  after: Content;
  diagnoses: Diagnosis[];
}

/** Mistakes that yield the same octets cannot be told apart; this many are named. */
export const MOST_ACCOUNTS = 3;

/** What one run of the diagnoses is given, and what it has found so far. */
export class Inquiry {
  readonly diagnoses: Diagnosis[] = [];
  readonly hops: UnsignedHop[] = [];
  readonly tried = new Set<DiagnosisCode>();
  /** The checks for which nothing matched. */
  readonly unexplained: string[] = [];

  constructor(
    readonly budget: SearchBudget,
    /** The sender's copy. */
    readonly sent: Message | null,
    /** The end of the message was guessed from a paste. */
    readonly endGuessed: boolean,
  ) {}

  /** One cause is told once: a second finding of it only adds its checks to the first. */
  add(found: Diagnosis): Diagnosis {
    const known = this.diagnoses.find(
      ({ code, blame, sameAs, changes, record }) =>
        code === found.code &&
        blame === found.blame &&
        sameAs === found.sameAs &&
        `${sentencesOf(changes ?? [])}` === `${sentencesOf(found.changes ?? [])}` &&
        record?.name === found.record?.name,
    );
    if (!known) this.diagnoses.push(found);
    else for (const check of found.checks) addCheck(known, check);
    return known ?? found;
  }

  giveUpOn(check: string): void {
    if (!this.unexplained.includes(check)) this.unexplained.push(check);
  }
}

export function addCheck({ checks }: Diagnosis, check: string): void {
  if (!checks.includes(check)) checks.push(check);
}
