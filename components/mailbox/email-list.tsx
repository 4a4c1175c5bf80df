import { useCallback, useState } from 'react';
import { datedFileName } from '@/lib/base/file-name';
import { visibleText } from '@/lib/base/visible';
import { errorText, quoted } from '@/lib/base/words';
import { SignInError } from '@/lib/hosts/mailbox/credentials';
import { downloadEmail, type Email, historyOf, type Search } from '@/lib/hosts/mailbox/emails';
import type { Session } from '@/lib/hosts/mailbox/session';
import { openInNewTab } from '../debugger/state/hand-over';
import { Alert } from '../ui/alert';
import { download } from '../ui/browser';
import { EmailRow, subjectOf } from './email-row';
import { SearchForm } from './search-form';
import { useEmails } from './use-emails';

interface Props {
  session: Session;
  /** The server no longer takes the credentials. */
  onRefused(message: string): void;
}

/** Uses a new tab, so that this one stays signed in. Reads strictly, because the server's octets need no repair. */
function openEmail(email: Email, octets: Promise<Blob>): Promise<void> {
  const job = octets.then((input) => ({ input, history: historyOf(email), options: { strict: true }, keys: {} }));
  return openInNewTab(job, { kind: 'mailbox', name: subjectOf(email) });
}

/** Copies of one message share their Subject and may share their second, but not their id. */
function fileNameOf({ id, subject, receivedAt }: Email): string {
  return datedFileName(subject ?? '', Date.parse(receivedAt) / 1000, '.eml', id);
}

export function EmailList({ session, onRefused }: Props) {
  const [search, setSearch] = useState<Search>({ accountId: session.accounts[0].id, text: '', position: 0 });
  const [failure, setFailure] = useState<string | null>(null);
  const [loading, setLoading] = useState<Email | null>(null);
  const onError = useCallback(
    (error: unknown) => (error instanceof SignInError ? onRefused(error.message) : setFailure(errorText(error))),
    [onRefused],
  );
  const { found, isSearching } = useEmails(session, search, onError);

  function startSearch(next: Search) {
    setFailure(null);
    setSearch(next);
  }
  async function withOctets(email: Email, action: (octets: Promise<Blob>) => Promise<void>) {
    if (!found) return;
    setFailure(null);
    setLoading(email);
    await action(downloadEmail(session, found.search.accountId, email)).catch(onError);
    setLoading(null);
  }

  const heading = found?.search.text ? `Mail that matches ${quoted(found.search.text)}` : 'Recent mail';
  return (
    <>
      <SearchForm accounts={session.accounts} onSearch={startSearch} />
      {failure && <Alert>{visibleText(failure)}</Alert>}
      <h2 aria-live="polite" className="eyebrow">
        {isSearching ? 'Searching…' : heading}
      </h2>
      {found?.emails.length === 0 && <p className="card text-muted p-8 text-center">No message was found.</p>}
      <ul aria-label="Messages" aria-busy={isSearching} className="card divide-y overflow-hidden empty:hidden">
        {found?.emails.map((email) => (
          <EmailRow
            key={email.id}
            email={email}
            isLoading={email === loading}
            onOpen={() => withOctets(email, (octets) => openEmail(email, octets))}
            onSave={() => withOctets(email, async (octets) => download(fileNameOf(email), await octets))}
          />
        ))}
      </ul>
      {found?.nextPosition && (
        <button
          type="button"
          className="button self-center"
          disabled={isSearching}
          onClick={() => startSearch({ ...found.search, position: found.nextPosition ?? 0 })}
        >
          Show older mail
        </button>
      )}
    </>
  );
}
