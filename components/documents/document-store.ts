// A document is one input with its keys, settings and view. Each entry in the browser's history owns one.
import { currentEntry, dropFragment, pushEntry, replaceEntry } from './history-entry';
import * as saved from './saved-documents';

/** What the store must know of one page's documents. */
export interface DocumentKind<Doc> {
  page: string;
  initial: Doc;
  /** What to keep of a document. Null if it holds no work. */
  toValues(doc: Doc): saved.Values | null;
  /** Any of the values may be missing. */
  fromValues(values: saved.Values): Doc | Promise<Doc>;
  /** The document for an entry that the browser has made. `loadLast` reads the one that the page showed last. */
  start(loadLast: (only?: readonly string[]) => Promise<Doc>): Promise<Doc>;
  /** The document to show after Back or Forward has led from `left` to `doc`. */
  afterReturn?(doc: Doc, left: Doc): Doc;
}

export interface Shown<Doc> {
  doc: Doc;
  /** Until it is `ready`, `doc` is the initial document. */
  status: 'starting' | 'loading' | 'ready';
  /** Goes up whenever the browser moves to another entry. */
  visit: number;
  /** What this entry had, and could not get back. */
  lost: saved.NotKept | null;
  /** What would be lost by a reload now. */
  atRisk: saved.NotKept | null;
}

type Arrival<Doc> = Pick<Shown<Doc>, 'doc' | 'lost'>;

// Each may hold 100 MB. Those before them are read from storage again.
const MOST_IN_MEMORY = 20;

/** Holds the document of the current history entry, and saves each change to it. */
export class DocumentStore<Doc> {
  shown: Shown<Doc>;
  private readonly listeners = new Set<() => void>();
  /** The documents that this page showed last, by their order. Back to one of them is instant, even with no storage. */
  private readonly seen = new Map<number, Doc>();
  private order = 0;
  /** Changes that were asked for before the document was ready. */
  private waiting: (() => void)[] = [];

  constructor(private readonly kind: DocumentKind<Doc>) {
    this.shown = { doc: kind.initial, status: 'starting', visit: 0, lost: null, atRisk: null };
  }

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  /** Shows the document of the entry that the browser is now on. */
  async visit(): Promise<void> {
    const { kind } = this;
    const { doc: left, status } = this.shown;
    const entry = currentEntry();
    if (status === 'ready' && entry?.order === this.order) return this.showAndSave(left);
    if (status !== 'starting') this.waiting = [];
    const visit = this.shown.visit + 1;
    const seen = entry && (this.seen.get(entry.order) ?? (entry.isEmpty ? kind.initial : null));
    let arrived: Arrival<Doc> | null = seen ? { doc: seen, lost: null } : null;
    if (!arrived) {
      const isLoading = Boolean(entry || location.hash || saved.lastShown(kind.page));
      this.show({ doc: kind.initial, status: isLoading ? 'loading' : status, visit, lost: null, atRisk: null });
      arrived = await this.load(entry?.order).catch(() => ({ doc: kind.initial, lost: saved.ALL_LOST }));
      if (this.shown.visit !== visit) return;
    }
    this.order = entry?.order ?? saved.newDocumentId(kind.page).order;
    const doc = (entry && kind.afterReturn?.(arrived.doc, left)) || arrived.doc;
    const ready = { status: 'ready', visit, lost: arrived.lost, atRisk: null } as const;
    // What could not be read now may be there at the next reload, so it is not overwritten.
    if (entry && arrived.lost) this.show({ ...ready, doc });
    else void this.showAndSave(doc, ready);
    for (const change of this.waiting.splice(0)) change();
  }

  /** Runs `change` on the current document, at once if that is ready. It may call `replace` or `push`. */
  whenReady(change: (doc: Doc) => void): void {
    if (this.shown.status === 'ready') change(this.shown.doc);
    else this.waiting.push(() => change(this.shown.doc));
  }

  /** Changes this entry's document. A link leaves the address bar, where it would no longer match the page. */
  replace(doc: Doc): Promise<void> {
    dropFragment();
    return this.showAndSave(doc);
  }

  /** Shows a document in a new entry, so that Back returns to this one. */
  push(doc: Doc): Promise<void> {
    for (const order of this.seen.keys()) if (order > this.order) this.seen.delete(order);
    this.order = saved.newDocumentId(this.kind.page, this.order).order;
    pushEntry({ order: this.order, isEmpty: false });
    return this.showAndSave(doc, { lost: null, atRisk: null });
  }

  /** Removes all of this page's documents from storage. Until the page is left, Back still finds those it has shown. */
  forgetSaved(): void {
    saved.forgetDocumentsOf(this.kind.page);
  }

  private async load(order: number | undefined): Promise<Arrival<Doc>> {
    const { page, initial, fromValues, start } = this.kind;
    let lost: saved.NotKept | null = null;
    const read = async (id: saved.DocumentId | null, only?: readonly string[]) => {
      if (!id) return initial;
      const { values, notKept } = await saved.loadDocument(id, only);
      if (!only) lost = notKept;
      return fromValues(values);
    };
    const own = order === undefined ? null : { page, order };
    // A link in the address can be opened again, if what was saved of it is gone.
    const isOwn = own && (saved.isSaved(own) || !location.hash);
    const doc = await (isOwn ? read(own) : start((only) => read(saved.lastShown(page), only)));
    return { doc, lost };
  }

  /** Shows it at once, and resolves when it has been saved. */
  private async showAndSave(doc: Doc, changes: Partial<Shown<Doc>> = {}): Promise<void> {
    const { order } = this;
    const id = { page: this.kind.page, order };
    const values = this.kind.toValues(doc);
    const entry = currentEntry();
    if (entry?.order !== order || entry.isEmpty !== !values) replaceEntry({ order, isEmpty: !values });
    this.remember(order, doc);
    if (!values) {
      saved.forgetDocument(id);
      saved.forgetLastShown(id.page);
      this.show({ ...changes, doc, atRisk: null });
      return;
    }
    saved.setLastShown(id);
    this.show({ ...changes, doc });
    const atRisk = await saved.saveDocument(id, values);
    if (this.shown.doc === doc && (atRisk || this.shown.atRisk)) this.show({ atRisk });
  }

  private remember(order: number, doc: Doc): void {
    // A Map lists its keys in the order in which they were added.
    this.seen.delete(order);
    this.seen.set(order, doc);
    for (const older of [...this.seen.keys()].slice(0, -MOST_IN_MEMORY)) this.seen.delete(older);
  }

  private show(changes: Partial<Shown<Doc>>): void {
    this.shown = { ...this.shown, ...changes };
    for (const listener of this.listeners) listener();
  }
}
