import { joinBytes, octetsToBytes } from '../base/octets.ts';
import { dkim1Id } from '../causes/checked.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import type { Field } from '../mail/message.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { dkim1BodyInput, dkim1HeaderInput, signedFields } from '../protocol/dkim1/canonical.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import { headerInput, type InstanceCheck } from '../protocol/dkim2/checks/hashes.ts';
import type { SignatureCheck } from '../protocol/dkim2/checks/signatures.ts';
import { isChainField } from '../protocol/dkim2/drafts/index.ts';
import { hashedFields } from '../protocol/dkim2/header-form.ts';
import { type Content, fieldsAsSent, isKnown } from '../protocol/dkim2/revisions.ts';
import { STANDARD_SIGNING_FORM } from '../protocol/dkim2/signing-input.ts';
import type { Verification } from '../protocol/dkim2/verify.ts';

/** The exact octets that went into one hash or signature. */
export interface Hashed {
  bytes: Uint8Array;
  /** How they are made from the message. */
  rule: string;
  leftOut: { names: string[]; why: string }[];
}

/** A string says why there are no such octets. */
type HashedOrReason = Hashed | string;

function group(fields: readonly Field[], whyOf: (field: Field) => string): Hashed['leftOut'] {
  const groups = new Map<string, Set<string>>();
  for (const field of fields) groups.set(whyOf(field), (groups.get(whyOf(field)) ?? new Set<string>()).add(field.name));
  return [...groups].map(([why, names]) => ({ why, names: [...names].filter(Boolean).slice(0, 50) }));
}

function whyUnhashed(field: Field): string {
  if (isChainField(field)) return 'DKIM2’s own fields are covered by the signatures instead';
  if (/^(?:dkim-|arc-)/.test(field.key)) return 'other signatures may be added in any order';
  if (field.key.startsWith('x-') || field.key === 'authentication-results') return 'they have only local meaning';
  return 'trace fields are added in transit';
}

const BODY_RULES = {
  simple: 'The body as it stands, without empty lines at its end, and ending in one CRLF.',
  relaxed:
    'The body with runs of white space collapsed, and without white space at line ends or empty lines at its end.',
};

function ofInstance(
  { instance, content, headerVariant }: InstanceCheck,
  part: string,
  { rules, chain }: Verification,
): HashedOrReason {
  const { fields, body } = content;
  if (part === 'body')
    return isKnown(body)
      ? { bytes: joinBytes(canonicalBody(body, rules.bodyForm)), rule: BODY_RULES[rules.bodyForm], leftOut: [] }
      : body.why;
  if (!isKnown(fields)) return fields.why;
  const hashed = new Set(hashedFields(fields, rules.ignored, instance.hashedNames));
  const others = fieldsAsSent(fields, instance.number, chain).filter((field) => !hashed.has(field));
  const order = instance.hashedNames
    ? 'in the order of h='
    : (headerVariant.label ?? 'sorted by name, repeats bottom-most first');
  return {
    bytes: octetsToBytes(headerInput(fields, instance, rules, headerVariant.form)),
    rule: `Each field as name:value, with the name in lower case and white space collapsed; ${order}.`,
    leftOut: group(others, instance.hashedNames ? () => 'h= does not name them' : whyUnhashed),
  };
}

function ofSignature({ signature, input, items }: SignatureCheck, { rules, chain }: Verification): HashedOrReason {
  const variant = items.flat().find((item) => item.variant)?.variant ?? rules.signingForms[0];
  if (typeof input === 'string' || !variant) return `${input}`;
  const later = [
    ...chain.instances.filter(({ number }) => number > (signature.covers ?? 0)).map(({ number }) => `m=${number}`),
    ...chain.signatures.filter(({ number }) => number > signature.number).map(({ number }) => `i=${number}`),
  ];
  const whitespace =
    variant.form.value === STANDARD_SIGNING_FORM.value ? 'all white space deleted' : 'white space collapsed';
  return {
    bytes: input.build(variant.form),
    rule: `The DKIM2 fields up to this hop, with ${whitespace} and this signature’s own value taken out${variant.label ? `: ${variant.label}` : ''}.`,
    leftOut: [
      ...(later.length ? [{ names: later, why: 'they were added after this hop signed' }] : []),
      ...(signature.signedNames
        ? []
        : [{ names: ['every other field', 'the body'], why: 'the hashes in the instances stand for them' }]),
    ],
  };
}

function ofDkim1({ signature }: Dkim1Check, part: string, { fields, body }: Content): HashedOrReason {
  const { forms, bodyLength, signedNames } = signature;
  if (!forms || !signedNames) return 'a tag that it needs cannot be read';
  if (part === 'body') {
    if (!isKnown(body)) return body.why;
    const cut = bodyLength === null ? '' : ` Cut to l=${bodyLength} octets.`;
    return {
      bytes: joinBytes(dkim1BodyInput(body, forms.body, bodyLength).chunks),
      rule: BODY_RULES[forms.body] + cut,
      leftOut: [],
    };
  }
  if (!isKnown(fields)) return fields.why;
  const signed = new Set([signature.field, ...signedFields(signature, fields)]);
  return {
    bytes: dkim1HeaderInput(signature, fields),
    rule: `The fields that h= names, in that order and in ${forms.header} form, then the signature’s own field with b= emptied and no last CRLF.`,
    leftOut: group(
      fields.filter((field) => !signed.has(field)),
      () => 'h= does not name them',
    ),
  };
}

/** Every check that has octets, by id: `m2.header`, `m2.body`, `i1.signature`, `dkim1.header`, `dkim1.body`. */
export function hashedChecks({ verification, dkim1, delivery }: Evidence): Map<string, () => HashedOrReason> {
  const parts = ['header', 'body'];
  return new Map<string, () => HashedOrReason>([
    ...verification.instances.flatMap((check) =>
      parts.map((part) => [`${check.instance.id}.${part}`, () => ofInstance(check, part, verification)] as const),
    ),
    ...verification.signatures.map(
      (check) => [`${check.signature.id}.signature`, () => ofSignature(check, verification)] as const,
    ),
    ...dkim1.flatMap((check, index) =>
      parts.map((part) => [`${dkim1Id(index)}.${part}`, () => ofDkim1(check, part, delivery.received)] as const),
    ),
  ]);
}
