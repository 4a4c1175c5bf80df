// What the page opens as it loads: the tab's saved state, a link, a message from another tab, or an early paste.
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { DebuggerAction } from './debugger-state';
import { namedFiles } from './dropped-files';
import { isHandOver, takeHandOver } from './hand-over';
import { filesToActions, inputToActions } from './input-to-actions';
import { restore } from './storage';

export const hasLink = (): boolean => /^#v\d*/.test(location.hash);

/** The box is emptied first, so that a link which cannot be opened goes there, where it can be corrected. */
export async function readLink(client: WorkerClient): Promise<DebuggerAction[]> {
  return [
    { type: 'empty-box' },
    ...(await inputToActions(client, { source: { kind: 'link' }, input: new Blob([location.href]) })),
  ];
}

/** What was pasted or dropped before React had loaded. */
async function readEarlyInput(client: WorkerClient): Promise<DebuggerAction[]> {
  const { text = '', files = [] } = globalThis.takeEarlyInput?.() ?? {};
  if (text) return inputToActions(client, { source: { kind: 'paste' }, input: new Blob([text]) });
  return files.length ? filesToActions(client, namedFiles(files), undefined) : [];
}

export async function readAtStart(client: WorkerClient): Promise<DebuggerAction[]> {
  const [saved, ...given] = await Promise.all([
    restore(),
    hasLink() ? readLink(client) : [],
    isHandOver() ? takeHandOver() : [],
    readEarlyInput(client),
  ]);
  return [{ type: 'restore', saved }, ...given.flat()];
}
