import type { Metadata } from 'next';
import { ReferencePage } from '@/components/learn/reference/reference-page';

export const metadata: Metadata = {
  title: 'Reference',
  description: 'Every DKIM2 tag, flag, result string and known mistake.',
};

export default function Page() {
  return <ReferencePage />;
}
