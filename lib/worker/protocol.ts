import type { Service, Update } from './service.ts';

export type Method = keyof Service;

export interface Request {
  id: number;
  method: Method;
  args: unknown[];
}

export type Response = { id: number } & ({ result: unknown } | { error: string } | { update: Update });
