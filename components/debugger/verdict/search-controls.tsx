'use client';

import { FileCheck, GitCompareArrows, Search } from 'lucide-react';
import { LIMITS } from '@/lib/base/limits';
import { askForCopy } from '@/lib/report/why';
import { FileButton } from '../../ui/file-button';
import { LinkButton, Remark } from '../remark';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';
import { RecoveredDownload } from './recovered-download';

const HARDER = 10;

function SentCopy({ store: { message, dispatch, openFiles } }: { store: DebuggerStore }) {
  const { sentCopy, unexplained } = useReportContext().report;
  const { sent } = message;
  if (sent) {
    return (
      <Remark Icon={FileCheck} tone={sentCopy?.state === 'matches' ? 'text-muted' : 'text-warn'}>
        The second file is taken as the sender’s copy. {sentCopy?.sentence}{' '}
        <LinkButton onClick={() => dispatch({ type: 'set-sent', sent: null })}>Remove it</LinkButton> or{' '}
        <LinkButton onClick={() => openFiles([{ path: 'the sender’s copy', file: sent }])}>
          open it on its own
        </LinkButton>
      </Remark>
    );
  }
  if (unexplained?.nextStep.action !== 'sent-copy') return null;
  // A copy of the file, since a File stops being readable once it is saved again on disk.
  const take = async ([file]: File[]) =>
    file &&
    dispatch({ type: 'set-sent', sent: new Blob([await file.slice(0, LIMITS.messageBytes + 1).arrayBuffer()]) });
  return (
    <Remark Icon={FileCheck}>
      {askForCopy(unexplained.nextStep.check)} Drop it here, or{' '}
      <FileButton className="link inline-flex items-center gap-1 align-bottom" onFiles={take}>
        add the sender’s copy
      </FileButton>
    </Remark>
  );
}

function CompareOffer() {
  const { report, select } = useReportContext();
  const { action, check } = report.unexplained?.nextStep ?? {};
  if (action !== 'compare') return null;
  return (
    <Remark Icon={GitCompareArrows}>
      If the signer is your code, the octets that it hashed will show the difference.{' '}
      <LinkButton onClick={() => select({ tab: 'compare', check })}>Compare them with the draft’s</LinkButton>
    </Remark>
  );
}

function SearchAgain({ store: { options, setOptions } }: { store: DebuggerStore }) {
  const { unexplained } = useReportContext().report;
  const effort = options.effort ?? 1;
  if (unexplained?.cancelled) {
    return (
      <Remark Icon={Search}>
        The search for a cause was cancelled.{' '}
        <LinkButton onClick={() => setOptions({ effort })}>Search again</LinkButton>
      </Remark>
    );
  }
  if (!unexplained?.exhausted) return null;
  return (
    <Remark Icon={Search}>
      The search reached its limit of work.{' '}
      {effort < LIMITS.effort && (
        <LinkButton onClick={() => setOptions({ effort: Math.min(effort * HARDER, LIMITS.effort) })}>
          Search harder
        </LinkButton>
      )}
    </Remark>
  );
}

/** The search for a failure's cause: its progress while it runs, and the next steps once it has ended. */
export function SearchControls({ store, searched }: { store: DebuggerStore; searched: number | null }) {
  const { client, report, analysis } = useReportContext();
  if (analysis.stage !== 'done') {
    if (searched === null) return null;
    return (
      <Remark Icon={Search}>
        <progress aria-label="Search for a cause" className="accent-accent mr-2 h-2 align-middle" value={searched} />
        <LinkButton onClick={() => client.call('cancelSearch')}>Cancel the search</LinkButton>
      </Remark>
    );
  }
  return (
    <>
      {report.recoverable && <RecoveredDownload />}
      <SentCopy store={store} />
      <CompareOffer />
      <SearchAgain store={store} />
    </>
  );
}
