// The parts from which the cases of the test pack are made.
import type { AnalyzeOptions } from '../../analysis/options.ts';
import type { MistakeCode } from '../../diagnose/catalogue.ts';
import type { HopPlan } from '../build-chain.ts';
import { listEdit } from '../edit.ts';
import type { SigningAlgorithm } from '../keys/algorithms.ts';
import { practiceKey } from '../keys/practice-key.ts';

export const PACK_TIME = Date.UTC(2026, 11, 18, 9) / 1000;

export interface PackCase {
  name: string;
  about: string;
  /** The result string, or `PASS`. It is written down from the draft, never taken from the verifier. */
  expected: string;
  /** The section of the draft that it tests. Default: that of its deciding problem. */
  section?: string;
  hops: Promise<HopPlan>[];
  /** Where the delivery is not a minute after signing, with the envelope of the last hop. */
  delivery?: Pick<AnalyzeOptions, 'now' | 'mailFrom' | 'rcptTo' | 'trustNull'>;
  /** Records to publish besides, or in place of, those of the hops' keys. */
  records?: Record<string, string[]>;
  mistake?: MistakeCode;
  /** Why another verifier may fairly differ. */
  caveat?: string | null;
}

export type HopChanges = Partial<HopPlan> & { algorithms?: SigningAlgorithm[][] };

export async function packHop(domain: string, to: string, changes: HopChanges = {}): Promise<HopPlan> {
  const { algorithms = [['ed25519-sha256']], ...rest } = changes;
  const keys = await Promise.all(
    algorithms.map((group) => Promise.all(group.map((name) => practiceKey(domain, name)))),
  );
  return { domain, keys, time: PACK_TIME, route: { mailFrom: `<bounces@${domain}>`, rcptTo: [`<${to}>`] }, ...rest };
}

export const author = (changes?: HopChanges) => packHop('author.example', 'team@list.example', changes);

export const list = (changes?: HopChanges) =>
  packHop('list.example', 'bo@reader.example', { edit: listEdit('team', 'list.example'), ...changes });

export const packCase = (
  name: string,
  about: string,
  expected: string,
  hops: PackCase['hops'],
  rest: Partial<PackCase> = {},
): PackCase => ({ name, about, expected, hops, ...rest });
