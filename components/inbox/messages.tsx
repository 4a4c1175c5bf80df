import { useState } from 'react';
import { count, errorText, listed } from '@/lib/base/words';
import type { InboxEntry } from '@/lib/mail/inbox-listing';
import { PasteKeys } from '../debugger/panels/paste-keys';
import { MessageTable } from '../message-table/message-table';
import { Alert } from '../ui/alert';
import { Disclosure } from '../ui/disclosure';
import { clearInbox } from './api';
import { openEntry } from './check';
import { type Keys, savedKeys, saveKeys } from './storage';
import { useRows } from './use-rows';

export function Messages({ secret, entries }: { secret: string; entries: readonly InboxEntry[] }) {
  const [keys, setKeys] = useState(savedKeys);
  const [failure, setFailure] = useState<string | null>(null);
  const rows = useRows(secret, entries, keys);
  const keyNames = Object.keys(keys);

  function changeKeys(next: Keys) {
    saveKeys(next);
    setKeys(next);
  }
  function showFailureOf(action: Promise<void>) {
    setFailure(null);
    action.catch((error: unknown) => setFailure(errorText(error)));
  }
  function open(id: string) {
    const entry = entries.find((one) => one.id === id);
    if (entry) showFailureOf(openEntry(secret, entry, keys));
  }

  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <h2 aria-live="polite" className="mr-auto text-base font-semibold">
          {entries.length ? count(entries.length, 'message') : 'Waiting for mail'}
        </h2>
        <button type="button" className="button" disabled={!entries.length} onClick={() => setKeys({ ...keys })}>
          Check again
        </button>
        <button
          type="button"
          className="button"
          disabled={!entries.length}
          onClick={() => showFailureOf(clearInbox(secret))}
        >
          Delete all
        </button>
      </div>
      {failure && <Alert>{failure}</Alert>}
      {keyNames.length > 0 && (
        <p className="text-muted wrap-anywhere">
          Your pasted records are used in place of DNS for {listed(keyNames, 3)}.{' '}
          <button type="button" className="link" onClick={() => changeKeys({})}>
            Forget them
          </button>
        </p>
      )}
      {rows.some(({ summary }) => summary?.lacksKeys) && (
        <p className="text-muted">Some keys were not found in DNS. You can paste them below.</p>
      )}
      <Disclosure summary="Keys that are not in DNS">
        <div className="card max-w-2xl p-4">
          <PasteKeys names={[]} onKeys={(added) => changeKeys({ ...keys, ...added })} />
        </div>
      </Disclosure>
      {entries.length ? (
        <MessageTable rows={rows} onOpen={open} nameTitle="Arrival" />
      ) : (
        <p className="card text-muted border-dashed p-8 text-center">Each message appears here as it arrives.</p>
      )}
    </>
  );
}
