// Warnings about syntax that the grammar forbids. We accept it, but other verifiers refuse it.
import { listed } from '../../base/words.ts';
import { hasULabels } from '../../mail/address.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import { findTag } from '../../mail/tag-list.ts';
import type { Instance, Signature } from '../../protocol/dkim2/chain.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

const startsWithSpace = (text: string): boolean => /^[ \t\r]/.test(text);
const endsWithSpace = (text: string): boolean => /[ \t]$/.test(text);

const valueOfTag = ({ tags }: Instance | Signature, name: string): string => findTag(tags, name)?.value ?? '';

/** The members of `h=` or `s=`, each split at its colons. White space around a member is in the grammar. */
const triples = (value: string): string[][] => value.split(/[,|]/).map((member) => member.split(':'));

function spacesInInstance(instance: Instance): string[] {
  const places = new Set<string>();
  for (const [, header = '', body = ''] of triples(valueOfTag(instance, 'h'))) {
    if (startsWithSpace(header)) places.add('before the header hash');
    if (endsWithSpace(header) || startsWithSpace(body)) places.add('between the two hashes');
  }
  return [...places].map((place) => `${place} in h= of m=${instance.number}`);
}

function spacesInSignature(signature: Signature): string[] {
  const places: string[] = [];
  if (/[ \t],|,[ \t\r]/.test(valueOfTag(signature, 'rt'))) places.push('beside a comma in rt=');
  if (triples(valueOfTag(signature, 's')).some(([, , value = '']) => startsWithSpace(value))) {
    places.push('before the signature in s=');
  }
  return places.map((place) => `${place} of i=${signature.number}`);
}

function spaceWarnings({ chain, rules }: Verification): Notice[] {
  if (rules.spaceAroundBase64) return [];
  const places = [...chain.signatures.flatMap(spacesInSignature), ...chain.instances.flatMap(spacesInInstance)];
  if (!places.length) return [];
  const message = `There is a fold or a space ${listed(places)}. A base64 value may be folded only inside, and some verifiers refuse this as a syntax error.`;
  return [warning('not-portable', message)];
}

function uLabelWarnings({ chain }: Verification): Notice[] {
  const places = chain.signatures.flatMap(({ mailFrom, rcptTo, number }) => [
    ...(mailFrom && hasULabels(mailFrom) ? [`mf= of i=${number}`] : []),
    ...(rcptTo?.some(hasULabels) ? [`rt= of i=${number}`] : []),
  ]);
  if (!places.length) return [];
  const message = `A domain in ${listed(places)} is written in Unicode. The draft asks for its xn-- form, and some verifiers refuse any other.`;
  return [warning('not-portable', message)];
}

export const notPortable = (verification: Verification): Notice[] => [
  ...spaceWarnings(verification),
  ...uLabelWarnings(verification),
];
