// The user signs in in a second window, so that this page stays open and can keep the PKCE verifier in memory.
// The windows talk over a BroadcastChannel, because Cross-Origin-Opener-Policy cuts every other tie between them.

const CHANNEL = 'dkim2-mailbox-sign-in';

export const redirectUri = (): string => `${location.origin}/mailbox`;

/** Must be called during the click itself, or the browser blocks it. */
export function openSignInWindow(): Window {
  const opened = window.open('about:blank', '_blank', 'popup,width=520,height=720');
  if (!opened) throw new Error('The browser blocked the sign-in window. Allow pop-ups for this page, and try again.');
  return opened;
}

/** The parameters with which the sign-in window came back. Answers to any other sign-in are ignored. */
export function waitForAnswer(state: string, cancel: AbortSignal): Promise<URLSearchParams> {
  const channel = new BroadcastChannel(CHANNEL);
  return new Promise<URLSearchParams>((resolve, reject) => {
    cancel.throwIfAborted();
    cancel.addEventListener('abort', () => reject(cancel.reason));
    channel.addEventListener('message', ({ data }) => {
      const answer = new URLSearchParams(data);
      if (answer.get('state') === state) resolve(answer);
    });
  }).finally(() => channel.close());
}

/** If this is the sign-in window coming back, passes its answer on, closes it and returns true. */
export function passAnswerOn(): boolean {
  const answer = [location.hash, location.search]
    .map((text) => new URLSearchParams(text.slice(1)))
    .find((parameters) => parameters.has('state'));
  if (!answer) return false;
  history.replaceState(null, '', location.pathname);
  new BroadcastChannel(CHANNEL).postMessage(answer.toString());
  window.close();
  return true;
}
