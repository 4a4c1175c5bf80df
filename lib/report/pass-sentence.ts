import { listed } from '../base/words.ts';
import type { Report } from './schema.ts';

const UNCHECKED_NAMES: Record<string, string> = { Time: 'the age of signatures', Custody: 'the chain of custody' };

/** A pass has no standard string. This says what it covers, and no more. */
export function passSentence({ instances, signatures }: Report): string {
  const labels = signatures.flatMap(({ checks }) =>
    checks.filter(({ state }) => state === 'unchecked').map(({ label }) => label),
  );
  const hashesSkipped = instances.some(({ header, body }) => header !== 'pass' || body !== 'pass');
  const skipped = new Set([
    ...(hashesSkipped ? ['some hashes'] : []),
    ...labels.map((label) => UNCHECKED_NAMES[label] ?? label),
  ]);
  if (!skipped.size)
    return 'Every hop’s signature verifies, every revision matches its hashes, and the chain of custody is unbroken.';
  const hashes = hashesSkipped ? '' : ', and every revision matches its hashes';
  return `Every hop’s signature verifies${hashes}. Not checked: ${listed([...skipped])}.`;
}
