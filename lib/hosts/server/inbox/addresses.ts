import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const MOST_ADDRESSES = 10_000;

/** The part of a recipient that picks the visitor. Its domain, its case and any `+tag` are ignored. */
export const localPartOf = (path: string): string => path.replace(/^<|[+@>].*/g, '').toLowerCase();

/** The addresses of the visitors whose page has been open lately. */
export class Addresses {
  private readonly open: LRUCache<string, true>;

  constructor(keptMs: number) {
    this.open = new LRUCache({ max: MOST_ADDRESSES, ttl: keptMs });
  }

  /**
   * Opens the address that belongs to a secret, and returns its local part. That is a hash of the secret: an
   * address shows in `rt=` and in shared links, so knowing it must not be enough to read its mail.
   */
  openFor(secret: string): string {
    const localPart = createHash('sha256').update(secret).digest('hex').slice(0, 20);
    this.open.set(localPart, true);
    return localPart;
  }

  isOpen(localPart: string): boolean {
    return this.open.has(localPart);
  }
}
