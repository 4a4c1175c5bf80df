'use client';

import { Download } from 'lucide-react';
import { LinkButton, Remark } from '../remark';
import { useReportContext, useWorkerQuery } from '../state/report-context';
import { useSaveFile } from '../state/use-save-file';

/** Saves the message with the proven changes undone, and says how much of it a signature vouches for. */
export function RecoveredDownload() {
  const { client, report } = useReportContext();
  const saveFile = useSaveFile();
  const { answer, fresh } = useWorkerQuery('', (worker) => worker.call('recoveredProof'));
  const proof = fresh ? answer : null;
  const isAsSigned = Boolean(proof?.signers.length) && !report.unexplained;
  return (
    <Remark Icon={Download}>
      <LinkButton onClick={async () => saveFile('recovered.eml', await client.call('recoveredFile'))}>
        Download the message {isAsSigned ? 'as it was signed' : 'with these changes undone'}
      </LinkButton>
      . {proof?.text}
    </Remark>
  );
}
