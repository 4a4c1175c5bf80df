// The commands and replies around a message in an SMTP log.
import { type Octets, octetsToText } from '../../base/octets.ts';
import type { Envelope } from '../../mail/envelope.ts';
import { toEnvelope } from '../reader.ts';

const COMMAND = /\b(MAIL FROM|RCPT TO): ?(<[^>]*>|[^\s<]+)/i;
// A reply code follows the start of the line or a prefix, and never a digit, dot or colon of a time or an address.
const REPLY = /(?:^|[^\d\s][ \t]+|[<>\]]|\d:\d\d(?:\.\d+)?[ \t]+)([2-5][0-5]\d)(?: |\r*$)/m;

export const replyCode = (line: Octets): string | undefined => REPLY.exec(line.slice(0, 400))?.[1];

/** The envelope of the last transaction in these lines, without the recipients that the server refused. */
export function envelopeIn(lines: readonly Octets[]): Envelope | undefined {
  const first = lines.findLastIndex((line) => /\bMAIL FROM:/i.test(line) && !replyCode(line));
  const commands: { isSender: boolean; path: string; nextReply?: string }[] = [];
  const replies: string[] = [];
  for (const line of lines.slice(Math.max(0, first))) {
    const reply = replyCode(line);
    const [, verb, path] = COMMAND.exec(line) ?? [];
    const latest = commands.at(-1);
    if (!reply && verb && path) commands.push({ isSender: /^m/i.test(verb), path: octetsToText(path) });
    if (!reply || reply === '354' || !latest) continue;
    replies.push(reply);
    latest.nextReply ??= reply;
  }
  // Replies come in the order of the commands, even when those were sent ahead. But a log may show only some.
  const showsAll = replies.length === commands.length;
  const accepted = commands.filter(
    ({ nextReply = '250' }, index) => (showsAll ? (replies[index] ?? '') : nextReply) < '400',
  );
  const recipients = accepted.filter(({ isSender }) => !isSender).map(({ path }) => path);
  return toEnvelope(accepted.find(({ isSender }) => isSender)?.path, recipients);
}

/** Whether every line is a command or a reply, written as in the RFCs. */
export const isOnlySmtp = (text: Octets): boolean =>
  text
    .split(/\r*\n/)
    .every((line) =>
      /^(?:(?:S: )?[2-5]\d\d\b.*|(?:C: )?(?:(?:[EL]HLO|HELO) \S+|(?:MAIL FROM|RCPT TO):.*|DATA|QUIT|RSET|STARTTLS|\.)|)\s*$/i.test(
        line,
      ),
    );
