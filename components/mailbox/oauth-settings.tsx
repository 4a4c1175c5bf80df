import { DEFAULT_CLIENT_ID } from '@/lib/hosts/mailbox/oauth-client';
import { CopyLine } from '../ui/copy-line';
import { Disclosure } from '../ui/disclosure';
import { FormField, type FormProps } from './form-field';
import { redirectUri } from './sign-in-window';

export function OAuthSettings(props: FormProps) {
  return (
    <>
      <div className="flex flex-col gap-1">
        <p className="text-muted">
          You sign in on the server’s own page, in a second window. If its administrator must register this app first,
          the redirect URI is:
        </p>
        <CopyLine text={redirectUri()} what="the redirect URI" />
      </div>
      <Disclosure summary="OAuth settings">
        <div className="flex flex-col gap-3">
          <FormField
            {...props}
            name="clientId"
            label="Client id"
            hint={`Without one, this page registers itself. If the server refuses that, it uses “${DEFAULT_CLIENT_ID}”.`}
          />
          <FormField
            {...props}
            name="initialAccessToken"
            label="Initial access token"
            hint="For a server that wants one before it registers a client. In Stalwart it is an API key."
            secret
          />
          <FormField
            {...props}
            name="issuer"
            label="Authorization server"
            hint="Its issuer URL, if the mail server does not sign users in itself."
          />
          <FormField
            {...props}
            name="scope"
            label="Scope"
            hint="By default, the scopes for mail that the server lists."
          />
        </div>
      </Disclosure>
    </>
  );
}
