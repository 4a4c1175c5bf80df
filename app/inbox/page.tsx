import type { Metadata } from 'next';
import { Inbox } from '@/components/inbox/inbox';

export const metadata: Metadata = {
  title: 'Inbox',
  description: 'Send mail by SMTP, and see it checked as it arrives, with its exact octets and its real envelope.',
};

export default function InboxPage() {
  return <Inbox />;
}
