// Unsigned fields in which other software says what it did. No verdict rests on them.
import { octetsToText } from '../../base/octets.ts';
import { collapse, trim } from '../../base/whitespace.ts';
import { shorten } from '../../base/words.ts';
import type { Field } from '../../mail/message.ts';
import { skipEnclosed } from '../../mail/tokens.ts';
import type { Result } from '../dkim2/problems.ts';

export interface Claim {
  field: 'X-DKIM2-Info' | 'Authentication-Results';
  /** The program or host that says so. */
  by: string;
  result: string | null;
  details: { name: string; value: string }[];
  /** Set when its result is not ours. */
  disagreement: string | null;
}

const MOST_CLAIMS = 50;
const LONGEST_FIELD = 16_384;

function readInfo(text: string): Omit<Claim, 'disagreement'>[] {
  const details = text.split(';').flatMap((spec) => {
    const equals = spec.indexOf('=');
    return equals > 0
      ? { name: trim(spec.slice(0, equals)), value: trim(spec.slice(equals + 1)).replace(/ ?, ?/g, ',') }
      : [];
  });
  const value = (name: string) => details.find((detail) => detail.name === name)?.value;
  const result = /^verify=(\w+)/.exec(value('action') ?? '')?.[1]?.toLowerCase() ?? null;
  return [{ field: 'X-DKIM2-Info', by: value('sw') ?? 'unnamed software', result, details }];
}

/** RFC 8601's clauses, each with its comments set apart: a comment may hold ";". */
function clauses(text: string): { text: string; comments: string[] }[] {
  let current = { text: '', comments: [] as string[] };
  const all = [current];
  for (let at = 0; at < text.length; ) {
    const first = text.charAt(at);
    const close = first === '(' || first === '"' ? skipEnclosed(text, at) : at + 1;
    const end = close < 0 ? text.length : close;
    if (first === ';') {
      current = { text: '', comments: [] };
      all.push(current);
    } else if (first === '(') {
      current.comments.push(text.slice(at + 1, close < 0 ? end : end - 1).replace(/\\(.)/g, '$1'));
      current.text += ' ';
    } else current.text += text.slice(at, end);
    at = end;
  }
  return all;
}

function readResults(text: string): Omit<Claim, 'disagreement'>[] {
  const all = clauses(text);
  const [host = ''] = trim(all[0]?.text ?? '').split(' ');
  return all.flatMap(({ text, comments }) => {
    const [method = '', ...properties] = trim(collapse(text))
      .replace(/ ?([=/]) ?/g, '$1')
      .split(' ');
    const result = /^dkim2(?:\/\d+)?=(\w+)$/i.exec(method)?.[1]?.toLowerCase();
    if (!result) return [];
    const details = [
      ...comments.map((value) => ({ name: 'comment', value })),
      ...[...properties.join(' ').matchAll(/(?:^| )([\w.-]+)=("[^"]*"|[^ ]*)/g)].map(([, name = '', value = '']) => ({
        name,
        value,
      })),
    ];
    return {
      field: 'Authentication-Results',
      by: host.includes('=') ? 'an unnamed host' : host,
      result,
      details,
    } as const;
  });
}

const READERS = new Map([
  ['x-dkim2-info', readInfo],
  ['authentication-results', readResults],
]);

export function readClaims(fields: readonly Field[], ours: Result): Claim[] {
  const topSignature = fields.findIndex(({ key }) => key === 'dkim2-signature');
  const claims: Claim[] = [];
  for (const [index, { key, value }] of fields.entries()) {
    const read = READERS.get(key);
    if (!read || claims.length >= MOST_CLAIMS) continue;
    for (const claim of read(octetsToText(collapse(value.slice(0, LONGEST_FIELD))))) {
      const earlier =
        topSignature >= 0 && index > topSignature
          ? ' It stands below the last signature, so it may have seen an earlier hop’s message.'
          : '';
      const differs = claim.result !== null && claim.result !== ours && ours !== 'incomplete';
      const disagreement = differs
        ? `${shorten(claim.by)} recorded ${claim.result}, where this check gives ${ours}.${earlier}`
        : null;
      claims.push({ ...claim, disagreement });
    }
  }
  return claims.slice(0, MOST_CLAIMS);
}
