import { visibleText } from '@/lib/base/visible';
import { DEFAULT_CLIENT_ID } from '@/lib/hosts/mailbox/oauth-client';
import type { Session } from '@/lib/hosts/mailbox/session';
import { Alert } from '../ui/alert';
import { Choice } from '../ui/choice';
import { FormField, type FormProps } from './form-field';
import { OAuthSettings } from './oauth-settings';
import { type Progress, useSignIn } from './use-sign-in';

const METHODS = { oauth: 'OAuth', token: 'API token', password: 'App password' };

function ProgressNote({ progress }: { progress: Progress }) {
  if (progress.step === 'failed') return <Alert>{visibleText(progress.message)}</Alert>;
  if (progress.step === 'connecting') return <p role="status">Connecting…</p>;
  return (
    <div role="status">
      <p>Finish signing in in the other window.</p>
      {progress.fallbackReason && (
        <p className="text-muted mt-1">
          The server did not register this page ({visibleText(progress.fallbackReason)}), so the client id is “
          {DEFAULT_CLIENT_ID}”. If it refuses that too, give a client id or an initial access token under “OAuth
          settings”.
        </p>
      )}
    </div>
  );
}

export function SignInForm({ onSession, ...props }: FormProps & { onSession(session: Session): void }) {
  const { form, onChange } = props;
  const { progress, signIn, cancel } = useSignIn(onSession);
  return (
    <form
      aria-label="Sign in"
      className="card flex flex-col gap-3 p-4"
      onSubmit={(event) => {
        event.preventDefault();
        void signIn(form);
      }}
    >
      {!isSecureContext && (
        <Alert>
          This page came over plain HTTP, so someone on the network could have changed it. Sign in only to a test
          account.
        </Alert>
      )}
      <FormField
        {...props}
        name="server"
        label="JMAP server"
        placeholder="mail.example.com"
        hint="Its name, such as api.fastmail.com, or the full address of its JMAP session."
        required
      />
      <div>
        <Choice
          label="How to sign in"
          options={METHODS}
          value={form.method}
          onChange={(method) => {
            cancel();
            onChange({ ...form, method });
          }}
        />
      </div>
      {form.method === 'oauth' && <OAuthSettings {...props} />}
      {form.method === 'token' && (
        <FormField
          {...props}
          name="token"
          label="Token"
          hint="One that can only read mail is enough."
          secret
          required
        />
      )}
      {form.method === 'password' && (
        <>
          <FormField {...props} name="user" label="User name" required />
          <FormField {...props} name="password" label="Password" secret required />
        </>
      )}
      <div className="flex gap-2">
        <button type="submit" className="button button-primary">
          Sign in
        </button>
        {progress && progress.step !== 'failed' && (
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
        )}
      </div>
      {progress && <ProgressNote progress={progress} />}
    </form>
  );
}
