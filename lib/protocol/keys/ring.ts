import { LIMITS } from '../../base/limits.ts';
import { errorText } from '../../base/words.ts';
import { isKeyName, type KeyAnswer, type KeySource } from './source.ts';

/** The look-ups of one message: each name is asked once, and never throws. */
export interface KeyRing {
  /** Null while the answer is not to be waited for. */
  lookUp(name: string): Promise<KeyAnswer | null>;
  /** Each name asked, in order; null until it is answered. */
  answers: ReadonlyMap<string, KeyAnswer | null>;
}

export function openKeyRing(source: KeySource): KeyRing {
  const asked = new Map<string, Promise<KeyAnswer>>();
  const answers = new Map<string, KeyAnswer | null>();
  const ask = async (name: string): Promise<KeyAnswer> => {
    if (!isKeyName(name)) return { records: [] };
    if (asked.size >= LIMITS.dnsLookups) return { error: `past the limit of ${LIMITS.dnsLookups} look-ups a message` };
    answers.set(name, null);
    const answer = await Promise.resolve(name)
      .then(source)
      .catch((error: unknown) => ({ error: errorText(error) }));
    answers.set(name, answer);
    return answer;
  };
  return {
    answers,
    lookUp(name) {
      const answer = asked.get(name) ?? ask(name);
      asked.set(name, answer);
      return answer;
    },
  };
}

/** The same ring, but it starts each look-up without waiting for it. */
export const withoutWaiting = (ring: KeyRing): KeyRing => ({
  answers: ring.answers,
  lookUp: async (name) => {
    void ring.lookUp(name);
    return ring.answers.get(name) ?? null;
  },
});
