import type { MistakeCode } from './catalogue.ts';

/** A mistake that is a variant of a canonical form. */
export interface FormMistake<Form> {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  /** The ways in which it can be made. The first is the usual one. */
  forms: Partial<Form>[];
}

/** Content with a suspected change undone, and the mistakes that the change would amount to. */
export interface Repair<Content> {
  content: Content;
  /** `change` starts a sentence: "List-Id was added". */
  causes: { code: MistakeCode; change: string }[];
}

/** A mistake that has been shown, by a matching recomputation, to be what happened. */
export interface Diagnosis {
  code: MistakeCode;
  /** "list.example (i=2)", or the stretch of the path in which it happened. */
  blame: string;
  /** What happened in this message. */
  explanation: string;
  /** The checks that it broke: `m2.header`, `i1.signature`. */
  checks: string[];
  /** Set when this is another account of the very match that proves that code. */
  sameAs: MistakeCode | null;
  /** For its first check: what the draft takes from this message, and what the signer took. */
  octets: { verifier(): Uint8Array; signer(): Uint8Array } | null;
}

/** Collects diagnoses so that one cause is told once, and notes what was tried. */
export class Casebook {
  readonly diagnoses: Diagnosis[] = [];
  readonly tried = new Set<MistakeCode>();
  /** The checks for which nothing matched. */
  readonly unexplained: string[] = [];
  /** The search ran out of work before it ran out of ideas. */
  exhausted = false;
  private budget: number;

  /** Work is counted in octets hashed and never in time, so that the same input gives the same diagnoses. */
  constructor(messageBytes: number) {
    this.budget = 48 * 1024 * 1024 + 24 * messageBytes;
  }

  /** Whether there is still room to hash so many octets. */
  afford(octets: number): boolean {
    const cost = Math.max(octets, 4096);
    if (cost > this.budget) this.exhausted = true;
    else this.budget -= cost;
    return !this.exhausted;
  }

  add(found: Diagnosis): Diagnosis {
    const known = this.diagnoses.find(
      ({ code, blame, sameAs }) => code === found.code && blame === found.blame && sameAs === found.sameAs,
    );
    if (!known) this.diagnoses.push(found);
    else known.checks.push(...found.checks.filter((check) => !known.checks.includes(check)));
    return known ?? found;
  }
}

/** Mistakes that yield the same octets cannot be told apart; this many are named. */
export const MOST_ACCOUNTS = 3;
