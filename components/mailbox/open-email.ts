import { openInDebugger } from '../debugger/state/hand-over';

/** Strictly, since these are the server's own octets and no copy was made that could need repair. */
export async function openEmail(input: Blob, name: string): Promise<void> {
  await openInDebugger({ input, options: { strict: true }, keys: {}, sealed: false }, name);
}
