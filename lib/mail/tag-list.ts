import { LIMITS } from '../base/limits.ts';
import type { Octets, Span } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { trimSpan } from '../base/whitespace.ts';
import { quoted } from '../base/words.ts';

export interface Tag {
  name: string;
  /** Without the white space around it; folds inside it are kept. */
  value: Octets;
  /** From the name to the end of the value. */
  span: Span;
  valueSpan: Span;
  /** Everything between `=` and `;`. */
  paddedSpan: Span;
}

export interface TagList {
  /** In written order, repeats included. */
  tags: Tag[];
  /** Why the list as a whole is ill-formed. */
  faults: string[];
}

export interface TagSyntax {
  /** Names are read in lower case. */
  caseless?: boolean;
  /** Names may hold `.` and `-`, as in `h.List-Id=`. */
  dottedNames?: boolean;
  /** Values may hold octets above 0x7F (RFC 8616). */
  utf8?: boolean;
}

/** Cuts a span of `text` at each separator, into at most `most` + 1 spans. */
export function splitSpan(text: Octets, { start, end }: Span, separator: string, most: number): Span[] {
  const spans: Span[] = [];
  let from = start;
  for (const part of text.slice(start, end).split(separator, most + 1)) {
    spans.push({ start: from, end: from + part.length });
    from += part.length + 1;
  }
  return spans;
}

/** Reads `name=value; ...` from `start` on. Spans count from the start of `text`. */
export function parseTagList(text: Octets, start = 0, syntax: TagSyntax = {}): TagList {
  const validName = syntax.dottedNames ? /^[A-Za-z][\w.-]*$/ : /^[A-Za-z]\w*$/;
  const invalidOctet = syntax.utf8 ? /[^\t\r\n -~\x80-\xff]|\r(?!\n)|(?<!\r)\n/ : /[^\t\r\n -~]|\r(?!\n)|(?<!\r)\n/;
  const list: TagList = { tags: [], faults: [] };
  const seen = new Set<string>();
  const parts = splitSpan(text, { start, end: text.length }, ';', LIMITS.tagsPerField);
  if (parts.length > LIMITS.tagsPerField) list.faults.push(`it is past the limit of ${LIMITS.tagsPerField} tags`);

  for (const part of parts) {
    const span = trimSpan(text, part);
    const spec = text.slice(span.start, span.end);
    if (!spec) {
      const isEnd = part === parts.at(-1) && parts.length > 1;
      if (!isEnd) list.faults.push(parts.length > 1 ? 'a semicolon has no tag before it' : 'it is empty');
      continue;
    }
    const equals = spec.indexOf('=');
    const nameSpan = trimSpan(text, { start: span.start, end: span.start + Math.max(equals, 0) });
    const written = text.slice(nameSpan.start, nameSpan.end);
    if (!validName.test(written)) {
      list.faults.push(`${quoted(visibleOctets(spec.slice(0, 80)))} is not of the form name=value`);
      continue;
    }
    const name = syntax.caseless ? written.toLowerCase() : written;
    const paddedSpan = { start: span.start + equals + 1, end: part.end };
    const valueSpan = trimSpan(text, { start: paddedSpan.start, end: span.end });
    const value = text.slice(valueSpan.start, valueSpan.end);
    if (seen.has(name)) list.faults.push(`${name}= appears twice`);
    if (invalidOctet.test(value)) list.faults.push(`${name}= holds an octet that is not printable ASCII`);
    seen.add(name);
    list.tags.push({ name, value, span, valueSpan, paddedSpan });
  }
  return list;
}

export const findTag = (tags: readonly Tag[], name: string): Tag | undefined => tags.find((tag) => tag.name === name);
