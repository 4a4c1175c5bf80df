import type { ReactNode } from 'react';
import { REFERENCE_PATH } from '@/lib/reference/tags';

/** Opens in another tab, because a large message is lost when this tab leaves the page. */
export function ReferenceLink({
  anchor,
  className = 'link',
  children,
}: {
  anchor: string;
  className?: string;
  children: ReactNode;
}) {
  return (
    <a href={`${REFERENCE_PATH}#${anchor}`} target="_blank" rel="noreferrer" className={className}>
      {children}
    </a>
  );
}
