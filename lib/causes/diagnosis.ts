// What the search finds. It says which octets were signed, and never who is at fault: `blame/` decides that.
import type { Message } from '../mail/message.ts';
import type { Signature } from '../protocol/dkim2/chain.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { DiagnosisCode } from './catalogue/catalogue.ts';
import type { WrittenRecipe } from './recipes/lenient.ts';
import type { StepLists } from './recipes/steps.ts';
import type { SearchBudget } from './search/budget.ts';
import type { PartName } from './targets/target.ts';
import type { Change } from './undo/change.ts';

/** One kind of mistake or change. It is proven: with it undone or repeated, a failed check passes. */
export interface Finding {
  code: DiagnosisCode;
  /** What the match shows. For changes, it follows their own sentences. */
  explanation: string;
  /** The checks that it broke: `m2.header`, `i1.signature`, `dkim1.body`. */
  checks: string[];
  /** Set when this is an alternative to the finding with that code: both give the same octets. */
  sameAs: DiagnosisCode | null;
  /** The input of its first check, as a verifier builds it and as the signer built it. */
  octets: { verifier(): Uint8Array; signer(): Uint8Array } | null;
  /** For a change after signing: what was done. */
  changes?: readonly Change[];
  /** For a mangled key: the record to publish. */
  record?: { name: string; text: string };
}

/** A finding, worded for the party at fault. */
export interface Diagnosis extends Finding {
  /** Who did it. For a change, when it was made: "after author.example (i=1) signed". */
  blame: string;
}

/** Where a check fails. `isAsReceived`: it fails on the user's copy itself, not on a revision rebuilt from it. */
export type Place =
  | { kind: 'signature'; signature: Signature }
  | { kind: 'hash'; m: number; part: PartName; isAsReceived: boolean }
  | { kind: 'dkim1'; index: number; part: PartName; isAsReceived: boolean }
  | { kind: 'file' };

/** What the recipe above a failed hash should have said of that part. */
export interface RecipeFix {
  /** Null when the signed octets were found in some other way than by editing the recipe's steps. */
  lists: StepLists | null;
  hasOtherLiterals?: boolean;
  /** What the recipe rebuilds, and what it should. Null when it rebuilds nothing. */
  octets?: Finding['octets'];
}

/**
 * A failed check, with each of the ways in which its signed octets can have come about. They are alternatives: any one
 * of `mistakes`, `changes` and `recipe` explains it alone. With none of them, it is unexplained.
 */
export interface Failure {
  place: Place;
  /** Its own check first, and then those of older revisions that fail with it. */
  checks: string[];
  /** In how the signer hashed or signed, or in its key record. */
  mistakes: Finding[];
  /** Made to the message after it was hashed. */
  changes: Finding[];
  recipe: RecipeFix | null;
  /** For a hash: the content that fails it, and the content that passes, where that is known. */
  found?: Content;
  signed?: Content | undefined;
  /** That of the rarest of the mistakes. */
  rarity?: number;
  /** The sender's copy has this part just as it fails, so nobody changed it. */
  isSameAsCopy?: boolean;
  /** The next older hash holds without undoing the changes, and not with it. So this hop's recipe counted them. */
  isCountedByRecipe?: boolean;
  /** For a signature: every wrong form was tried. */
  isSearchComplete?: boolean;
  /** DKIM1 shows more of the changes that this DKIM2 failure shows. */
  partOf?: Failure | undefined;
}

export const isExplained = ({ mistakes, changes, recipe }: Failure): boolean =>
  mistakes.length + changes.length > 0 || recipe !== null;

/** Every check that a failure broke. */
export const checksOfFailure = ({ checks, mistakes, changes }: Failure): string[] => [
  ...new Set([...checks, ...[...mistakes, ...changes].flatMap((finding) => finding.checks)]),
];

/** The changes that were made to one version of the message after it was signed. */
export interface ChangeSet {
  /** The revision that was changed. Null when only DKIM1 shows the change. */
  m: number | null;
  before: Content;
  after: Content;
  failures: Failure[];
}

/** A recipe that does not rebuild the revision below it, or that breaks the draft. */
export interface SuspectRecipe {
  /** The instance that holds it. */
  m: number;
  written: WrittenRecipe;
  /** The revision that it is applied to, and the one that it should rebuild, each as it was signed. */
  newer: Content;
  older: Content;
  /** The parts of `older` that a hash proves. */
  provenParts: PartName[];
  failures: Failure[];
}

/**
 * How sure it is where the message ends. `exact`: it was read strictly. `guessed`: a wrapper showed where it starts, but
 * not where it ends. `assumed`: nothing suggests that other text follows it.
 */
export type MessageEnd = 'exact' | 'assumed' | 'guessed';

/** Causes that give the same octets cannot be told apart. At most this many are named. */
export const MOST_ALTERNATIVES = 3;

/** What the search of one message was given, and what it has found so far. Every step of the search adds to it. */
export class DiagnosisRun {
  readonly failures: Failure[] = [];
  readonly changeSets: ChangeSet[] = [];
  readonly recipes: SuspectRecipe[] = [];
  readonly tried = new Set<DiagnosisCode>();
  /** The checks for which nothing matched. */
  readonly unexplained: string[] = [];

  constructor(
    readonly budget: SearchBudget,
    /** The sender's copy. */
    readonly sent: Message | null,
  ) {}

  add(place: Place, check: string, found: Partial<Failure> = {}): Failure {
    const failure = { place, checks: [check], mistakes: [], changes: [], recipe: null, ...found };
    this.failures.push(failure);
    return failure;
  }

  /** Records that nothing explains a check. It joins `above`, if that failure is unexplained too. */
  addUnexplained(place: Place, check: string, above?: Failure | null): Failure {
    if (!this.unexplained.includes(check)) this.unexplained.push(check);
    if (above) addCheck(above, check);
    return above ?? this.add(place, check);
  }
}

export function addCheck({ checks }: { checks: string[] }, check: string): void {
  if (!checks.includes(check)) checks.push(check);
}

/** Wrapping or re-encoding the body also changes the header's Content fields. */
export const changesContentFields = ({ code }: Finding): boolean =>
  code === 'body-mime-wrapped' || code === 'body-reencoded';
