// What the page can ask of the worker. The worker keeps the analysis; the page gets the report and rows.
import { LRUCache } from 'lru-cache';
import { type Analysis, type Evidence, runAnalysis } from '../analysis/analysis.ts';
import type { AnalyzeOptions } from '../analysis/options.ts';
import { largestFile, TOO_LARGE } from '../base/limits.ts';
import { errorText } from '../base/words.ts';
import { exactView } from '../inspect/bytes-view.ts';
import { compareWithMine, type Mine } from '../inspect/compare.ts';
import { WRITERS } from '../inspect/notation.ts';
import type { View } from '../inspect/rows.ts';
import { buildView, hashedBytes, revisionAt, revisionBytes, type ViewSpec } from '../inspect/views.ts';
import { type KeyAnswer, notInLink, pinnedKeys } from '../keys/source.ts';
import { splitMessages } from '../mail/intake/intake.ts';
import { refuseKnownFile, refuseUnreadable } from '../mail/intake/refusal.ts';
import { type Summary, summarize } from '../report/summary.ts';
import { captureCase } from '../share/capture.ts';
import type { CaseView } from '../share/case.ts';
import { writeCaseFile } from '../share/case-file.ts';
import { writeFragment } from '../share/link.ts';
import { openCase } from '../share/open.ts';
import { httpKeys } from './http-keys.ts';

export interface Job {
  /** A Blob passes to the worker without being copied on the page's thread. */
  input: Blob;
  options: AnalyzeOptions;
  /** Answers that are used in place of DNS. */
  keys: Readonly<Record<string, KeyAnswer>>;
  /** No other name is looked up either. */
  sealed: boolean;
}

export type Update = Pick<Analysis, 'stage' | 'report'> | { done: number; total: number };

export type Rows = ViewSpec | { kind: 'input' };

const MOST_VIEWS_KEPT = 4;
// Below this an analysis is over before progress could be read.
const PROGRESS_FROM_BYTES = 1_000_000;

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
const blobOf = (content: Uint8Array | string): Blob => new Blob([content as BlobPart]);
const sourceFor = ({ keys, sealed }: Pick<Job, 'keys' | 'sealed'>) =>
  pinnedKeys(keys, sealed ? notInLink : (name) => httpKeys(name));
const nextTask = () => new Promise<void>((resolve) => setTimeout(resolve));

/** Thrown into an analysis that a newer one has replaced. */
const SUPERSEDED = new Error('superseded');

export class Service {
  private latest: Job | null = null;
  private held: { job: Job; input: Uint8Array; analysis: Analysis } | null = null;
  private readonly views = new LRUCache<string, View>({ max: MOST_VIEWS_KEPT });

  /** Reports each stage through `notify`, and resolves when there is no more to come. */
  async analyze(job: Job, notify: (update: Update) => void): Promise<void> {
    this.latest = job;
    const input = await bytesOf(job.input);
    const publish = (analysis: Analysis) => {
      if (this.latest !== job) throw SUPERSEDED;
      if (this.held?.job !== job) this.views.clear();
      this.held = { job, input, analysis };
      notify({ stage: analysis.stage, report: analysis.report });
    };
    const observer = {
      // Pausing lets the page's requests for rows in ahead of the diagnoses.
      onStage: async (analysis: Analysis) => {
        publish(analysis);
        await nextTask();
      },
      onProgress: (done: number, total: number) => input.length > PROGRESS_FROM_BYTES && notify({ done, total }),
    };
    try {
      publish(await runAnalysis(input, job.options, sourceFor(job), observer));
    } catch (error) {
      if (error !== SUPERSEDED) throw error;
    }
  }

  /** Says what some input is: a case, one or more messages, or something that cannot be opened. */
  async open(blob: Blob) {
    const bytes = await bytesOf(blob);
    try {
      const found = openCase(bytes);
      if (found) return { kind: 'case', ...found, input: blobOf(found.input) } as const;
    } catch (error) {
      return { kind: 'refused', message: errorText(error) } as const;
    }
    const refusal = bytes.length ? refuseKnownFile(bytes) : refuseUnreadable(bytes);
    if (refusal) return { kind: 'refused', message: refusal.message } as const;
    const messages = splitMessages(bytes);
    return { kind: 'messages', messages: messages.length > 1 ? messages.map(blobOf) : [blob] } as const;
  }

  async copy(file: Blob): Promise<Blob> {
    return blobOf(await bytesOf(file));
  }

  /** One file of several, as the messages in it. */
  async split(file: Blob, name: string): Promise<{ name: string; input: Blob }[]> {
    const opened = file.size > largestFile(name) ? null : await this.open(file);
    if (opened?.kind !== 'messages' || opened.messages.length === 1) return [{ name, input: file }];
    return opened.messages.map((input, index) => ({ name: `${name} #${index + 1}`, input }));
  }

  /** A case among several files is checked as its sender saw it. */
  async summarize(job: Job): Promise<Summary> {
    if (job.input.size > largestFile('.json')) throw new Error(TOO_LARGE);
    const bytes = await bytesOf(job.input);
    const found = openCase(bytes);
    const source = sourceFor(found ? { keys: found.keys, sealed: true } : job);
    return summarize((await runAnalysis(found?.input ?? bytes, found?.options ?? job.options, source)).report);
  }

  /** Asks DNS again, past every cache. */
  async refetch(names: readonly string[]): Promise<void> {
    await Promise.all(names.map((name) => httpKeys(name, true)));
  }

  rows(spec: Rows, start: number, most: number) {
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

  compare(check: string, mine: Mine) {
    return compareWithMine(this.hashed(check), mine);
  }

  revisionFile(m: number | null): Blob {
    const revision = revisionAt(this.evidence, m);
    if (!revision) throw new Error(`There is no revision m=${m}.`);
    return blobOf(revisionBytes(this.evidence, revision));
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

  private capture(view: CaseView, headersOnly: boolean) {
    const { input, job, analysis } = this.current;
    return captureCase(input, job.options, analysis, { view, headersOnly });
  }

  private hashed(check: string): Uint8Array {
    const hashed = hashedBytes(this.evidence, check);
    if (typeof hashed === 'string') throw new Error(`Nothing was hashed: ${hashed}.`);
    return hashed.bytes;
  }

  private view(spec: Rows): View {
    const key = `${this.current.analysis.stage} ${JSON.stringify(spec)}`;
    const view =
      this.views.get(key) ?? (spec.kind === 'input' ? exactView(this.current.input) : buildView(this.evidence, spec));
    this.views.set(key, view);
    return view;
  }
}
