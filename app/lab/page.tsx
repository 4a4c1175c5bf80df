import type { Metadata } from 'next';
import { Lab } from '@/components/lab/lab';

export const metadata: Metadata = {
  title: 'Lab',
  description: 'Build a DKIM2 chain hop by hop, break it, and make keys. It all stays in your browser.',
};

export default function LabPage() {
  return <Lab />;
}
