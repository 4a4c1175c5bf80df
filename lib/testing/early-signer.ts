// Signs in the March 2026 formats straight from their descriptions, sharing no code with the readers.
import { createHash } from 'node:crypto';
import type { SigningKey } from '../protocol/keys/signing-key.ts';

export interface EarlyHop {
  domain: string;
  key: SigningKey;
  time: number;
  mailFrom: string;
  rcptTo: string;
  /** The ordinary fields, unfolded, and the body, as the hop sends them. */
  fields: string[];
  body: string;
  recipe?: unknown;
}

export interface EarlyFormat {
  family: 'march-2026' | 'clayton-08';
  order?: 'grouped' | 'interleaved';
  blank?: 'empty' | 'dot' | 'json';
  /** The JSON of `s=` in clayton-08. */
  shape?(triple: string[]): unknown;
}

const sha256 = (text: string) => createHash('sha256').update(text).digest();
const base64Json = (value: unknown) => Buffer.from(JSON.stringify(value)).toString('base64');
const nameOf = (field: string) => field.slice(0, field.indexOf(':')).toLowerCase();
const relaxed = (field: string) =>
  `${nameOf(field)}:${field
    .slice(field.indexOf(':') + 1)
    .replace(/\s+/g, ' ')
    .trim()}\r\n`;

export function signEarly(
  hops: EarlyHop[],
  { family, order = 'grouped', blank = 'empty', shape = (triple) => [triple] }: EarlyFormat,
): Uint8Array {
  const made: string[] = [];
  for (const [index, { domain, key, time, mailFrom, rcptTo, fields, body, recipe }] of hops.entries()) {
    const sorted = fields.toReversed().sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
    const [header, bodyHash] = [sorted.map(relaxed).join(''), body].map((text) => sha256(text).toString('base64'));
    const hashes =
      family === 'march-2026'
        ? `sha256:${header}:${bodyHash}`
        : base64Json({ h: ['sha256', header], b: ['sha256', bodyHash] });
    made.push(`Message-Instance: v=${index + 1}; h=${hashes}${recipe ? `; r=${base64Json(recipe)}` : ''}`);

    const start = `DKIM2-Signature: i=${index + 1}; v=${index + 1}; t=${time}; d=${domain}; m=${base64Json({ mf: mailFrom, rt: [rcptTo] })}; s=`;
    const triple = (value: string) => [key.selector, key.algorithm.replace('-sha256', ''), value];
    const written = (value: string) =>
      family === 'march-2026' ? triple(value).join(':') : base64Json(shape(triple(value)));
    const earlier = order === 'grouped' ? made.toSorted((a, b) => nameOf(b).localeCompare(nameOf(a))) : made;
    const input = [...earlier, start + { empty: '', dot: written('.'), json: written('') }[blank]]
      .map(relaxed)
      .join('');
    made.push(start + written(Buffer.from(key.sign(sha256(input))).toString('base64')));
  }
  const last = hops.at(-1);
  return Buffer.from(`${[...made.reverse(), ...(last?.fields ?? [])].join('\r\n')}\r\n\r\n${last?.body}`);
}
