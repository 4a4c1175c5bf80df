'use client';

import { Download, FileCheck, Search } from 'lucide-react';
import { LIMITS } from '@/lib/base/limits';
import { ASK_FOR_COPY } from '@/lib/report/why';
import { download } from '../../ui/browser';
import { FileButton } from '../../ui/file-button';
import { Action, Remark } from '../remark';
import { useInspection } from '../state/inspection';
import type { Workspace } from '../state/use-workspace';

const HARDER = 10;

function SentCopy({ workspace: { work, dispatch, openFiles } }: { workspace: Workspace }) {
  const { sentCopy, unexplained } = useInspection().report;
  const { sent } = work;
  if (sent) {
    return (
      <Remark Icon={FileCheck} tone={sentCopy?.state === 'matches' ? 'text-muted' : 'text-warn'}>
        The second file is taken as the sender’s copy. {sentCopy?.sentence}{' '}
        <Action onClick={() => dispatch({ type: 'set-sent', sent: null })}>Remove it</Action> or{' '}
        <Action onClick={() => openFiles([{ path: 'the sender’s copy', file: sent }])}>open it on its own</Action>
      </Remark>
    );
  }
  if (!unexplained?.sentCopyWouldHelp) return null;
  // A copy of the file, since a File stops being readable once it is saved again on disk.
  const take = async ([file]: File[]) =>
    file &&
    dispatch({ type: 'set-sent', sent: new Blob([await file.slice(0, LIMITS.messageBytes + 1).arrayBuffer()]) });
  return (
    <Remark Icon={FileCheck}>
      {ASK_FOR_COPY} Drop it here, or{' '}
      <FileButton className="link inline-flex items-center gap-1 align-bottom" onFiles={take}>
        add the sender’s copy
      </FileButton>
    </Remark>
  );
}

function SearchAgain({ workspace: { options, setOptions } }: { workspace: Workspace }) {
  const { unexplained } = useInspection().report;
  const effort = options.effort ?? 1;
  if (unexplained?.cancelled) {
    return (
      <Remark Icon={Search}>
        The search for a cause was cancelled. <Action onClick={() => setOptions({ effort })}>Search again</Action>
      </Remark>
    );
  }
  if (!unexplained?.exhausted) return null;
  return (
    <Remark Icon={Search}>
      The search reached its limit of work.{' '}
      {effort < LIMITS.effort && (
        <Action onClick={() => setOptions({ effort: Math.min(effort * HARDER, LIMITS.effort) })}>Search harder</Action>
      )}
    </Remark>
  );
}

/** The search for a failure's cause: its progress while it runs, and the next steps once it has ended. */
export function SearchControls({ workspace, searched }: { workspace: Workspace; searched: number | null }) {
  const { client, report, outcome } = useInspection();
  if (outcome.stage !== 'done') {
    if (searched === null) return null;
    return (
      <Remark Icon={Search}>
        <progress aria-label="Search for a cause" className="accent-accent mr-2 h-2 align-middle" value={searched} />
        <Action onClick={() => client.call('cancelSearch')}>Cancel the search</Action>
      </Remark>
    );
  }
  const saveRecovered = async () => download('recovered.eml', await client.call('recoveredFile'));
  return (
    <>
      {report.recoverable && (
        <Remark Icon={Download}>
          <Action onClick={saveRecovered}>
            {report.unexplained
              ? 'Download the message with these changes undone'
              : 'Download the message as it was signed'}
          </Action>
        </Remark>
      )}
      <SearchAgain workspace={workspace} />
      <SentCopy workspace={workspace} />
    </>
  );
}
