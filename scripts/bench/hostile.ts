import { octets, RECORDS } from '../../lib/testing/literal-signer.ts';
import { HOSTILE_MAIL } from './hostile-mail.ts';
import type { Figure } from './measure.ts';
import { costUnderSmallHeap, verifyCall } from './processes.ts';

export async function* hostile(folder: string): AsyncGenerator<Figure> {
  for (const [name, build] of Object.entries(HOSTILE_MAIL)) {
    const call = verifyCall(folder, { message: octets(build()), records: RECORDS });
    const { seconds, megabytes } = costUnderSmallHeap(call);
    yield { work: `${name}: CPU`, value: seconds, target: 10, unit: 's' };
    yield { work: 'The same: peak memory', value: megabytes, target: 1000, unit: 'MB' };
  }
}
