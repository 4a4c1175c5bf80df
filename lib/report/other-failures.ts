// The standard order lets a missing key or an expiry decide, and the verdict alone would then hide a hash that failed.
import { listed } from '../base/words.ts';
import { checkName } from './check-names.ts';
import type { Report } from './schema.ts';
import { hasOnlyDkim1 } from './summary.ts';

const HASH_MISMATCH = new Set(['header-mismatch', 'body-mismatch', 'no-hash-group']);
const NO_RETRY = 'A later try cannot pass.';

const failedToo = (checks: readonly string[]): string =>
  `The ${listed(checks.map(checkName), 4)} ${checks.length > 1 ? 'have' : 'has'} failed too.`;

function dkim1Note({ dkim1 }: Report): string | null {
  const hidden = dkim1.filter(({ result, body }) => result !== 'fail' && body.state === 'fail');
  if (!hidden.length) return null;
  const note = `${failedToo(hidden.map(({ id }) => `${id}.body`))} Verifiers that check hashes first will answer FAIL.`;
  const waiting = dkim1.filter(({ result }) => result === 'temperror');
  return waiting.length && waiting.every((signature) => hidden.includes(signature)) ? `${note} ${NO_RETRY}` : note;
}

/** What has failed besides the deciding problem, to be shown beside it. Null when the verdict hides nothing. */
export function otherFailuresNote(report: Report): string | null {
  if (hasOnlyDkim1(report)) return dkim1Note(report);
  const { result, problems, instances } = report;
  const [deciding] = problems;
  if (!deciding || HASH_MISMATCH.has(deciding.code)) return null;
  const hash = problems.find(({ code }) => HASH_MISMATCH.has(code));
  if (hash) {
    const failed = instances
      .toReversed()
      .flatMap((instance) =>
        (['header', 'body'] as const).flatMap((part) => (instance[part] === 'fail' ? `${instance.id}.${part}` : [])),
      );
    const note = `${failedToo(failed)} Verifiers that check hashes first will answer “${hash.message}”.`;
    return result === 'temperror' ? `${note} ${NO_RETRY}` : note;
  }
  const lasting = problems.find(({ state }) => state === 'fail' || state === 'permerror');
  return result === 'temperror' && lasting ? `Another check has failed too: “${lasting.message}”. ${NO_RETRY}` : null;
}
