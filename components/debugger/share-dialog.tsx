'use client';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { CHAT_LINK_CHARACTERS } from '@/lib/base/limits';
import { count } from '@/lib/base/words';
import { reportToMarkdown } from '@/lib/report/markdown';
import { reportToText } from '@/lib/report/text';
import { Alert } from '../ui/alert';
import { Choice } from '../ui/choice';
import { CopyButton } from '../ui/copy-button';
import { Dialog } from '../ui/dialog';
import { useReportContext, useWorkerQuery } from './state/report-context';
import { useSaveFile } from './state/use-save-file';

const SCOPES = { whole: 'Whole message', headers: 'Headers only' };

// An input this long takes the page a noticeable time to lay out.
const LONGEST_SHOWN = 100_000;

export function ShareDialog({ onClose }: { onClose(): void }) {
  const { client, report, revision, unsigned, check, view: selected } = useReportContext();
  const saveFile = useSaveFile();
  const [scope, setScope] = useState<keyof typeof SCOPES>('whole');
  const headersOnly = scope === 'headers';
  const view = {
    ...selected,
    revision: revision ?? undefined,
    unsigned: unsigned ?? undefined,
    check: check ?? undefined,
  };
  const { answer: fragment, fresh } = useWorkerQuery(scope, (worker) => worker.call('fragment', view, headersOnly));
  const link = fresh && fragment ? `${location.origin}/#${fragment}` : '';
  const isLocal = /^(?:localhost|127\.|\[::1\])/.test(location.hostname);
  const alternatives = headersOnly ? 'Send a case file instead.' : 'Share the headers only, or send a case file.';

  return (
    <Dialog title="Share" onClose={onClose}>
      <div className="flex flex-col gap-3">
        <p className="text-muted">
          The link holds the message itself, with the DNS answers, time and settings of this check, so it will show the
          same report in a year. Nothing is stored on a server.
          {report.sentCopy && ' The sender’s copy is not included.'}
        </p>
        <div>
          <Choice label="What to share" options={SCOPES} value={scope} onChange={setScope} />
        </div>
        <div className="bg-sunken rounded-md px-3 py-2">
          <h3 className="font-medium">Anyone who has it can read</h3>
          <ul className="text-muted list-disc pl-5">
            <li>{headersOnly ? 'every header field, but not the body' : 'the whole message, attachments included'};</li>
            <li>text that hops removed, which the recipes restore{headersOnly && ', lines of the body included'};</li>
            <li>the sender and recipients of every hop, which mf= and rt= name.</li>
          </ul>
        </div>
        <div className="flex gap-2">
          <input
            readOnly
            aria-label="Permalink"
            className="field wire min-w-0 flex-1"
            value={link.length > LONGEST_SHOWN ? '' : link}
            placeholder={fresh ? link && 'Too long to show here' : 'Making the link…'}
            onFocus={({ target }) => target.select()}
          />
          {link && (
            <CopyButton text={link} className="button button-primary">
              Copy link
            </CopyButton>
          )}
        </div>
        {link && (
          <p className="text-muted -mt-2 text-xs">
            {count(link.length, 'character')}.
            {isLocal &&
              ' It points at this machine. Someone else can paste it into their own copy of the debugger, or give it to dkim2-debugger verify.'}
          </p>
        )}
        {link.length > CHAT_LINK_CHARACTERS && (
          <Alert>
            Many chat tools cut a link of over {count(CHAT_LINK_CHARACTERS, 'character')}. {alternatives}
          </Alert>
        )}
        {fresh && !fragment && <Alert>This is too large for a link. {alternatives}</Alert>}
        <div>
          <button
            type="button"
            className="button"
            onClick={async () =>
              saveFile(
                headersOnly ? 'headers.dkim2.json' : 'dkim2.json',
                await client.call('caseFile', view, headersOnly),
              )
            }
          >
            <Download size={15} aria-hidden />
            Download a case file
          </button>
        </div>
        <div className="border-t pt-3">
          <h3 className="mb-2 font-medium">The report alone</h3>
          <div className="flex flex-wrap gap-2">
            <CopyButton text={() => reportToMarkdown(report)}>Copy as Markdown</CopyButton>
            <CopyButton text={() => reportToText(report)}>Copy as 72-column text</CopyButton>
            <button
              type="button"
              className="button"
              onClick={() => saveFile('report.json', `${JSON.stringify(report, null, 2)}\n`)}
            >
              <Download size={15} aria-hidden />
              Download JSON
            </button>
          </div>
        </div>
      </div>
    </Dialog>
  );
}
