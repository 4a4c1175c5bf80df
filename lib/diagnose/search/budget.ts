const MIB = 1024 * 1024;
const REPORT_EVERY = 4 * MIB;
const BASE_SHARE = 64 * MIB;
// The whole budget is that of one body and this many headers or small bodies.
const OTHER_SHARES = 2;
const BASE_COST_LIMIT = 19;

export type OnSearch = (spent: number) => Promise<'stop' | undefined>;

/** Counts work in octets hashed and never in time, so that the same input gives the same diagnoses. */
export class SearchBudget {
  /** Some search ran out of work before it ran out of ideas. */
  exhausted = false;
  cancelled = false;
  /** Combinations that cost more than this are too unlikely to try. */
  readonly costLimit: number;
  private readonly total: number;
  private spent = 0;
  private reported = 0;

  constructor(
    messageBytes: number,
    readonly effort: number,
    private readonly onSearch?: OnSearch,
  ) {
    this.total = this.shareFor(messageBytes) + OTHER_SHARES * this.shareFor(0) + effort * 10 * messageBytes;
    this.costLimit = BASE_COST_LIMIT + 2 * Math.log2(effort);
  }

  /** What one search may spend on a part of this size. A hopeless search must leave work for the other checks. */
  shareFor(octets: number): number {
    return this.effort * (BASE_SHARE + Math.min(240 * octets, 160 * MIB));
  }

  /** Nothing more can be tried. */
  get isSpent(): boolean {
    return this.cancelled || this.spent >= this.total;
  }

  get used(): number {
    return this.spent;
  }

  /** Counts work that is done already, such as decoding. */
  charge(octets: number): void {
    this.spent += octets;
  }

  /** Whether there is room to hash so many octets. If so they are counted, and the host gets a turn now and then. */
  async afford(octets: number): Promise<boolean> {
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
