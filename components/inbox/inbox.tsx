'use client';
import { Alert } from '../ui/alert';
import { TitledPage } from '../ui/titled-page';
import { HowToSend } from './how-to-send';
import { Messages } from './messages';
import { TurnOn } from './turn-on';
import { useInbox } from './use-inbox';

const INTRODUCTION =
  'Send mail here by SMTP. Your browser checks its exact octets against its real envelope and arrival time.';

export function Inbox() {
  const { secret, status, failure, changeAddress } = useInbox();
  return (
    <TitledPage title="Inbox" introduction={INTRODUCTION} maxWidth="max-w-7xl">
      {failure && <Alert>{failure}</Alert>}
      {status?.kind === 'off' && <TurnOn />}
      {status?.kind === 'refused' && <Alert>{status.message}</Alert>}
      {status?.kind === 'on' && (
        <>
          <HowToSend listing={status.listing} onNewAddress={changeAddress} />
          <Messages secret={secret} listing={status.listing} />
        </>
      )}
    </TitledPage>
  );
}
