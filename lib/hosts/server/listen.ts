import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { errorText } from '../../base/words.ts';

/** Returns the port that was bound. `option` is the flag with which the user can pick another. */
export async function listen(server: Server, host: string, port: number, option: string): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') throw new Error(`Port ${port} is in use. Pick another with ${option}.`);
    if (code === 'EACCES') throw new Error(`Port ${port} needs more privileges. Pick one above 1023 with ${option}.`);
    throw new Error(`Cannot listen on ${host}: ${errorText(error)}`);
  }
}
