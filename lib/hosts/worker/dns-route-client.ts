import type { KeyAnswer } from '../../protocol/keys/source.ts';

const TIMEOUT_MILLISECONDS = 10_000;
// Over HTTP/1.1 a browser sends this many requests at a time. The time that others spend queueing is not DNS's.
const SENT_AT_ONCE = 6;
// For a refusal that names no time, as a proxy's may not.
const USUAL_WAIT_SECONDS = 5;

/** `Retry-After` holds seconds or a date (RFC 9110 §10.2.3). Null if the response is not a refusal for now. */
function secondsToWait({ status, headers }: Response): number | null {
  const retryAfter = headers.get('retry-after') ?? '';
  const isRefusal = status === 429 || (status === 503 && retryAfter !== '');
  if (!isRefusal) return null;
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? USUAL_WAIT_SECONDS : Math.max(1, Math.ceil(seconds));
}

/** Checked without zod, which would add to the page's first load. */
async function answerIn(response: Response): Promise<KeyAnswer> {
  const content: Record<string, unknown> | null = await response.json().catch(() => null);
  const { records, alias, error } = content ?? {};
  if (Array.isArray(records) && records.every((record) => typeof record === 'string'))
    return typeof alias === 'string' ? { records, alias } : { records };
  return { error: typeof error === 'string' ? error : `the debugger’s server answered with status ${response.status}` };
}

/** Asks `/api/dns`. A refusal says nothing about the name, so it is waited out and never becomes the answer. */
export class DnsRouteClient {
  private inFlight = 0;
  private delayed = 0;
  private pause: { seconds: number; endsAt: number } = { seconds: 0, endsAt: 0 };
  private readonly listeners = new Set<() => void>();

  /** The one request that the page makes about a message: a DNS name. */
  lookUp = async (name: string, fresh = false): Promise<KeyAnswer> => {
    let answer = await this.askUnlessPaused(name, fresh);
    if (answer) return answer;
    this.delayed++;
    while (!answer) {
      this.notify();
      await new Promise((resolve) => setTimeout(resolve, this.pause.endsAt - performance.now()));
      answer = await this.askUnlessPaused(name, fresh);
    }
    this.delayed--;
    this.notify();
    return answer;
  };

  /** The pause that the server last asked for, or null when no look-up is waiting. */
  pauseSeconds = (): number | null => (this.delayed ? this.pause.seconds : null);

  /** Calls `listener` when `pauseSeconds` may have changed. Returns the function that ends this. */
  subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private notify(): void {
    for (const listener of this.listeners) listener();
  }

  /** Null when the look-up has to wait. */
  private async askUnlessPaused(name: string, fresh: boolean): Promise<KeyAnswer | null> {
    if (performance.now() < this.pause.endsAt) return null;
    const turns = Math.ceil(++this.inFlight / SENT_AT_ONCE);
    try {
      const query = new URLSearchParams({ name, ...(fresh && { fresh: '1' }) });
      const response = await fetch(`/api/dns?${query}`, { signal: AbortSignal.timeout(turns * TIMEOUT_MILLISECONDS) });
      const seconds = secondsToWait(response);
      if (seconds === null) return await answerIn(response);
      this.pause = { seconds, endsAt: Math.max(this.pause.endsAt, performance.now() + seconds * 1000) };
      return null;
    } catch {
      return { error: 'the debugger’s server could not be reached' };
    } finally {
      this.inFlight--;
    }
  }
}

/** One for the whole page, because the server counts all of its look-ups together. */
export const dnsRouteClient = new DnsRouteClient();
