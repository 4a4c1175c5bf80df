import { TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { count, errorText, listed } from '@/lib/base/words';
import type { InboxListing } from '@/lib/mail/inbox-listing';
import { PasteKeys } from '../debugger/panels/paste-keys';
import { Remark } from '../debugger/remark';
import { KeyNotices } from '../message-table/key-notices';
import { MessageTable } from '../message-table/message-table';
import { Progress } from '../message-table/progress';
import { Alert } from '../ui/alert';
import { Disclosure } from '../ui/disclosure';
import { clearInbox } from './api';
import { openEntry } from './check';
import { ConfirmButton } from './confirm-button';
import { type Keys, savedKeys, saveKeys } from './storage';
import { useRows } from './use-rows';

export function Messages({ secret, listing }: { secret: string; listing: InboxListing }) {
  const entries = listing.messages;
  const [keys, setKeys] = useState(savedKeys);
  const [failure, setFailure] = useState<string | null>(null);
  const { rows, notDownloaded, checkAgain } = useRows(secret, entries, keys);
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
        <h2 aria-live="polite" className="text-base font-semibold">
          {entries.length ? count(entries.length, 'message') : 'Waiting for mail'}
        </h2>
        {entries.length > 0 && <Progress rows={rows} />}
        <button type="button" className="button ml-auto" disabled={!entries.length} onClick={checkAgain}>
          Check again
        </button>
        <ConfirmButton
          label="Delete all"
          className="button"
          disabled={!entries.length}
          question={`Delete ${count(entries.length, 'message')}?`}
          answer="Delete"
          onConfirm={() => showFailureOf(clearInbox(secret))}
        >
          This deletes all the mail in the inbox{listing.localPart ? '' : ', for everyone who can open this page'},
          whatever the filter shows. It cannot be undone.
        </ConfirmButton>
      </div>
      {failure && <Alert>{failure}</Alert>}
      {notDownloaded > 0 && (
        <Remark Icon={TriangleAlert} tone="text-warn">
          {count(notDownloaded, 'message')} could not be downloaded. Trying again…
        </Remark>
      )}
      {keyNames.length > 0 && (
        <p className="text-muted wrap-anywhere">
          Your pasted records are used in place of DNS for {listed(keyNames, 3)}.{' '}
          <button type="button" className="link" onClick={() => changeKeys({})}>
            Forget them
          </button>
        </p>
      )}
      <KeyNotices rows={rows} pasteHint="You can paste them below." onCheckAgain={checkAgain} />
      <Disclosure summary="Keys that are not in DNS">
        <div className="card max-w-2xl p-4">
          <PasteKeys names={[]} onKeys={(added) => changeKeys({ ...keys, ...added })} />
        </div>
      </Disclosure>
      {entries.length ? (
        <MessageTable rows={rows} onOpen={open} ofArrivals />
      ) : (
        <p className="card text-muted border-dashed p-8 text-center">Each message appears here as it arrives.</p>
      )}
    </>
  );
}
