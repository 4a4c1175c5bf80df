import type { CheckState, Result } from '../protocol/dkim2/problems.ts';

export interface Entry {
  state?: CheckState | Result;
  text: string;
  details?: string[];
}

export interface Section {
  title: string;
  entries: Entry[];
}
