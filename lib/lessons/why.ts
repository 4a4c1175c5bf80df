import { demoKey } from '../lab/demo-key.ts';
import { ANN, authorHop, BO, listHop, sending } from '../lab/plan-hop.ts';
import { signDkim1 } from '../protocol/dkim1/sign.ts';
import { deliver, type LessonMessage, ORIGINAL, STRANGER, withOptions } from './delivery.ts';

export interface WhySettings {
  journey: 'direct' | 'list' | 'replay';
}

/** One message that its author signed both ways, so that DKIM1 and DKIM2 can be compared. */
export async function buildWhyMessage({ journey }: WhySettings): Promise<LessonMessage> {
  const signed = await signDkim1(ORIGINAL, 'author.example', await demoKey('author.example'));
  if (journey === 'list') return deliver([authorHop(), listHop()], signed);
  const direct = await deliver([authorHop({ route: sending(ANN, BO) })], signed);
  return journey === 'replay' ? withOptions(direct, { rcptTo: [STRANGER] }) : direct;
}
