import { listen } from '../listen.ts';
import { createInbox, type Exposure } from './inbox.ts';
import type { InboxLimits } from './limits.ts';
import { inboxRoute } from './route.ts';
import { type Certificate, createSmtpServer } from './smtp.ts';

export interface InboxSettings extends Exposure {
  port: number;
  limits: InboxLimits;
  certificate?: Certificate;
}

/** Starts taking mail, on the same address as the web server. */
export async function startInbox({ port, limits, certificate, ...exposure }: InboxSettings) {
  const inbox = createInbox(exposure, limits);
  const smtp = createSmtpServer(inbox, certificate);
  const boundPort = await listen(smtp.server, exposure.boundTo, port, '--smtp-port');
  return {
    port: boundPort,
    route: inboxRoute(inbox, boundPort),
    showsAllMail: inbox.addresses === null,
    close: () => smtp.close(),
  };
}
