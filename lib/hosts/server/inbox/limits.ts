import { wholeNumber } from '../environment.ts';

const MIB = 1024 * 1024;
const MINUTE = 60_000;

/** `docs/inbox.md` says what a sender is told when each is exceeded. */
export const INBOX_LIMITS = {
  messageBytes: 25 * MIB,
  messages: 1000,
  /** Of the messages that are kept and those that are arriving, together. */
  totalBytes: 256 * MIB,
  // The next two hold where each visitor has an address, so that one of them cannot fill the inbox.
  messagesPerAddress: 100,
  bytesPerAddress: 64 * MIB,
  recipients: 100,
  connections: 50,
  connectionsPerClient: 20,
  idleMs: MINUTE,
  connectionMs: 10 * MINUTE,
  keptMs: 60 * MINUTE,
};

export type InboxLimits = typeof INBOX_LIMITS;

export const limitsFromEnvironment = (): InboxLimits => ({
  ...INBOX_LIMITS,
  messageBytes: wholeNumber('DKIM2_INBOX_MESSAGE_MIB', 1, INBOX_LIMITS.messageBytes / MIB) * MIB,
  totalBytes: wholeNumber('DKIM2_INBOX_TOTAL_MIB', 1, INBOX_LIMITS.totalBytes / MIB) * MIB,
  messages: wholeNumber('DKIM2_INBOX_MESSAGES', 1, INBOX_LIMITS.messages),
  keptMs: wholeNumber('DKIM2_INBOX_MINUTES', 1, INBOX_LIMITS.keptMs / MINUTE) * MINUTE,
});
