'use client';

import { Mail } from 'lucide-react';
import { listed } from '@/lib/base/words';
import { hintFor } from '@/lib/report/checked-with';
import { LinkButton, Remark } from '../remark';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';

/** Offers the envelope that the receiver wrote into the header, and marks it while it is in use. */
export function EnvelopeOffer({ store: { options, setOptions } }: { store: DebuggerStore }) {
  const { report } = useReportContext();
  const { envelope, envelopeHints } = report;
  const inUse = [
    hintFor(report, 'MAIL FROM', options.mailFrom),
    hintFor(report, 'RCPT TO', options.rcptTo?.[0]),
  ].filter((hint) => hint !== undefined);
  const sender = envelope.mailFrom === null ? envelopeHints.find(({ command }) => command === 'MAIL FROM') : undefined;
  const recipients = envelopeHints.filter(({ command }) => command === 'RCPT TO');
  const recipient = envelope.rcptTo.length ? undefined : recipients[0];
  const offered = [sender, recipient].filter((hint) => hint !== undefined);

  if (offered.length) {
    const use = () =>
      setOptions({ ...(sender && { mailFrom: sender.path }), ...(recipient && { rcptTo: [recipient.path] }) });
    return (
      <Remark Icon={Mail}>
        The envelope is not checked. The receiver’s unsigned fields say{' '}
        {listed(offered.map(({ command, path, field }) => `${command} ${path} (${field})`))}.{' '}
        <LinkButton onClick={use}>Check with this envelope</LinkButton>
      </Remark>
    );
  }
  if (!inUse.length) return null;
  const others = inUse.some(({ command }) => command === 'RCPT TO')
    ? recipients.filter((hint) => !inUse.includes(hint))
    : [];
  return (
    <Remark Icon={Mail} tone="text-warn">
      The envelope is the receiver’s unsigned word, from {listed(inUse.map(({ field }) => field))}. It may differ from
      the real one, because of an alias or a forgery.{' '}
      {others.map(({ field, path }) => (
        <span key={path}>
          <LinkButton onClick={() => setOptions({ rcptTo: [path] })}>
            Use {path} from {field}
          </LinkButton>{' '}
        </span>
      ))}
      <LinkButton onClick={() => setOptions({ mailFrom: undefined, rcptTo: undefined })}>Stop using it</LinkButton>
    </Remark>
  );
}
