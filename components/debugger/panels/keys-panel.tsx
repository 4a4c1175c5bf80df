'use client';
import { RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { visibleText } from '@/lib/base/visible';
import { shorten } from '@/lib/base/words';
import type { KeyOrigin } from '@/lib/protocol/keys/source';
import type { Report } from '@/lib/report/schema';
import { CopyButton } from '../../ui/copy-button';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';
import { PasteKeys } from './paste-keys';

const ORIGINS: Record<KeyOrigin, string> = {
  dns: 'from DNS',
  given: 'pasted',
  link: 'from the link',
  example: 'from the example',
  lab: 'from the lab',
};

function statusOf({ records, error }: Pick<Report['keys'][number], 'records' | 'error'>, description?: string | null) {
  if (error) return `It could not be looked up: ${error}.`;
  if (!records) return 'Looking it up…';
  return records.length ? description : 'There is no TXT record at this name.';
}

interface Props {
  store: DebuggerStore;
}

function Key({ store, entry: { name, origin, records, error } }: Props & { entry: Report['keys'][number] }) {
  const { client, report } = useReportContext();
  const { message, dispatch } = store;
  const [pasting, setPasting] = useState(false);
  const description = [...report.signatures.flatMap(({ items }) => items), ...report.dkim1].find(
    ({ keyName, key }) => keyName === name && key,
  )?.key;
  const refetch = async () => {
    const [answer] = await client.call('refetch', [name]).catch(() => []);
    const { [name]: _replaced, ...others } = message.keys;
    // Without this, the link's own record would be used again, so the answer from DNS is stored as a key.
    const isPinned = message.history.link !== null && answer !== undefined;
    dispatch({ type: 'set-keys', keys: isPinned ? { ...others, [name]: { ...answer, origin: 'dns' } } : others });
  };
  return (
    <li aria-label={name} className="flex flex-col gap-1.5 border-b p-3">
      <div className="flex flex-wrap items-center gap-x-2">
        <h3 className="wire font-semibold">{name}</h3>
        <CopyButton text={name} what="the name" />
        <span
          className={`rounded px-1.5 py-0.5 text-xs ${origin === 'dns' || origin === 'example' ? 'bg-sunken text-muted' : 'bg-warn-soft text-warn'}`}
        >
          {ORIGINS[origin]}
        </span>
      </div>
      {records?.slice(0, 10).map((record, index) => (
        <div key={index} className="bg-sunken flex items-start gap-1 rounded-md py-1 pr-1 pl-2">
          <p className="wire min-w-0 flex-1 py-0.5">{shorten(visibleText(record), 480)}</p>
          <CopyButton text={record} what="the record" />
        </div>
      ))}
      <p className={error || records?.length === 0 ? 'text-warn' : 'text-muted text-xs empty:hidden'}>
        {statusOf({ records, error }, description)}
      </p>
      <div className="flex gap-2">
        <button type="button" className="button button-small" onClick={refetch}>
          <RefreshCw size={13} aria-hidden />
          {origin === 'dns' ? 'Refetch' : 'Fetch from DNS'}
        </button>
        <button
          type="button"
          className="button button-small"
          aria-expanded={pasting}
          onClick={() => setPasting(!pasting)}
        >
          Paste a record
        </button>
      </div>
      {pasting && (
        <PasteKeys
          names={[name]}
          only={name}
          onKeys={(answers) => {
            dispatch({ type: 'add-keys', keys: answers });
            setPasting(false);
          }}
        />
      )}
    </li>
  );
}

/** Each DNS record that the message needs, and where its answer came from. */
export function KeysPanel(props: Props) {
  const { keys } = useReportContext().report;
  return (
    <div>
      <ul aria-label="Keys">
        {keys.map((entry) => (
          <Key key={entry.name} entry={entry} {...props} />
        ))}
      </ul>
      <div className="flex flex-col gap-2 p-3">
        <h3 className="font-medium">{keys.length ? 'Give several keys at once' : 'This message needs no key'}</h3>
        <PasteKeys
          onKeys={(given) => props.store.dispatch({ type: 'add-keys', keys: given })}
          names={keys.map(({ name }) => name)}
        />
        <p className="text-muted text-xs">
          Pasted keys are used in place of DNS, also for later messages, until you press Clear.
        </p>
      </div>
    </div>
  );
}
