import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { APPLY_SAVED_THEME } from '@/components/ui/theme';
import { InlineScript } from './inline-script';
import './globals.css';

export const metadata: Metadata = {
  title: { default: 'DKIM2 Debugger', template: '%s · DKIM2 Debugger' },
  description: 'Paste a message and see which DKIM2 hash or signature failed, and why. It stays in your browser.',
  icons: '/icon.svg',
};

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <InlineScript code={APPLY_SAVED_THEME} />
      </head>
      <body>{children}</body>
    </html>
  );
}
