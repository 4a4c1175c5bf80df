// The parts from which the cases of the test pack are made.

import type { MistakeCode } from '../../causes/catalogue/catalogue.ts';
import type { AnalyzeOptions } from '../../protocol/options.ts';
import type { HopPlan } from '../build-chain.ts';
import { listEdit } from '../edit.ts';
import { type HopOptions, planHop, sending } from '../plan-hop.ts';

export interface PackCase {
  name: string;
  about: string;
  /** The result string, or `PASS`. It is written down from the draft, never taken from the verifier. */
  expected: string;
  /** The section of the draft that it tests. Default: that of its deciding problem. */
  section?: string;
  hops: Promise<HopPlan>[];
  /** Default: delivered a minute after signing, with the envelope of the last hop. */
  delivery?: Pick<AnalyzeOptions, 'now' | 'mailFrom' | 'rcptTo' | 'trustNull'>;
  /** Records to publish besides, or in place of, those of the hops' keys. */
  records?: Record<string, string[]>;
  mistake?: MistakeCode;
  /** Why another verifier may fairly differ. */
  caveat?: string | null;
}

export const packHop = (domain: string, to: string, options?: HopOptions) =>
  planHop(domain, sending(`<bounces@${domain}>`, `<${to}>`), options);

export const author = (options?: HopOptions) => packHop('author.example', 'team@list.example', options);

export const list = (options?: HopOptions) =>
  packHop('list.example', 'bo@reader.example', { edit: listEdit('team', 'list.example'), ...options });

export const packCase = (
  name: string,
  about: string,
  expected: string,
  hops: PackCase['hops'],
  rest: Partial<PackCase> = {},
): PackCase => ({ name, about, expected, hops, ...rest });
