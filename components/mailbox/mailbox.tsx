'use client';
import { useCallback, useEffect, useState } from 'react';
import { visibleText } from '@/lib/base/visible';
import type { Session } from '@/lib/hosts/mailbox/session';
import { Alert } from '../ui/alert';
import { TitledPage } from '../ui/titled-page';
import { EmailList } from './email-list';
import { SignInForm } from './sign-in-form';
import { passAnswerOn } from './sign-in-window';
import { EMPTY_FORM } from './use-sign-in';

const INTRODUCTION =
  'Open a message straight from a JMAP server, such as Stalwart, Fastmail or Cyrus. Your browser talks to that server directly, and only reads. It forgets the sign-in when you close or reload this page.';

/** The credentials live in this component's state and nowhere else. */
function Reader() {
  const [form, setForm] = useState(EMPTY_FORM);
  const [session, setSession] = useState<Session | null>(null);
  const [refusal, setRefusal] = useState<string | null>(null);
  const signOut = useCallback((reason: string | null) => {
    setSession(null);
    setRefusal(reason);
  }, []);

  function start(opened: Session) {
    setForm({ ...form, token: '', password: '', initialAccessToken: '' });
    setSession(opened);
  }

  if (!session)
    return (
      <>
        {refusal && <Alert>{refusal}</Alert>}
        <SignInForm form={form} onChange={setForm} onSession={start} />
      </>
    );
  return (
    <>
      <div className="flex items-center justify-between gap-2">
        <p className="min-w-0 wrap-anywhere">
          Signed in to {session.url.host} as <bdi className="font-medium">{visibleText(session.username)}</bdi>
        </p>
        <button type="button" className="button" onClick={() => signOut(null)}>
          Sign out
        </button>
      </div>
      <EmailList session={session} onRefused={signOut} />
    </>
  );
}

export function Mailbox() {
  // The sign-in window is redirected to this same page, and only the browser can tell which window this is.
  const [role, setRole] = useState<'reader' | 'sign-in window' | null>(null);
  useEffect(() => {
    const isSignInWindow = passAnswerOn();
    setRole((known) => known ?? (isSignInWindow ? 'sign-in window' : 'reader'));
  }, []);
  return (
    <TitledPage title="Mailbox" introduction={INTRODUCTION} maxWidth="max-w-3xl">
      {role === 'reader' && <Reader />}
      {role === 'sign-in window' && (
        <p className="card p-4">You can close this window, and go on in the one where you began to sign in.</p>
      )}
    </TitledPage>
  );
}
