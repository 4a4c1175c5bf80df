import { useEffect, useState } from 'react';
import { type Email, findEmails, type Search } from '@/lib/hosts/mailbox/emails';
import type { Session } from '@/lib/hosts/mailbox/session';

interface Found {
  search: Search;
  emails: Email[];
  nextPosition: number | null;
}

/** Mail that arrives between two pages pushes some messages onto both. */
function withoutRepeats(emails: readonly Email[]): Email[] {
  return [...new Map(emails.map((email) => [email.id, email])).values()];
}

/** The results of a search. A search for a later page adds to them, and a slow earlier one is dropped. */
export function useEmails(session: Session, search: Search, onError: (error: unknown) => void) {
  const [found, setFound] = useState<Found | null>(null);
  const [finished, setFinished] = useState<Search | null>(null);
  useEffect(() => {
    let current = true;
    async function run(): Promise<void> {
      try {
        const { emails, nextPosition } = await findEmails(session, search);
        if (!current) return;
        setFound((known) => {
          const earlier = search.position && known ? known.emails : [];
          return { search, emails: withoutRepeats([...earlier, ...emails]), nextPosition };
        });
      } catch (error) {
        if (current) onError(error);
      }
      if (current) setFinished(search);
    }
    void run();
    return () => {
      current = false;
    };
  }, [session, search, onError]);
  return { found, isSearching: finished !== search };
}
