'use client';
import { Alert } from '../ui/alert';
import { SiteHeader } from '../ui/site-header';
import { HowToSend } from './how-to-send';
import { Messages } from './messages';
import { TurnOn } from './turn-on';
import { useInbox } from './use-inbox';

export function Inbox() {
  const { secret, status, failure, changeAddress } = useInbox();
  return (
    <>
      <SiteHeader current="Inbox" />
      <main className="mx-auto flex max-w-7xl flex-col gap-3 px-3 py-5 sm:px-5">
        <div>
          <h1 className="text-xl font-semibold">Inbox</h1>
          <p className="text-muted mt-1">
            Send mail here by SMTP. Your browser checks its exact octets against its real envelope and arrival time.
          </p>
        </div>
        {failure && <Alert>{failure}</Alert>}
        {status?.kind === 'off' && <TurnOn />}
        {status?.kind === 'refused' && <Alert>{status.message}</Alert>}
        {status?.kind === 'on' && (
          <>
            <HowToSend listing={status.listing} onNewAddress={changeAddress} />
            <Messages secret={secret} entries={status.listing.messages} />
          </>
        )}
      </main>
    </>
  );
}
