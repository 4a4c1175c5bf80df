import type { ReactNode } from 'react';
import { SiteHeader } from '@/components/ui/site-header';
import './prose.css';

export default function LearnLayout({ children }: { children: ReactNode }) {
  return (
    <>
      <SiteHeader current="Learn" />
      {children}
    </>
  );
}
