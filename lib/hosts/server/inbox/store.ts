import { randomUUID } from 'node:crypto';
import type { InboxEntry } from '../../../mail/inbox-listing.ts';
import type { InboxLimits } from './limits.ts';

/** Whose mail it is: the local part of a visitor's address, or `EVERYONE`. */
export type Owner = string;
export const EVERYONE: Owner = '*';

interface Stored {
  entry: InboxEntry;
  octets: Buffer;
  owners: Set<Owner>;
  expiresAt: number;
}

const totalSize = (messages: readonly Stored[]): number => messages.reduce((sum, { entry }) => sum + entry.size, 0);

/** The messages, in memory. A full inbox refuses new mail: it never drops mail that it has accepted to make room. */
export class InboxStore {
  private stored: Stored[] = [];
  private keptBytes = 0;
  private arrivingBytes = 0;

  constructor(
    private readonly limits: InboxLimits,
    private readonly clock: () => number = Date.now,
  ) {}

  /** Newest first. */
  list(owner: Owner): InboxEntry[] {
    return this.ownedBy(owner)
      .map(({ entry }) => entry)
      .reverse();
  }

  octetsOf(owner: Owner, id: string): Buffer | undefined {
    return this.ownedBy(owner).find(({ entry }) => entry.id === id)?.octets;
  }

  /** Whether one more message of this size fits, both in the inbox and in the owner's share of it. */
  hasRoom(owner: Owner, size: number): boolean {
    const own = this.ownedBy(owner);
    if (this.stored.length >= this.limits.messages || !this.fits(size)) return false;
    if (owner === EVERYONE) return true;
    return own.length < this.limits.messagesPerAddress && totalSize(own) + size <= this.limits.bytesPerAddress;
  }

  /** Counts octets that are arriving against the total. False if they do not fit. */
  reserve(bytes: number): boolean {
    if (!this.fits(bytes)) return false;
    this.arrivingBytes += bytes;
    return true;
  }

  release(bytes: number): void {
    this.arrivingBytes -= bytes;
  }

  /** Keeps a message for all its owners, or returns null if one of them has no room. */
  add(octets: Buffer, envelope: Pick<InboxEntry, 'mailFrom' | 'rcptTo'>, owners: readonly Owner[]): InboxEntry | null {
    if (!owners.every((owner) => this.hasRoom(owner, octets.length))) return null;
    const now = this.clock();
    const entry = { id: randomUUID(), arrivedAt: Math.floor(now / 1000), ...envelope, size: octets.length };
    this.stored.push({ entry, octets, owners: new Set(owners), expiresAt: now + this.limits.keptMs });
    this.keptBytes += octets.length;
    return entry;
  }

  /** A message that was also sent to others stays in their inboxes. */
  clear(owner: Owner): void {
    for (const { owners } of this.stored) owners.delete(owner);
    this.prune();
  }

  /** Forgets the messages that are too old, or that no one owns any longer. */
  prune(): void {
    const now = this.clock();
    this.stored = this.stored.filter(({ owners, expiresAt }) => owners.size > 0 && expiresAt > now);
    this.keptBytes = totalSize(this.stored);
  }

  private fits(bytes: number): boolean {
    return this.keptBytes + this.arrivingBytes + bytes <= this.limits.totalBytes;
  }

  private ownedBy(owner: Owner): Stored[] {
    this.prune();
    return this.stored.filter(({ owners }) => owners.has(owner));
  }
}
