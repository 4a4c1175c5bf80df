// Lines such as "S: 250 ok" and "DEBUG: connected" have the form of header fields, so a log that opens with one can
// pass for mail as it stands. It is read as a log only if nothing but the protocol's own lines would be left out.
import { statedField } from '../left-out/lines.ts';
import { type Reader, type ReaderResult, Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { readImap } from './imap.ts';
import { readPop3 } from './pop3.ts';
import { readBdatLog } from './smtp-bdat.ts';
import { readSmtpLog } from './smtp-log.ts';

const MARKED = String.raw`[CS]: |DEBUG\b`;
const SMTP = String.raw`[2-5]\d\d\b|(?:[EL]HLO|HELO|MAIL FROM|RCPT TO|AUTH|DATA|BDAT|QUIT|RSET|NOOP|STARTTLS)\b`;
// Untagged replies, commands and replies after their tag, and the rest of a reply after its literal.
const IMAP = String.raw`\* |[a-z]{0,8}\d+ [a-z]+\b|\S{1,20} OK\b|(?: [A-Z].*)?\)\s*$`;
const POP3 = String.raw`\+OK|-ERR|(?:USER|PASS|CAPA|STAT|LIST|UIDL|RETR|TOP|DELE)\b`;
const OPENING = new RegExp(`^(?:${MARKED})`);
const PROTOCOL_LINE = new RegExp(String.raw`^(?:${MARKED}|${SMTP}|${IMAP}|${POP3}|\.?\s*$)`, 'i');

async function readIfOnlyProtocol(read: Reader, wrapped: Wrapped): Promise<ReaderResult> {
  const found = await read(wrapped);
  if (Array.isArray(found)) {
    // The first From of the input is in the first piece, so that piece decides.
    const first = found[0] && new Wrapped(found[0].bytes, wrapped.history, wrapped.room);
    return first && (await readIfOnlyProtocol(read, first)) ? found : null;
  }
  if (!found || found.endGuessed) return null;
  const isProtocol = (line: string) => PROTOCOL_LINE.test(line.slice(0, 1000)) && !statedField(line);
  return linesWithoutEndings(found.leftOut ?? '').every(isProtocol) ? found : null;
}

const cautiously =
  (read: Reader): Reader =>
  async (wrapped) => {
    if (!OPENING.test(wrapped.head)) return null;
    try {
      return await readIfOnlyProtocol(read, wrapped);
    } catch (error) {
      // What is not a sound log is the mail that it looks like.
      if (error instanceof Refused) return null;
      throw error;
    }
  };

export const SESSIONS: Record<string, Reader> = {
  imap: cautiously(readImap),
  pop3: cautiously(readPop3),
  'smtp-bdat-log': cautiously(readBdatLog),
  'smtp-log': cautiously(readSmtpLog),
};
