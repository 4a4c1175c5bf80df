import type { AnalyzeOptions } from '../analysis/options.ts';
import { type KeyAnswer, notInLink, pinnedKeys } from '../keys/source.ts';
import { httpKeys } from './http-keys.ts';

export interface Job {
  /** A Blob passes to the worker without being copied on the page's thread. */
  input: Blob;
  options: AnalyzeOptions;
  /** Answers that are used in place of DNS. */
  keys: Readonly<Record<string, KeyAnswer>>;
  /** No other name is looked up either. */
  sealed: boolean;
}

export const sourceFor = ({ keys, sealed }: Pick<Job, 'keys' | 'sealed'>) =>
  pinnedKeys(keys, sealed ? notInLink : (name) => httpKeys(name));
