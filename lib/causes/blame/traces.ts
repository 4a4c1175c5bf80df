// What a message shows of who handled it. All of it is unsigned, so it orders the suspects and proves nothing.
import { lowerAscii, type Octets } from '../../base/octets.ts';
import { areRelated, within } from '../../mail/domain.ts';
import { type Field, fieldsNamed } from '../../mail/message.ts';
import type { Chain, Signature } from '../../protocol/dkim2/chain.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { CheckedMessage } from '../checked.ts';
import { type Failure, isExplained } from '../diagnosis.ts';
import { LIST_FIELD } from '../undo/header/clues.ts';
import { gatewayPrograms } from '../wording/programs.ts';

const LONGEST_READ = 16_384;
const MOST_FIELDS = 200;

/** A sign that something which did not sign had the message after a hop. */
export interface Trace {
  /** Starts a sentence: "A Received field shows mx.example". */
  sign: string;
  domain: string | null;
  /** It is only the server of the last hop's recipient, which every delivered message shows. */
  isRecipients: boolean;
}

const domainsIn = (text: Octets): string[] =>
  lowerAscii(text.slice(0, LONGEST_READ)).match(/(?:[a-z0-9-]{1,63}\.){1,10}[a-z]{2,24}\b/g) ?? [];
const isSigners = (domain: string, { signatures }: Chain) =>
  signatures.some((signature) => areRelated(domain, signature.domain));
const knownFields = (content: Content | undefined): Field[] =>
  content && isKnown(content.fields) ? content.fields : [];

/** The fields that were put on top after a hop signed, and before the next one did. */
function fieldsAfter(signature: Signature, { verification, delivery }: CheckedMessage): Field[] {
  const { fields } = delivery.message;
  const next = verification.chain.signatures.find(({ number }) => number > signature.number);
  const between = fields.slice(next ? fields.indexOf(next.field) + 1 : 0, Math.max(0, fields.indexOf(signature.field)));
  // A signer that does not put its field on top leaves no telling what came later.
  return fieldsNamed(between, 'from').length ? [] : between.slice(-MOST_FIELDS);
}

/** The strongest trace of a relay between a hop and the next. */
export function traceAfter(signature: Signature, checked: CheckedMessage): Trace | null {
  const { chain } = checked.verification;
  const fields = fieldsAfter(signature, checked);
  const recipients = signature === chain.signatures.at(-1) ? (signature.rcptTo ?? []) : [];
  const servers = fieldsNamed(fields, 'received').flatMap(({ value }): Trace[] => {
    const [domain] = domainsIn(/\bby\s+(\S+)/i.exec(value.slice(0, LONGEST_READ))?.[1] ?? '');
    if (!domain || /^localhost\.|\.(?:local|localdomain|internal)$/.test(domain) || isSigners(domain, chain)) return [];
    const isRecipients = recipients.some(({ address }) => areRelated(domain, address?.domain ?? null));
    return [{ sign: `a Received field shows ${domain}`, domain, isRecipients }];
  });
  const gateways = gatewayPrograms(fields).map((name) => ({
    sign: `there are fields from ${name}`,
    domain: null,
    isRecipients: false,
  }));
  return [...servers, ...gateways].find(({ isRecipients }) => !isRecipients) ?? servers[0] ?? null;
}

/** The fields that were not signed. For a header that nothing explains, any of them may be such. */
function unsignedFields(failure: Failure): Field[] {
  const isHeader = 'part' in failure.place && failure.place.part === 'header';
  if (!isHeader || (isExplained(failure) && !failure.signed)) return [];
  const signed = new Set(knownFields(failure.signed).map(({ raw }) => raw));
  return knownFields(failure.found).filter(({ raw }) => !signed.has(raw));
}

/** A list's fields from a domain that did not sign, among those that these failures show to be unsigned. */
export function listTrace(failures: readonly Failure[], chain: Chain): Trace | null {
  const fields = failures.flatMap(unsignedFields).filter(({ key }) => key === 'list-id' || key === 'list-post');
  const domains = fields.flatMap(({ value }) => domainsIn(value.slice(value.lastIndexOf('<') + 1)));
  const [domain] = domains;
  if (!domain || domains.some((each) => isSigners(each, chain))) return null;
  return { sign: `the header has the list fields of ${domain}`, domain, isRecipients: false };
}

/** Whether the text that was added names a domain. The author's own address does not count: banners quote it. */
export function namesInAddedText(failures: readonly Failure[]): (domain: string | null) => boolean {
  const changed = failures.filter(({ changes }) => changes.length);
  const changes = changed.flatMap((failure) => failure.changes).flatMap((finding) => finding.changes ?? []);
  const texts = [
    ...changes.flatMap(({ addedText = '', addedParts = [] }) => [
      addedText,
      ...addedParts.map(({ part }) => part.content),
    ]),
    ...changed
      .flatMap(unsignedFields)
      .flatMap(({ key, value }) => (LIST_FIELD.test(key) || key === 'sender' ? value : [])),
  ];
  const from = lowerAscii(fieldsNamed(knownFields(changed[0]?.signed), 'from')[0]?.value.slice(0, 1000) ?? '');
  const author = /[^\s<]+@[^\s>]+/.exec(from)?.[0] ?? '\0';
  const named = texts
    .slice(0, MOST_FIELDS)
    .flatMap((text) => domainsIn(lowerAscii(text.slice(0, LONGEST_READ)).replaceAll(author, '')));
  return (domain) => named.some((name) => within(name, domain));
}

/**
 * A signer that hashes one field of each name gives the same octets as a hop that adds a second. This says where the
 * field in question stands: above the signer's own, apart from its namesakes, or beside them as an author writes them.
 */
export function placeOfRepeat(failure: Failure, own: Field | undefined): 'above' | 'apart' | 'beside' {
  const fields = knownFields(failure.found);
  const added = unsignedFields(failure).map((field) => fields.indexOf(field));
  const top = own && !fieldsNamed(fields.slice(0, fields.indexOf(own)), 'from').length ? fields.indexOf(own) : 0;
  if (added.some((at) => at < top)) return 'above';
  const hasNamesake = (at: number) => fieldsNamed(fields, fields[at]?.key ?? '').length > 1;
  const isBeside = (at: number) => [at - 1, at + 1].some((other) => fields[other]?.key === fields[at]?.key);
  return added.some((at) => hasNamesake(at) && !isBeside(at)) ? 'apart' : 'beside';
}
