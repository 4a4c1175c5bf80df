import { textToOctets } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { findTag, parseTagList } from '../../mail/tag-list.ts';
import { versionOf } from './record.ts';
import type { KeyAnswer } from './source.ts';

/** What a From domain says about signatures from its subdomains. */
export type Policy = 'allowed' | 'strict' | 'malformed' | 'multiple' | 'unavailable';

export const policyName = (domain: string): string => `_domainkey.${domain}`;

const isFlag = (flag: string): boolean => /^[a-z][a-z0-9-]*$/i.test(flag) && !flag.endsWith('-');

/** It opens with `v=DKIM1`, even if no ";" follows. `v=DKIM10` is another version. */
function isPolicyRecord(record: string): boolean {
  const version = versionOf(record) ?? '';
  return version.startsWith('DKIM1') && !/^DKIM1[\w.]+$/.test(version);
}

export function readPolicy(answer: KeyAnswer): Policy {
  if ('error' in answer) return 'unavailable';
  const [record, ...others] = answer.records.filter(isPolicyRecord);
  if (record === undefined) return 'allowed';
  if (others.length) return 'multiple';
  const { tags, faults } = parseTagList(textToOctets(record));
  const written = findTag(tags, 'f')?.value;
  const flags = written ? written.split(':').map(trim) : [];
  if (versionOf(record) !== 'DKIM1' || faults.length || !flags.every(isFlag)) return 'malformed';
  return flags.includes('strict') ? 'strict' : 'allowed';
}

/** In an answer that allows subdomains, a record whose author seems to have meant `f=strict`. */
export function ignoredStrictRecord(answer: KeyAnswer): string | undefined {
  return 'records' in answer ? answer.records.find((record) => /(?<![\w-])strict(?![\w-])/i.test(record)) : undefined;
}
