// Hints for failures whose cause was not found. None of them is proof.
import { trim, unfold } from '../../base/whitespace.ts';
import { listed, numberRanges } from '../../base/words.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import { type Field, fieldsNamed, parseField } from '../../mail/message.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { hopName } from '../../protocol/dkim2/chain.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { type CheckedMessage, dkim1Id } from '../checked.ts';
import { excerpt } from '../undo/change.ts';
import { looksRewritten } from '../undo/header/from.ts';
import { gatewayPrograms, hasListMarks, listProgram } from './programs.ts';

const MOST_OF_A_KIND = 3;

export interface Hint {
  text: string;
  /** The failed checks that it describes. It has none if it is about the message as a whole. */
  checks: string[];
}

function hashHint({ instances }: Verification, part: 'header' | 'body', unexplained: readonly string[]): Hint[] {
  const failing = instances.filter(({ instance }) => unexplained.includes(`${instance.id}.${part}`));
  if (!failing.length) return [];
  const names = (checks: typeof instances) =>
    numberRanges(
      'm',
      checks.map(({ instance }) => instance.number),
    );
  const intact = instances.filter((check) => check[part] === 'pass');
  const text = `The ${part} does not match at ${names(failing)}${intact.length ? `, and is intact at ${names(intact)}` : ''}.`;
  return [{ text, checks: failing.map(({ instance }) => `${instance.id}.${part}`) }];
}

function signatureHints({ signatures }: Verification, unexplained: readonly string[]): Hint[] {
  const failing = signatures.filter(({ signature }) => unexplained.includes(`${signature.id}.signature`));
  return failing.slice(0, MOST_OF_A_KIND).map(({ signature, items }) => {
    const hop = hopName(signature);
    const isRightKey = items
      .flat()
      .some(({ state, key, item }) => state === 'fail' && item.value && key?.rsa?.recoverDigest(item.value));
    const text = isRightKey
      ? `The key of ${hop} made its signature, but over other octets than the draft says.`
      : `The signature of ${hop} does not verify, and its algorithm cannot tell a wrong input from a wrong key.`;
    return { text, checks: [`${signature.id}.signature`] };
  });
}

/** Each field that differs from the signer's copy of it in `z=`. */
function copiedFieldHints({ signature }: Dkim1Check, fields: readonly Field[]): string[] {
  return signature.copiedFields.slice(0, 50).flatMap((raw) => {
    const copy = parseField(raw);
    const present = fieldsNamed(fields, copy.key);
    if (!copy.key || present.some((field) => relaxedValue(field) === relaxedValue(copy))) return [];
    const now = present[0] ? `it is now ${excerpt(relaxedValue(present[0]), 80)}` : 'it is now missing';
    return `According to the signature’s z= tag, ${copy.name} was ${excerpt(relaxedValue(copy), 80)}; ${now}.`;
  });
}

function dkim1Hints(check: Dkim1Check, id: string, fields: readonly Field[], unexplained: readonly string[]): Hint[] {
  const { domain, signedNames } = check.signature;
  const hints: Hint[] = [];
  if (unexplained.includes(`${id}.body`))
    hints.push({
      text: `The body is not the one in the DKIM1 signature of ${domain}.`,
      checks: [`${id}.body`],
    });
  if (!unexplained.includes(`${id}.header`)) return hints;
  const signed = `It signs ${listed([...new Set(signedNames)], 12)}.`;
  const aboutKey = check.key?.rsa
    ? `The key of ${domain} made its DKIM1 signature, but over other octets. ${signed}`
    : `The DKIM1 signature of ${domain} does not verify, and its algorithm cannot tell a wrong input from a wrong key. ${signed}`;
  const aboutHeader = [aboutKey, ...copiedFieldHints(check, fields)];
  return [...hints, ...aboutHeader.map((text) => ({ text, checks: [`${id}.header`] }))];
}

/** Hints from Authentication-Results fields that say a signature passed at an earlier server. */
function earlierPasses(fields: readonly Field[]): string[] {
  const results = fields.filter(({ key }) => key.endsWith('authentication-results')).slice(0, 20);
  const claims = results.flatMap(({ value }) => {
    // The server's name comes first, after the `i=` that ARC puts before it.
    const [server = ''] = trim(unfold(value).replace(/^\s*i=\d+\s*;/, '')).split(/[; ]/, 1);
    const method = /\b(dkim2?)\s*=\s*pass\b/i.exec(value)?.[1];
    return method
      ? `${excerpt(server, 60)} says that it saw ${method}=pass. If that was this signature, the message was changed there or later.`
      : [];
  });
  return [...new Set(claims)].slice(0, MOST_OF_A_KIND);
}

function visibleMarks(fields: readonly Field[]): string[] {
  const hints: string[] = [];
  const program = listProgram(fields);
  if (hasListMarks(fields))
    hints.push(
      `The header has the fields of a mailing list${program ? `, probably ${program}` : ''}. Lists change the Subject and the body, and some drop recipients or attachments.`,
    );
  if (looksRewritten(fields)) hints.push('From looks as if a list rewrote it on the way.');
  const gateways = gatewayPrograms(fields);
  if (gateways.length) hints.push(`The header has fields from ${listed(gateways)}, which can change mail on the way.`);
  if (fieldsNamed(fields, 'x-content-filtered-by').length)
    hints.push('X-Content-Filtered-By says that a list took parts out of the body.');
  return [...hints, ...earlierPasses(fields)];
}

export function hintsFor({ verification, dkim1, delivery }: CheckedMessage, unexplained: readonly string[]): Hint[] {
  const { fields } = delivery.message;
  const marks = unexplained.every((check) => check.endsWith('.signature')) ? [] : visibleMarks(fields);
  return [
    ...signatureHints(verification, unexplained),
    ...hashHint(verification, 'header', unexplained),
    ...hashHint(verification, 'body', unexplained),
    ...dkim1.flatMap((check, index) => dkim1Hints(check, dkim1Id(index), fields, unexplained)),
    ...marks.map((text) => ({ text, checks: [] })),
  ];
}
