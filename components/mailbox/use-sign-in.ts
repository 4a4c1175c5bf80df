import { useRef, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { appPassword, bearerToken, type Credentials } from '@/lib/hosts/mailbox/credentials';
import { beginSignIn } from '@/lib/hosts/mailbox/oauth-sign-in';
import { readServer } from '@/lib/hosts/mailbox/server-url';
import { openSession, type Session } from '@/lib/hosts/mailbox/session';
import { openSignInWindow, redirectUri, waitForAnswer } from './sign-in-window';

export const EMPTY_FORM = {
  server: '',
  method: 'oauth' as 'oauth' | 'token' | 'password',
  token: '',
  user: '',
  password: '',
  clientId: '',
  initialAccessToken: '',
  issuer: '',
  scope: '',
};

export type Form = typeof EMPTY_FORM;

export type Progress =
  | { step: 'connecting' }
  | { step: 'in the other window'; fallbackReason?: string }
  | { step: 'failed'; message: string };

async function signInByOAuth(
  server: URL,
  form: Form,
  onProgress: (progress: Progress) => void,
  cancel: AbortSignal,
): Promise<Credentials> {
  const settings = {
    redirectUri: redirectUri(),
    issuer: form.issuer.trim() ? readServer(form.issuer) : undefined,
    clientId: form.clientId.trim(),
    initialAccessToken: form.initialAccessToken.trim(),
    scope: form.scope.trim(),
  };
  const signInWindow = openSignInWindow();
  try {
    const { url, state, fallbackReason, finish } = await beginSignIn(server, settings);
    cancel.throwIfAborted();
    if (signInWindow.closed) throw new Error('The sign-in window was closed. Try again.');
    signInWindow.location.replace(url);
    onProgress({ step: 'in the other window', fallbackReason });
    const answer = await waitForAnswer(state, cancel);
    onProgress({ step: 'connecting' });
    return await finish(answer);
  } finally {
    signInWindow.close();
  }
}

/** Signs in as a form says. A sign-in that was cancelled or replaced has no further effect. */
export function useSignIn(onSession: (session: Session) => void) {
  const [progress, setProgress] = useState<Progress | null>(null);
  const current = useRef<AbortController>(null);

  function cancel() {
    current.current?.abort();
    setProgress(null);
  }

  async function signIn(form: Form): Promise<void> {
    cancel();
    current.current = new AbortController();
    const { signal } = current.current;
    const report = (next: Progress) => !signal.aborted && setProgress(next);
    const getCredentials = {
      token: () => bearerToken(form.token),
      password: () => appPassword(form.user, form.password),
      oauth: (server: URL) => signInByOAuth(server, form, report, signal),
    }[form.method];
    try {
      report({ step: 'connecting' });
      const server = readServer(form.server);
      const session = await openSession(server, await getCredentials(server));
      if (!signal.aborted) onSession(session);
    } catch (error) {
      report({ step: 'failed', message: errorText(error) });
    }
  }

  return { progress, signIn, cancel };
}
