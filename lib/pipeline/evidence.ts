import type { CaseView } from '../intake/history.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';
import type { KeySource } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import type { Report } from '../report/schema.ts';
import type { ExplainRequest, Explanation } from './explain.ts';

/** What a report was made from, for the views that show octets. */
export interface Evidence extends Explanation {
  delivery: Delivery;
  verification: Verification;
  dkim1: Dkim1Check[];
}

export interface Analysis {
  /** `hashes`: keys are still awaited and the result is not final. `verdict`: the result and its warnings are final. */
  stage: 'hashes' | 'verdict' | 'done';
  report: Report;
  /** Null when there was no message to check. */
  evidence: Evidence | null;
  /** The octets and the options that give this report again, for a link. */
  source: {
    bytes: Uint8Array;
    options: AnalyzeOptions;
    mayBeDamaged?: boolean | undefined;
    view?: CaseView | undefined;
  };
}

/** What the page or the command supplies to an analysis: DNS, and callbacks for its progress. */
export interface Host {
  /** Answers for the keys that were not given. It is not asked about a link, which brings its own. */
  dns?: KeySource;
  /**
   * Stops at what `summarize` reads: the verdict, its warnings and its diagnoses. The instances, the other drafts, the
   * advice and other details stay blank in the report, so show nothing but its summary.
   */
  summaryOnly?: boolean;
  /** Called with each earlier stage. The analysis waits for it, so that it can let other work run. */
  onStage?(analysis: Analysis): void | Promise<void>;
  onProgress?(done: number, total: number): void;
  onSearch?: ExplainRequest['onSearch'];
}
