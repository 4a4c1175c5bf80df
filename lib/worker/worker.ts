import { errorText } from '../base/words.ts';
import type { Request, Response } from './protocol.ts';
import { Service, type Update } from './service.ts';

const service = new Service();
const respond = (response: Response) => self.postMessage(response);

self.addEventListener('message', async ({ data: { id, method, args } }: MessageEvent<Request>) => {
  const notify = (update: Update) => respond({ id, update });
  try {
    respond({
      id,
      result: await Reflect.apply(service[method], service, method === 'analyze' ? [...args, notify] : args),
    });
  } catch (error) {
    respond({ id, error: errorText(error) });
  }
});
