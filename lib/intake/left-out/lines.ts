// Reads the lines that stood around a message.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { LONGEST_TEXT, type Omission, omitted, statedPart, toName, upToLimit } from './omission.ts';
import { COPY, type Syntax } from './syntax.ts';

// Anywhere in a line, since a log or a quotation puts something before it. Also after an escaped line ending.
const STATED_FIELD = /(?:(?<![\w-])|(?<=\\[nr]))(?<!mail )(?<name>from|reply-to|subject)[ \t]{0,80}:(?<value>.*)/is;
// TLS clients print the subject of the server's certificate.
const CERTIFICATE_NAME = /^\s*\/?(?:CN|C|O|OU) ?=/;
const ROW = /^[>\s]*(?<name>[A-Za-z][\w-]{0,76})[ \t]{0,80}:(?=\s|\S+@)(?<value>.*)/s;
// Gmail puts the sender's program after the address.
const MAIL_PROGRAM = /(?<=>) Using .{1,80}$/;
// A longer line is no form's syntax.
const LONGEST_SYNTAX = 2000;
const MOST_CAPTIONS = 6;

/** The From, Reply-To or Subject that a line states, and the text before it. */
export function statedField(line: string): { name: string; value: string; before: string } | null {
  const match = STATED_FIELD.exec(line);
  const { name = '', value = '' } = match?.groups ?? {};
  if (!match || CERTIFICATE_NAME.test(value)) return null;
  const before = line.slice(0, match.index);
  // Prose may end in "from:".
  if (/^from$/i.test(name) && /[^>\s]/.test(before) && !value.includes('@')) return null;
  return { name: toName(name), value: value.replace(MAIL_PROGRAM, ''), before };
}

/** A folded field becomes one line. */
function unfoldedLines(text: string): string[] {
  const lines: string[] = [];
  let isInField = false;
  for (const line of text.split(/\r{0,8}\n|\r/)) {
    const isFold: boolean = isInField && /^[ \t]+\S/.test(line) && !ROW.test(line);
    lines.push(isFold ? `${lines.pop()}${line}` : line);
    isInField = isFold || /^[\w-]+ ?:/.test(line);
  }
  return lines;
}

function* readLines(text: string, syntax: Syntax | undefined): Generator<Omission> {
  const withoutSyntax = (line: string) => (line.length > LONGEST_SYNTAX ? line : (syntax ?? String)(COPY(line)));
  let paragraph = '';
  let paragraphs = 0;
  let isBelowFrom = false;
  for (const line of [...unfoldedLines(text), '']) {
    const field = statedField(line);
    const rest = withoutSyntax(field?.before ?? line);
    const row = ROW.exec(rest)?.groups;
    const name = toName(row?.name ?? '');
    const isOwnText = rest === line && !row && /[^>\s]/.test(line);
    if (isOwnText && !syntax && !isBelowFrom) {
      paragraph += `${line}\n`;
      continue;
    }
    if (paragraph) yield* omitted(++paragraphs > MOST_CAPTIONS ? 'content' : 'prose', paragraph.trim());
    paragraph = '';
    // Below a From, even a word or two would be read as the body.
    if (isOwnText && isBelowFrom) yield* omitted('content', line);
    else yield* omitted((!syntax && statedPart(name)) || 'line', row?.value ?? rest, name);
    if (!field) continue;
    const stated = omitted(statedPart(field.name) ?? 'value', field.value);
    isBelowFrom ||= field.name === 'from' && stated.length > 0;
    yield* stated;
  }
}

/** `syntax` is that of the form around the message. Without one, the text is taken to be a person's. */
export function omittedLines(text: Octets, syntax?: Syntax): Omission[] {
  if (text.length <= LONGEST_TEXT) return upToLimit(readLines(octetsToText(text), syntax));
  const start = text.trimStart().slice(0, 200);
  return start ? [{ kind: 'unread', text: octetsToText(start) }] : [];
}

/** The first line of text among those that were dropped from within a message. */
export const omittedInside = (lines: readonly Octets[]): Omission[] =>
  omitted('inside', octetsToText(lines.find((line) => line.trim())?.slice(0, 200) ?? ''));
