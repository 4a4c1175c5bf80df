import { Download } from 'lucide-react';
import { visibleText } from '@/lib/base/visible';
import { shorten } from '@/lib/base/words';
import type { Email } from '@/lib/hosts/mailbox/emails';

export const subjectOf = ({ subject }: Email): string => visibleText(shorten(subject?.trim() || '(no subject)', 200));

function senderOf({ from }: Email): string {
  const senders = (from ?? []).map(({ name, email }) => (name ? `${name} <${email}>` : email));
  return visibleText(shorten(senders.join(', '), 200));
}

interface Props {
  email: Email;
  isLoading: boolean;
  onOpen(): void;
  onSave(): void;
}

export function EmailRow({ email, isLoading, onOpen, onSave }: Props) {
  const subject = subjectOf(email);
  const received = new Date(email.receivedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <li className="hover:bg-sunken relative flex items-center gap-2 px-3 py-2">
      <div className="grid min-w-0 flex-1 gap-x-3 sm:grid-cols-[minmax(0,1fr)_auto]">
        <button type="button" className="link truncate text-left after:absolute after:inset-0" onClick={onOpen}>
          <bdi>{subject}</bdi>
        </button>
        <span className="text-muted order-last text-xs sm:order-none sm:row-span-2 sm:self-center">
          {isLoading ? 'Downloading…' : received}
        </span>
        <bdi className="text-muted truncate">{senderOf(email)}</bdi>
      </div>
      <button
        type="button"
        className="button button-quiet button-small relative"
        aria-label={`Save as a file: ${subject}`}
        title="Save as a file"
        onClick={onSave}
      >
        <Download size={15} aria-hidden />
      </button>
    </li>
  );
}
