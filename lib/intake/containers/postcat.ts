// What Postfix's `postcat` prints for a queue file.
import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type ReaderResult, splitAfter, toEnvelope, type Wrapped } from '../reader.ts';

interface QueueFile {
  contentStart: number;
  /** Null when the output was cut short. */
  contentEnd: number | null;
  end: number;
}

/** The markers name the queue file, which tells them from those of another listing in the message's body. */
function findQueueFiles(text: Octets): QueueFile[] {
  const files: QueueFile[] = [];
  const opening = /^\*\*\* MESSAGE CONTENTS (.*)\*\*\* *\r*\n/gm;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    if (!files.length && !mayOpenAt(text, match.index)) break;
    const contentStart = opening.lastIndex;
    const marker = (title: string) => text.indexOf(`\n*** ${title} ${match[1]}***`, contentStart - 1) + 1 || null;
    const fileEnd = marker('MESSAGE FILE END');
    const contentEnd = marker('HEADER EXTRACTED') ?? fileEnd;
    const end = fileEnd ?? contentEnd ?? text.length;
    files.push({ contentStart, contentEnd, end });
    opening.lastIndex = Math.max(end, contentStart);
  }
  return files;
}

function envelopeIn(records: Octets) {
  const values = (name: string) =>
    [...records.matchAll(new RegExp(`^${name}:[ \\t]*(.*)`, 'gm'))].map(([, value = '']) => octetsToText(value).trim());
  // The original recipient is the RCPT TO, before Postfix applied any alias.
  const original = values('original_recipient').filter((address) => address.includes('@'));
  const recipients = original.length ? original : values('(?:done_)?recipient');
  const [sender] = values('sender');
  return toEnvelope(sender === '' ? '<>' : sender, [...new Set(recipients)]);
}

export function readPostcat(wrapped: Wrapped): ReaderResult {
  if (!wrapped.head.includes('*** MESSAGE CONTENTS ')) return null;
  const { text } = wrapped;
  const [file, ...others] = findQueueFiles(text);
  if (!file) return null;
  if (others.length)
    return splitAfter(
      text,
      [file, ...others].map(({ end }) => end),
    );

  const { contentStart, contentEnd } = file;
  const content = text.slice(contentStart, contentEnd ?? undefined);
  if (/^\r*\n/.test(content)) return null;
  const leftOut = text.slice(0, contentStart) + text.slice(contentEnd ?? text.length);
  const envelope = envelopeIn(leftOut);
  // With -v, each line has its record type before it.
  const isVerbose = content.startsWith('regular_text:');
  return {
    bytes: octetsToBytes(
      isVerbose ? content.replace(/^(?:regular_text: ?|(?:pointer_record|padding):.*\r*\n)/gm, '') : content,
    ),
    notices: [containerNotice('the output of postcat', { envelope })],
    envelope,
    leftOut,
    endGuessed: contentEnd === null,
  };
}
