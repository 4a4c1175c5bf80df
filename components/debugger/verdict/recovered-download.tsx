'use client';

import { Download } from 'lucide-react';
import { download } from '../../ui/browser';
import { LinkButton, Remark } from '../remark';
import { useReportContext, useWorkerQuery } from '../state/report-context';

/** Saves the message with the proven changes undone, and says how much of it a signature vouches for. */
export function RecoveredDownload() {
  const { client, report } = useReportContext();
  const { answer, fresh } = useWorkerQuery('', (worker) => worker.call('recoveredProof'));
  if (!answer || !fresh) return null;
  const isAsSigned = answer.signers.length > 0 && !report.unexplained;
  return (
    <Remark Icon={Download}>
      <LinkButton onClick={async () => download('recovered.eml', await client.call('recoveredFile'))}>
        Download the message {isAsSigned ? 'as it was signed' : 'with these changes undone'}
      </LinkButton>
      . {answer.text}
    </Remark>
  );
}
