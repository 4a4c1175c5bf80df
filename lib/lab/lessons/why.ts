import { signDkim1 } from '../../dkim1/sign.ts';
import { demoKey } from '../demo-key.ts';
import { ANN, authorHop, BO, deliver, LETTER, listHop, type Scene, STRANGER, sending, withOptions } from './scene.ts';

export interface WhySettings {
  journey: 'direct' | 'list' | 'replay';
}

/** One message that its author signed both ways, so that the two protocols judge the same journey. */
export async function stageWhy({ journey }: WhySettings): Promise<Scene> {
  const signed = await signDkim1(LETTER, 'author.example', await demoKey('author.example'));
  if (journey === 'list') return deliver([authorHop(), listHop()], signed);
  const direct = await deliver([authorHop({ route: sending(ANN, BO) })], signed);
  return journey === 'replay' ? withOptions(direct, { rcptTo: [STRANGER] }) : direct;
}
