// The commands and replies around a message in an SMTP log.

import { type Octets, octetsToText } from '../../base/octets.ts';
import type { Envelope } from '../../mail/envelope.ts';
import { info, type Notice } from '../../mail/notice.ts';
import { SESSION } from '../left-out/syntax.ts';
import { countLeftOut, ENVELOPE_USED, toEnvelope } from '../reader.ts';

const COMMAND = /\b(MAIL FROM|RCPT TO): ?(<[^>]*>|[^\s<]+)/i;
// What stands before a reply code: nothing, a prefix, an arrow or a time. Never a digit, dot or colon of an address.
const BEFORE_REPLY = String.raw`^|[^\d\s][ \t]+|[<>\]]|\d:\d\d(?:\.\d+)?[ \t]+`;
// "250-" opens a line that is not the reply's last, and does not count.
const REPLY = new RegExp(String.raw`(?:${BEFORE_REPLY})([2-5][0-5]\d)(?: |\r*$)`, 'm');
const LONGEST_LINE = 1000;

export const replyCode = (line: Octets): string | undefined => REPLY.exec(line.slice(0, 400))?.[1];

/** A command, a reply or the client's remark about them, and so no line of a message. */
export function isAboutSession(line: Octets): boolean {
  const text = line.slice(0, LONGEST_LINE).trimEnd();
  return replyCode(text) !== undefined || SESSION(text) !== text;
}

interface SmtpCommand {
  isSender: boolean;
  path: string;
  /** The first reply below it in the log. */
  nextReply?: string;
}

function readExchange(lines: readonly Octets[]): { commands: SmtpCommand[]; replies: string[] } {
  const commands: SmtpCommand[] = [];
  const replies: string[] = [];
  for (const line of lines) {
    const reply = replyCode(line);
    const [, verb, path] = COMMAND.exec(line.slice(0, LONGEST_LINE)) ?? [];
    const latest = commands.at(-1);
    if (!reply && verb && path) commands.push({ isSender: /^m/i.test(verb), path: octetsToText(path) });
    if (!reply || reply === '354' || !latest) continue;
    replies.push(reply);
    latest.nextReply ??= reply;
  }
  return { commands, replies };
}

/** The envelope of the last transaction in these lines, without the recipients that the server refused. */
export function envelopeIn(lines: readonly Octets[]): Envelope | undefined {
  const first = lines.findLastIndex((line) => /\bMAIL FROM:/i.test(line) && !replyCode(line));
  const { commands, replies } = readExchange(lines.slice(Math.max(0, first)));
  // Replies come in the order of the commands, even when those were sent ahead. But a log may show only some.
  const showsAll = replies.length >= commands.length && commands.length > 0;
  const accepted = commands.filter(
    ({ nextReply }, index) => !/^[45]/.test((showsAll ? replies[index] : nextReply) ?? ''),
  );
  const recipients = accepted.filter(({ isSender }) => !isSender).map(({ path }) => path);
  return toEnvelope(accepted.find(({ isSender }) => isSender)?.path, recipients);
}

export function transcriptNotice(envelope: Envelope | undefined, leftOut: Octets): Notice {
  const details = `${envelope ? ENVELOPE_USED : ''}${countLeftOut(leftOut, 'around it')}`;
  return info('smtp-transcript', `The message was taken from an SMTP transcript.${details}`);
}
