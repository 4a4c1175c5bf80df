// Hops with fixed keys and times, for the lessons, the test pack, the examples and the tests.
import type { HopPlan } from './build-chain.ts';
import { listEdit } from './edit.ts';
import type { SigningAlgorithm } from './keys/algorithms.ts';
import { practiceKey } from './keys/practice-key.ts';

export const SENT_AT = Date.UTC(2026, 11, 18, 9) / 1000;

export const ANN = 'ann@author.example';
export const TEAM = 'team@list.example';
export const TEAM_BOUNCES = 'team-bounces@list.example';
export const BO = 'bo@reader.example';

export interface HopOptions extends Partial<HopPlan> {
  /** The algorithms of the practice keys that it signs with, grouped as `keys` is. Default: Ed25519 alone. */
  algorithms?: SigningAlgorithm[][];
}

export const sending = (mailFrom: string, recipient: string) => ({ mailFrom, rcptTo: [recipient] });

export async function planHop(domain: string, route: HopPlan['route'], options: HopOptions = {}): Promise<HopPlan> {
  const { algorithms = [['ed25519-sha256']], ...rest } = options;
  const keys: HopPlan['keys'][number][] = [];
  for (const group of algorithms) keys.push(await Promise.all(group.map((name) => practiceKey(domain, name))));
  return { domain, route, time: SENT_AT, keys, ...rest };
}

/** Ann writes to a list. */
export const authorHop = (options?: HopOptions) => planHop('author.example', sending(ANN, TEAM), options);

/** A minute later, the list adds its tag, fields and footer, and sends her message on to Bo. */
export const listHop = (options?: HopOptions) =>
  planHop('list.example', sending(TEAM_BOUNCES, BO), {
    time: SENT_AT + 60,
    flags: ['exploded'],
    edit: listEdit('team', 'list.example'),
    ...options,
  });
