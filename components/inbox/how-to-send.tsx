import { inMebibytes } from '@/lib/base/limits';
import { count } from '@/lib/base/words';
import type { InboxListing } from '@/lib/mail/inbox-listing';
import { CopyLine } from '../ui/copy-line';
import { Disclosure } from '../ui/disclosure';
import { ConfirmButton } from './confirm-button';

/** The host of this page takes the mail too. An IP address makes a poor domain, and any domain is accepted. */
const domainFor = (host: string): string => (/\.[a-z][\w-]*$/i.test(host) ? host : 'inbox.test');

interface Props {
  listing: InboxListing;
  onNewAddress(): void;
}

export function HowToSend({ listing, onNewAddress }: Props) {
  const { smtpPort, localPart, keptMinutes, largestMessage, messages } = listing;
  const host = location.hostname;
  const domain = domainFor(host);
  const address = `${localPart ?? 'anyone'}@${domain}`;
  const server = `${host}:${smtpPort}`;
  const curl = `curl smtp://${server} --mail-from ann@author.example --mail-rcpt ${address} -T signed.eml`;
  const swaks = `swaks --server ${server} --from ann@author.example --to ${address} --data @signed.eml`;
  const nextHop = host.startsWith('[') ? `[ipv6:${host.slice(1)}` : `[${host}]`;
  return (
    <section aria-label="Where to send" className="card flex flex-col gap-2 px-4 pt-3 pb-2">
      <div className="flex flex-wrap items-end gap-x-4 gap-y-2">
        <div className="flex flex-col gap-1">
          <h2 className="eyebrow">SMTP server</h2>
          <CopyLine text={server} what="the SMTP server" />
        </div>
        {localPart && (
          <>
            <div className="flex min-w-0 flex-col gap-1">
              <h2 className="eyebrow">Your address</h2>
              <CopyLine text={address} what="your address" />
            </div>
            <ConfirmButton
              label="New address"
              className="button button-quiet mb-0.5"
              question="Replace your address?"
              answer="Replace"
              onConfirm={onNewAddress}
            >
              {messages.length > 0 && `You will lose the ${count(messages.length, 'message')} in this inbox. `}
              You will not be able to read mail that is sent to the old address. This cannot be undone.
            </ConfirmButton>
          </>
        )}
      </div>
      <p className="text-muted">
        {localPart
          ? 'Only this browser can read mail to your address, whatever domain follows the @.'
          : 'Any recipient is accepted, and everyone who can open this page sees all the mail.'}{' '}
        The server keeps messages of up to {inMebibytes(largestMessage)} in memory for {count(keptMinutes, 'minute')},
        and relays nothing.
      </p>
      <Disclosure summary="How to send">
        <div className="flex flex-col gap-2">
          <p>A signed file, with curl or swaks. Give the envelope that it was signed for.</p>
          <CopyLine text={curl} what="the curl command" />
          <CopyLine text={swaks} what="the swaks command" />
          <p>
            From Postfix, with a line in a table that <code className="wire">transport_maps</code> names:
          </p>
          <CopyLine text={`${localPart ? address : domain} smtp:${nextHop}:${smtpPort}`} what="the Postfix line" />
        </div>
      </Disclosure>
    </section>
  );
}
