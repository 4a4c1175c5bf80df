import type { Metadata } from 'next';
import { Mailbox } from '@/components/mailbox/mailbox';

export const metadata: Metadata = {
  title: 'Mailbox',
  description: 'Open a message straight from a JMAP mail server, with no copy that could damage it.',
};

export default function MailboxPage() {
  return <Mailbox />;
}
