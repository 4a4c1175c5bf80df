// Standard output for rows that come one by one, with a line of progress below them on a terminal.
import { once } from 'node:events';
import { warn } from '../terminal.ts';

/** Rows are gathered for this long, so that a terminal does not flicker and a quick run is written at once. */
const GATHER_MILLISECONDS = 100;
const MOST_GATHERED = 64 * 1024;

export class Output {
  private gathered = '';
  private progress = '';
  private isProgressShown = false;
  private timer: NodeJS.Timeout | undefined;

  constructor() {
    process.once('exit', () => this.showProgress(''));
  }

  /** Resolves when there is room for more, so that a slow reader slows the run and fills no memory. */
  async write(text: string, progress: string): Promise<void> {
    this.gathered += text;
    this.progress = progress;
    this.timer ??= setTimeout(() => this.flush(), GATHER_MILLISECONDS);
    if (this.gathered.length > MOST_GATHERED) this.flush();
    if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
  }

  /** A line on standard error, in its place among the rows. */
  warn(message: string): void {
    this.finishWith('');
    warn(message);
  }

  /** Writes all that was gathered, and takes the progress away. */
  finishWith(text: string): void {
    this.gathered += text;
    this.progress = '';
    this.flush();
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.showProgress('');
    if (this.gathered) process.stdout.write(this.gathered);
    this.gathered = '';
    this.showProgress(this.progress);
  }

  private showProgress(text: string): void {
    if (!process.stderr.isTTY || !(text || this.isProgressShown)) return;
    process.stderr.write(`\r\x1b[K${text}`);
    this.isProgressShown = text !== '';
  }
}
