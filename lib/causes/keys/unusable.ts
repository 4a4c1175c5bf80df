import { isFault, readKeyRecord } from '../../protocol/keys/record.ts';
import type { KeyAnswer } from '../../protocol/keys/source.ts';
import type { CheckedMessage } from '../checked.ts';

/** A key's name whose TXT records could not be used as a key. */
export interface UnusableKey {
  name: string;
  /** A sentence that starts with the name. */
  problem: string;
  records: string[];
  /** A likely cause, which nothing proves. */
  hint: string | null;
}

function hintFor(answer: KeyAnswer, records: readonly string[]): string | null {
  const found = readKeyRecord(answer);
  if (!isFault(found)) return null;
  if (records.some((text) => /^"?v=spf1\b/i.test(text)) && found.code === 'key-missing')
    return 'This is an SPF record. A wildcard in the zone probably answers for every name that has no record of its own, so the key is not published at this name.';
  const alias = 'alias' in answer && typeof answer.alias === 'string' ? answer.alias : null;
  if (alias && !records.length)
    return `The name is a CNAME to ${alias}, which has no TXT record. The provider there has not published the key yet, or has withdrawn it.`;
  if (records.length) return null;
  return 'Check the selector’s spelling. If the name is a CNAME, check that its target exists and has the record.';
}

export function unusableKeys({ verification, dkim1, delivery }: CheckedMessage): UnusableKey[] {
  const problems = new Map<string | null, string | null>();
  for (const { keyName, key, faults } of dkim1) {
    const fault = key ? undefined : faults.find(({ code }) => code.startsWith('key-'));
    problems.set(keyName, fault ? `${fault.message}.` : null);
  }
  for (const { code, keyName, detail } of verification.signatures.flatMap(({ items }) => items.flat())) {
    if (code?.startsWith('key-')) problems.set(keyName, detail);
  }
  return [...problems].flatMap(([name, problem]) => {
    const answer = name && delivery.keys.answers.get(name);
    if (!name || !problem || !answer || !('records' in answer)) return [];
    return { name, problem, records: answer.records, hint: hintFor(answer, answer.records) };
  });
}
