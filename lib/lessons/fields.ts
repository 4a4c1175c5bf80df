import { authorHop, listHop } from '../lab/plan-hop.ts';
import { deliver, forwarderHop, type LessonMessage } from './delivery.ts';

export interface FieldsSettings {
  lastHop: 'author' | 'list' | 'forwarder';
  listEdits: boolean;
}

export function buildFieldsMessage({ lastHop, listEdits }: FieldsSettings): Promise<LessonMessage> {
  const hops = [authorHop()];
  if (lastHop !== 'author') hops.push(listHop(listEdits ? {} : { edit: undefined }));
  if (lastHop === 'forwarder') hops.push(forwarderHop());
  return deliver(hops);
}
