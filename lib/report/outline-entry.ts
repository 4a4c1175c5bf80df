import type { Result, State } from '../dkim2/problems.ts';

export interface Entry {
  state?: State | Result;
  text: string;
  details?: string[];
}

export interface Section {
  title: string;
  entries: Entry[];
}
