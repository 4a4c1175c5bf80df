// A worker asks its page for DNS records, and the page asks the server. So several workers can share their answers,
// and the page can say when the server makes it wait.
import { cachedSource } from '../../protocol/keys/cache.ts';
import type { KeyAnswer } from '../../protocol/keys/source.ts';
import type { KeyQuestion, KeyReply } from './protocol.ts';

const pending = new Map<number, (answer: KeyAnswer) => void>();
let lastId = 0;
let page: MessagePort | undefined;

function connectToPage(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: { id, answer } }: MessageEvent<KeyReply>) => {
    pending.get(id)?.(answer);
    pending.delete(id);
  };
  self.postMessage({}, { transfer: [port2] });
  return port1;
}

function askPage(name: string, fresh = false): Promise<KeyAnswer> {
  return new Promise((resolve) => {
    const question: KeyQuestion = { id: ++lastId, name, fresh };
    pending.set(question.id, resolve);
    page ??= connectToPage();
    page.postMessage(question);
  });
}

// Kept a little while, so that typing does not ask again at each key stroke.
export const httpKeys = cachedSource(askPage, { answer: 60_000, failure: 5000 });
