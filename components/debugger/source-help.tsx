import { Disclosure } from '../ui/disclosure';

const STEPS = {
  Gmail: 'Open the message, choose ⋮ then “Show original”, and use “Download Original”.',
  Outlook:
    'On the web, choose … then View, “View message source”, or download the message as .eml. Classic Outlook has only the header: File, Properties, “Internet headers”.',
  'Apple Mail': 'Choose View, Message, “Raw Source”, or File, “Save As” with the format “Raw Message Source”.',
  Thunderbird: 'Choose View, “Message Source”, or File, “Save As”, File.',
  Fastmail: 'Open the message’s Actions menu and choose “Show raw message”, or “Download”.',
};

export function SourceHelp({ open }: { open: boolean }) {
  return (
    <Disclosure summary="How to get the raw source of a message" open={open}>
      <dl className="card grid gap-x-4 gap-y-2 p-4 sm:grid-cols-[auto_1fr]">
        {Object.entries(STEPS).map(([program, steps]) => (
          <div key={program} className="contents">
            <dt className="font-medium">{program}</dt>
            <dd className="text-muted">{steps}</dd>
          </div>
        ))}
      </dl>
      <p className="text-muted mt-2">
        A saved file is better than a paste, since copying can change octets that are not ASCII. “Forward as attachment”
        works too: open the forwarded mail here, and then the message attached to it.
      </p>
    </Disclosure>
  );
}
