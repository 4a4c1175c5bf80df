import * as z from 'zod/mini';
import { cachedSource } from '../../protocol/keys/cache.ts';
import type { KeyAnswer } from '../../protocol/keys/source.ts';

const TIMEOUT_MILLISECONDS = 10_000;

const replyShape = z.union([
  z.object({ records: z.array(z.string()), alias: z.optional(z.string()) }),
  z.object({ error: z.string() }),
]);

/** The one request that the page makes about a message: a DNS name. */
async function ask(name: string, fresh = false): Promise<KeyAnswer> {
  try {
    const address = new URL(`/api/dns?${new URLSearchParams({ name, ...(fresh && { fresh: '1' }) })}`, location.origin);
    const response = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) });
    const content: unknown = await response.json().catch(() => null);
    return (
      replyShape.safeParse(content).data ?? { error: `the debugger’s server answered with status ${response.status}` }
    );
  } catch {
    return { error: 'the debugger’s server could not be reached' };
  }
}

// Kept a little while, so that typing does not ask again at each key stroke.
export const httpKeys = cachedSource(ask, { answer: 60_000, failure: 5000 });
