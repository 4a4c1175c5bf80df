// What the page can ask of the worker. The worker keeps the analysis; the page gets the report and rows.
import { LRUCache } from 'lru-cache';

import { blobOf, bytesOf } from '../../base/blob.ts';
import type { Analysis, Evidence } from '../../pipeline/evidence.ts';
import { type Proof, proveSigned, recoveredBytes } from '../../pipeline/proof/proof.ts';
import { analysisToCase } from '../../pipeline/to-case.ts';
import { isUnknown, type Revision } from '../../protocol/dkim2/revisions.ts';
import type { KeyAnswer } from '../../protocol/keys/source.ts';
import type { CaseView } from '../../share/case.ts';
import { writeCaseFile } from '../../share/case-file.ts';
import { writeFragment } from '../../share/link.ts';
import { exactView } from '../../views/bytes-view.ts';
import { compareWithMine, type UserOctets } from '../../views/compare.ts';
import { missingRecipe } from '../../views/missing-recipe.ts';
import { WRITERS } from '../../views/notation.ts';
import type { View } from '../../views/rows.ts';
import { buildView, hashedBytes, revisionBytes, shownRevision, type ViewSpec } from '../../views/views.ts';
import { httpKeys } from './http-keys.ts';
import { type Job, runJob } from './job.ts';
import { StatelessService } from './stateless-service.ts';

export type AnalysisUpdate =
  Pick<Analysis, 'stage' | 'report'> | { done: number; total: number } | { searched: number };

export type RowsSpec = ViewSpec | { kind: 'input' };

const MOST_VIEWS_KEPT = 4;
// Below this an analysis is over before progress could be read.
const PROGRESS_FROM_BYTES = 1_000_000;

// The search pauses this often, so that it can report progress and be cancelled.
const SEARCH_SLICE_MILLISECONDS = 80;
const nextTask = () => new Promise<void>((resolve) => setTimeout(resolve));

/** Thrown into an analysis that a newer one has replaced. */
const SUPERSEDED = new Error('superseded');

export class Service extends StatelessService {
  private latest: Job | null = null;
  private cancelled: Job | null = null;
  private held: { job: Job; input: Uint8Array; analysis: Analysis } | null = null;
  private readonly views = new LRUCache<string, View>({ max: MOST_VIEWS_KEPT });

  /** Reports each stage through `notify`, and resolves when there is no more to come. */
  async analyze(job: Job, notify: (update: AnalysisUpdate) => void): Promise<void> {
    this.latest = job;
    const input = await bytesOf(job.input);
    const publish = (analysis: Analysis) => {
      if (this.latest !== job) throw SUPERSEDED;
      if (this.held?.job !== job) this.views.clear();
      this.held = { job, input, analysis };
      notify({ stage: analysis.stage, report: analysis.report });
    };
    let lastPause = performance.now();
    const observer = {
      onSearch: async (searched: number) => {
        if (performance.now() - lastPause > SEARCH_SLICE_MILLISECONDS) {
          notify({ searched });
          await nextTask();
          lastPause = performance.now();
        }
        return this.latest !== job || this.cancelled === job ? ('stop' as const) : undefined;
      },
      // The pause lets the worker answer the page's requests for rows before it searches for causes.
      onStage: async (analysis: Analysis) => {
        publish(analysis);
        await nextTask();
      },
      onProgress: (done: number, total: number) => input.length > PROGRESS_FROM_BYTES && notify({ done, total }),
    };
    try {
      publish(await runJob(job, input, observer));
    } catch (error) {
      if (error !== SUPERSEDED) throw error;
    }
  }

  /** Ends the search for a failure's cause. The analysis still finishes, with what was found so far. */
  cancelSearch(): void {
    this.cancelled = this.latest;
  }

  /** Asks DNS again, bypassing every cache. */
  refetch(names: readonly string[]): Promise<KeyAnswer[]> {
    return Promise.all(names.map((name) => httpKeys(name, true)));
  }

  /** The whole recipe that an unsigned hop should have written. The report cuts a long one short. */
  missingRecipe(index: number) {
    return missingRecipe(this.evidence, index);
  }

  recoveredFile(): Blob {
    return blobOf(recoveredBytes(this.evidence));
  }

  recoveredProof(): Promise<Proof> {
    return proveSigned(recoveredBytes(this.evidence), this.evidence);
  }

  rows(spec: RowsSpec, start: number, most: number) {
    const view = this.view(spec);
    const length = Math.max(0, Math.min(most, view.length - start));
    return { total: view.length, rows: Array.from({ length }, (_, offset) => view.row(start + offset)) };
  }

  /** How a check's octets were made, or why it has none. */
  describeHashed(check: string) {
    const hashed = hashedBytes(this.evidence, check);
    return typeof hashed === 'string'
      ? hashed
      : { length: hashed.bytes.length, rule: hashed.rule, leftOut: hashed.leftOut };
  }

  hashedFile(check: string): Blob {
    return blobOf(this.hashed(check));
  }

  hashedText(check: string, notation: keyof typeof WRITERS): string {
    return WRITERS[notation](this.hashed(check));
  }

  compare(check: string, mine: UserOctets) {
    return compareWithMine(this.hashed(check), mine);
  }

  revisionFile(m: number | null, asSigned: boolean): Blob {
    return blobOf(revisionBytes(this.evidence, this.revision(m, asSigned)));
  }

  /** For a revision with later unsigned changes undone: who signed it, and why its header or body is not known. */
  async describeUndone(m: number | null) {
    const revision = this.revision(m, true);
    const { signers } = await proveSigned(revisionBytes(this.evidence, revision), this.evidence);
    const [header, body] = [revision.fields, revision.body].map((part) => (isUnknown(part) ? part.why : null));
    return { signers: header || body ? [] : signers, header, body };
  }

  /** Null when the case is too large for a link. */
  fragment(view: CaseView, headersOnly: boolean): string | null {
    return writeFragment(this.capture(view, headersOnly));
  }

  caseFile(view: CaseView, headersOnly: boolean): Blob {
    return blobOf(writeCaseFile(this.capture(view, headersOnly)));
  }

  private get current() {
    if (!this.held) throw new Error('No message has been checked.');
    return this.held;
  }

  private get evidence(): Evidence {
    const { evidence } = this.current.analysis;
    if (!evidence) throw new Error('The input is not a message.');
    return evidence;
  }

  private revision(m: number | null, asSigned: boolean): Revision {
    const revision = shownRevision(this.evidence, m, asSigned);
    if (!revision) throw new Error(`There is no revision m=${m}.`);
    return revision;
  }

  private capture(view: CaseView, headersOnly: boolean) {
    return analysisToCase(this.current.analysis, { view, headersOnly });
  }

  private hashed(check: string): Uint8Array {
    const hashed = hashedBytes(this.evidence, check);
    if (typeof hashed === 'string') throw new Error(`Nothing was hashed: ${hashed}.`);
    return hashed.bytes;
  }

  private view(spec: RowsSpec): View {
    const key = `${this.current.analysis.stage} ${JSON.stringify(spec)}`;
    const view =
      this.views.get(key) ?? (spec.kind === 'input' ? exactView(this.current.input) : buildView(this.evidence, spec));
    this.views.set(key, view);
    return view;
  }
}
