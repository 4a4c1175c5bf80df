const MIB = 1024 * 1024;
const REPORT_EVERY = 4 * MIB;
const BASE_WORK = 160 * MIB;
/**
 * The share of the remaining work that one search may spend, so that a hopeless one leaves some for the other checks.
 */
const SHARE = 0.65;
const BASE_COST_LIMIT = 19;

export type OnSearch = (spent: number) => Promise<'stop' | undefined>;

/** Counts work in octets hashed and never in time, so that the same input gives the same diagnoses. */
export class SearchBudget {
  /** Some search ran out of work with candidates still untried. */
  exhausted = false;
  cancelled = false;
  /** Combinations that cost more than this are too unlikely to try. */
  readonly costLimit: number;
  /** How much of that limit is owed to extra effort. */
  readonly extraCost: number;
  private readonly total: number;
  private spent = 0;
  private reported = 0;

  constructor(
    messageBytes: number,
    effort: number,
    private readonly onSearch?: OnSearch,
  ) {
    // That is enough to hash a message of 1 MB about 250 times, and one of 25 MB about 20 times.
    this.total = effort * (BASE_WORK + Math.min(100 * messageBytes, 80 * MIB) + 10 * messageBytes);
    this.costLimit = BASE_COST_LIMIT + 2 * Math.log2(effort);
    this.extraCost = Math.max(0, this.costLimit - BASE_COST_LIMIT);
  }

  /** The work that the next search may do. */
  get share(): number {
    return SHARE * Math.max(0, this.total - this.spent);
  }

  /** Nothing more can be tried. */
  get isSpent(): boolean {
    return this.cancelled || this.spent >= this.total;
  }

  get used(): number {
    return this.spent;
  }

  /** Whether one more pass over a large body still leaves something for the other checks. */
  hasRoomFor(octets: number): boolean {
    const hasRoom = !this.isSpent && octets <= this.share;
    this.exhausted ||= !hasRoom && !this.cancelled;
    return hasRoom;
  }

  /** Counts work that is done already, such as decoding. */
  charge(octets: number): void {
    this.spent += octets;
  }

  /** Spends the work of hashing so many octets, and now and then reports progress. False if the search must stop. */
  async trySpend(octets: number): Promise<boolean> {
    if (this.isSpent) {
      this.exhausted ||= !this.cancelled;
      return false;
    }
    this.spent += octets;
    if (this.onSearch && this.spent - this.reported >= REPORT_EVERY) {
      this.reported = this.spent;
      this.cancelled = (await this.onSearch(Math.min(1, this.spent / this.total))) === 'stop';
    }
    return !this.cancelled;
  }
}
