// §14.4, with the matches of §7.1.
import { octetsToText } from '../../../base/octets.ts';
import { listed } from '../../../base/words.ts';
import { bracketed, type Path, pathIdentity } from '../../../mail/address.ts';
import { within } from '../../../mail/domain.ts';
import { type Envelope, textToPath } from '../../../mail/envelope.ts';
import { type Chain, type Signature, signatureNumbered } from '../chain.ts';
import type { Rules } from '../draft.ts';
import { type Finding, findingsOf } from './finding.ts';

const show = (path: Path): string => octetsToText(bracketed(path));
const domainOf = (path: Path): string | null => path.address?.domain ?? null;

function checkSender(signature: Signature): Finding[] {
  const { mailFrom, domain } = signature;
  if (!mailFrom?.address || !domain) return [];
  const found = findingsOf(signature, 'sender', 'mf');
  return within(domainOf(mailFrom), domain)
    ? [found.pass(`${show(mailFrom)} is within d=${domain}.`)]
    : [found.fault('mf-d-mismatch', `${show(mailFrom)} is not in d=${domain} or a subdomain of it.`)];
}

function checkHandover(signature: Signature, previous: Signature | undefined): Finding {
  const { mailFrom, domain, nextDomain } = signature;
  const byDomain = nextDomain !== null || mailFrom?.address === null;
  const found = findingsOf(signature, 'custody', byDomain ? 'd' : 'mf');
  if (!previous) return found.unchecked(`i=${signature.number - 1} is missing.`);
  const before = `i=${previous.number}`;
  if (previous.nextDomain && domain) {
    const named = `${before} named ${previous.nextDomain} as the next signer`;
    if (previous.nextDomain === domain) return { ...found.pass(`${named}.`), part: 'd' };
    return findingsOf(previous, 'custody', 'nd').fault('nd-mismatch', `${named}, but ${domain} signed next.`);
  }
  if (!previous.rcptTo || !(byDomain ? domain : mailFrom))
    return found.unchecked('A tag that it needs cannot be read.');
  const matched = previous.rcptTo.find((path) =>
    byDomain ? within(domainOf(path), domain) : within(mailFrom && domainOf(mailFrom), domainOf(path)),
  );
  const next = mailFrom && !byDomain ? `it was sent on from ${show(mailFrom)}` : `${domain} signed next`;
  if (matched) return found.pass(`${before} sent it to ${show(matched)}, and ${next}.`);
  const detail = `${before} sent it to ${listed(previous.rcptTo.map(show))}, but ${next}.`;
  return found.fault(byDomain ? 'd-rt-mismatch' : 'mf-rt-mismatch', detail, previous.number);
}

/** For each of the two tags: the SMTP command that it records, its check's code, and the problem if they differ. */
const ENVELOPE_TAGS = {
  mf: { command: 'MAIL FROM', code: 'mail-from', mismatch: 'mail-from-mismatch' },
  rt: { command: 'RCPT TO', code: 'rcpt-to', mismatch: 'rcpt-to-mismatch' },
} as const;

function compareWithReal(top: Signature, tag: 'mf' | 'rt', real: readonly string[], signed: Path[] | null): Finding[] {
  const { command, code, mismatch } = ENVELOPE_TAGS[tag];
  const found = findingsOf(top, code, tag);
  if (!real.length) return [found.unchecked(`The real ${command} was not given, so a replay would not show.`)];
  if (!signed) return [found.unchecked(`${tag}= cannot be read.`)];
  const identities = new Set(signed.map(pathIdentity));
  return real.map((text) => {
    const path = textToPath(text);
    const value = path ? show(path) : text;
    if (path && identities.has(pathIdentity(path)))
      return found.pass(`The real ${command}, ${value}, is the one signed.`);
    const detail = `The real ${command} was ${value}, but i=${top.number} signed for ${listed(signed.map(show))}.`;
    return found.fault(mismatch, detail, value);
  });
}

function checkEnvelope(top: Signature, { mailFrom, rcptTo = [] }: Envelope): Finding[] {
  if (top.nextDomain) {
    const detail = `The last signature hands over to ${top.nextDomain}, which has not signed.`;
    return [findingsOf(top, 'envelope', 'nd').fault('nd-unexpected', detail)];
  }
  return [
    ...compareWithReal(top, 'mf', mailFrom === undefined ? [] : [mailFrom], top.mailFrom && [top.mailFrom]),
    ...compareWithReal(top, 'rt', rcptTo, top.rcptTo),
  ];
}

export function checkCustody(chain: Chain, envelope: Envelope, rules: Rules): Finding[] {
  if (!rules.custody) {
    const detail = 'This format has no chain of custody that can be enforced.';
    return chain.signatures.map((signature) => findingsOf(signature, 'custody', 'mf').unchecked(detail));
  }
  const top = chain.signatures.at(-1);
  const hops = chain.signatures.flatMap((signature) => [
    ...checkSender(signature),
    ...(signature.number > 1 ? [checkHandover(signature, signatureNumbered(chain, signature.number - 1))] : []),
  ]);
  return top ? [...hops, ...checkEnvelope(top, envelope)] : [];
}
