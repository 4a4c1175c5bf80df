// What Postfix's `postcat` prints for a queue file.

import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { doubtIfCut } from '../cut-copy.ts';
import { mayOpenAt } from '../landmarks.ts';
import { POSTCAT } from '../left-out/syntax.ts';
import { containerNotice, type ReaderResult, splitAfter, toEnvelope, type Wrapped } from '../reader.ts';
import { linesWithEndings, refuseTooManyLines, startsWithEmptyLine } from '../text-lines.ts';
import { WorkLimit } from './work-limit.ts';

interface QueueFile {
  contentStart: number;
  /** Null when the output was cut short. */
  contentEnd: number | null;
  end: number;
}

/** The markers name the queue file, which tells them from those of another listing in the message's body. */
function findQueueFiles(text: Octets): QueueFile[] {
  const files: QueueFile[] = [];
  const opening = /^\*\*\* MESSAGE CONTENTS (.{0,999})\*\*\* {0,80}\r{0,8}\n/gm;
  const work = new WorkLimit(text.length, 'the output of postcat');
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    if (!files.length && !mayOpenAt(text, match.index)) break;
    const contentStart = opening.lastIndex;
    const marker = (title: string) => text.indexOf(`\n*** ${title} ${match[1]}***`, contentStart - 1) + 1 || null;
    const fileEnd = marker('MESSAGE FILE END');
    const extracted = marker('HEADER EXTRACTED');
    work.spend(Math.max(fileEnd ?? text.length, extracted ?? text.length) - contentStart);
    const contentEnd = extracted ?? fileEnd;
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

/** With -v, each line has its record type before it, and a long line takes several records. */
const withoutRecordTypes = (content: Octets): Octets =>
  linesWithEndings(content)
    .filter((line) => !/^(?:pointer_record|padding):[\s\d]*$/.test(line))
    .map((line) => /^unterminated_text: ?(.*)/.exec(line)?.[1] ?? line.replace(/^regular_text: ?/, ''))
    .join('');

export function readPostcat(wrapped: Wrapped): ReaderResult {
  if (!wrapped.head.includes('*** MESSAGE CONTENTS ')) return null;
  const { text } = wrapped;
  refuseTooManyLines(text);
  const files = findQueueFiles(text);
  const [file] = files;
  if (!file) return null;
  if (files.length > 1) return splitAfter(text, files);

  const { contentStart, contentEnd } = file;
  const content = text.slice(contentStart, contentEnd ?? undefined);
  if (startsWithEmptyLine(content)) return null;
  const leftOut = text.slice(0, contentStart) + text.slice(contentEnd ?? text.length);
  const envelope = envelopeIn(leftOut);
  return {
    bytes: octetsToBytes(content.startsWith('regular_text:') ? withoutRecordTypes(content) : content),
    notices: [containerNotice('the output of postcat', { envelope })],
    envelope,
    leftOut,
    syntax: POSTCAT,
    endGuessed: contentEnd === null,
    doubt: doubtIfCut(contentEnd === null),
  };
}
