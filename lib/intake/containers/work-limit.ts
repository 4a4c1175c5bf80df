import { Refused } from '../refusal.ts';

const MOST_PASSES = 12;
const ALWAYS_ALLOWED = 1_000_000;

/** A reader that searches on from many places could take quadratic time. This allows a few passes over the input. */
export class WorkLimit {
  private left: number;

  constructor(
    inputSize: number,
    private readonly form: string,
  ) {
    this.left = inputSize * MOST_PASSES + ALWAYS_ALLOWED;
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0)
      throw new Refused(
        'damaged-container',
        `This looks like ${this.form}, but with too many messages that never end.`,
      );
  }
}
