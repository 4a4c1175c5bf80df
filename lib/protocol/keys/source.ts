import { isDnsName } from '../../mail/domain.ts';

export const KEY_ORIGINS = ['dns', 'given', 'link', 'example', 'lab'] as const;

/** Anything but `dns` is somebody's claim about what DNS holds. */
export type KeyOrigin = (typeof KEY_ORIGINS)[number];

/**
 * The TXT records at a name, each with its strings joined, or why DNS could not be asked. An empty list says that the
 * name has none; `alias` is then the target of its CNAME, if it has one.
 */
export type KeyAnswer = ({ records: string[]; alias?: string } | { error: string }) & { origin?: KeyOrigin };

/** Answers for a lower-case name such as `s1._domainkey.example.com`. */
export type KeySource = (name: string) => Promise<KeyAnswer>;

export const normalizeName = (name: string): string => name.trim().toLowerCase().replace(/\.$/, '');

export const keyName = (selector: string, domain: string): string => normalizeName(`${selector}._domainkey.${domain}`);

/** Key and policy records are the only names that are ever asked for. */
export const isKeyName = (name: string): boolean => isDnsName(name) && /(?:^|\.)_domainkey\../.test(name);

export const offline: KeySource = async () => ({ error: 'it was not given, and DNS is not in use', origin: 'given' });

/** A source that answers from `records`, and asks `fallback` for any other name. */
export function givenKeys(
  records: Readonly<Record<string, string | readonly string[]>>,
  fallback: KeySource = offline,
): KeySource {
  const answers = Object.entries(records).map(([name, value]) => [normalizeName(name), { records: [value].flat() }]);
  return pinnedKeys(withOrigin(Object.fromEntries(answers), 'given'), fallback);
}

/** Answers that are at hand, such as those of a link, and `fallback` for any other name. */
export const pinnedKeys =
  (answers: Readonly<Record<string, KeyAnswer>>, fallback: KeySource): KeySource =>
  async (name) =>
    (Object.hasOwn(answers, name) && answers[name]) || fallback(name);

export const withOrigin = (
  answers: Readonly<Record<string, KeyAnswer>>,
  origin: KeyOrigin,
): Record<string, KeyAnswer> =>
  Object.fromEntries(Object.entries(answers).map(([name, answer]) => [name, { ...answer, origin }]));

/** A link is never completed from DNS unasked: its receiver must see what its sender saw. */
export const notInLink: KeySource = async () => ({ error: 'the link or case file does not hold it', origin: 'link' });
