import { normalizeName } from './source.ts';

export interface TxtEntry {
  name: string | null;
  records: string[];
}

interface Token {
  text: string;
  quoted: boolean;
}

const TOKEN = /"((?:[^"\\]|\\[\s\S])*)"?|;[^\n]*|[()\n]|[^\s()";]+/g;
// As control panels show it: a name, perhaps a TTL and a type, and then the record without quotes.
const UNQUOTED = /^([ \t]{0,40}[\w.-]{1,260}:?(?:[ \t]{1,40}(?:\d{1,10}|IN|TXT)){0,3}[ \t]{1,40})([vkp]=[^"\r\n]*)$/gim;
const MOST_ALIASES = 8;

const unescaped = (text: string): string =>
  text
    .replace(/\r?\n/g, '')
    .replace(/\\(?:(\d{3})|(.))/g, (_, code?: string, plain?: string) => plain ?? String.fromCharCode(Number(code)));

/** Logical lines: comments dropped, and lines inside parentheses joined (RFC 1035 §5.1). */
function statements(text: string): Token[][] {
  const all: Token[][] = [[]];
  let open = false;
  for (const [token, content] of text.matchAll(TOKEN)) {
    if (token === '(' || token === ')') open = token === '(';
    else if (token === '\n') {
      if (!open) all.push([]);
    } else if (!token.startsWith(';')) {
      all
        .at(-1)
        ?.push(content === undefined ? { text: token, quoted: false } : { text: unescaped(content), quoted: true });
    }
  }
  return all.filter((tokens) => tokens.length);
}

/** The TXT records in a zone file, or in the output of `dig`, `host` or `nslookup`. */
export function readZoneText(text: string): TxtEntry[] {
  const entries: TxtEntry[] = [];
  const aliases = new Map<string, string>();
  let origin = '';
  const absolute = (name: string) =>
    normalizeName(name.endsWith('.') || !origin ? name.replace(/:$/, '') : `${name}.${origin}`);

  for (const tokens of statements(text.replace(UNQUOTED, '$1"$2"'))) {
    const words = tokens.filter(({ quoted }) => !quoted).map((token) => token.text);
    const strings = tokens.filter(({ quoted }) => quoted).map((token) => token.text);
    const [owner, second = ''] = words;
    if (owner?.toUpperCase() === '$ORIGIN') origin = normalizeName(second);
    else if (owner && words.some((word) => /^cname$/i.test(word))) {
      aliases.set(absolute(owner), absolute(words.at(-1) ?? ''));
    } else if (strings.length) {
      // A line that opens with its TTL, class or type belongs to the owner of the line before.
      const sameOwner = owner === undefined || /^(?:\d+|in|txt)$/i.test(owner);
      entries.push({ name: sameOwner ? (entries.at(-1)?.name ?? null) : absolute(owner), records: [strings.join('')] });
    }
  }

  for (const alias of aliases.keys()) {
    let target = alias;
    for (let hops = 0; hops < MOST_ALIASES; hops++) target = aliases.get(target) ?? target;
    const records = entries.filter(({ name }) => name === target).flatMap((entry) => entry.records);
    if (records.length) entries.push({ name: alias, records });
  }
  return entries.filter(({ name }) => name === null || name.includes('_domainkey'));
}

const STRING_OCTETS = 255;

/** A record as a zone-file line, split into the strings that DNS allows. */
export function writeZoneText(name: string, record: string): string {
  const strings = record.match(new RegExp(`.{1,${STRING_OCTETS}}`, 'g')) ?? [''];
  const written = strings.map((part) => `"${part.replace(/["\\]/g, '\\$&')}"`);
  return `${name}. IN TXT ${written.length > 1 ? `(\n  ${written.join('\n  ')} )` : written[0]}\n`;
}
