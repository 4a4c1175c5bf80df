import { authorHop, deliver, forwarderHop, listHop, type Scene } from './scene.ts';

export interface FieldsSettings {
  lastHop: 'author' | 'list' | 'forwarder';
  listEdits: boolean;
}

export function stageFields({ lastHop, listEdits }: FieldsSettings): Promise<Scene> {
  const hops = [authorHop()];
  if (lastHop !== 'author') hops.push(listHop(listEdits ? {} : { edit: undefined }));
  if (lastHop === 'forwarder') hops.push(forwarderHop());
  return deliver(hops);
}
