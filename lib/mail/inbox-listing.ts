// What `GET /api/inbox` answers. The server writes it, and the /inbox page reads it.

/** The request header that holds a visitor's secret. */
export const INBOX_SECRET_HEADER = 'x-inbox-secret';

/** How one message arrived. */
export interface InboxEntry {
  id: string;
  /** The end of DATA, in Unix seconds. */
  arrivedAt: number;
  /** The SMTP paths as the sender wrote them, with their brackets. */
  mailFrom: string;
  rcptTo: string[];
  /** How many recipients were left out of `rcptTo`, because they are other visitors' addresses. */
  hiddenRecipients?: number;
  size: number;
}

export interface InboxListing {
  smtpPort: number;
  /** The local part of this visitor's address. Null where every visitor sees all mail. */
  localPart: string | null;
  keptMinutes: number;
  largestMessage: number;
  /** Newest first. */
  messages: InboxEntry[];
}
