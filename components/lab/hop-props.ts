import type { Routed } from '@/lib/lab/route';
import type { Report } from '@/lib/report/schema';
import type { HopForm } from './state/lab-state';
import type { ShownHop } from './state/use-build';

/** What each part of a hop's card is given. */
export interface HopProps {
  hop: Routed<HopForm>;
  built: ShownHop | undefined;
  /** The last finished report, if the chain could be signed. */
  report: Report | null;
  /** The report is of an earlier state of the chain. */
  stale: boolean;
  /** With an `undoNote`, such as "Your edit was discarded.", the page shows that note and offers Undo. */
  onChange(changes: Partial<HopForm>, undoNote?: string): void;
}
