import { Remote } from './remote.ts';
import type { Vault } from './vault.ts';

export const VAULT_WORKER_URL = process.env.VAULT_WORKER_URL ?? '';

/** The page's handle on the worker that keeps large data. The worker starts with the first call. */
export const vault = new Remote<Pick<Vault, 'put' | 'get'>>(() => new Worker(VAULT_WORKER_URL, { type: 'module' }));
