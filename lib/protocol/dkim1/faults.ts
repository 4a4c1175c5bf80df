/** Each way in which a DKIM1 signature can fall short, with its result and message. `<y>` is the value at fault. */
const DKIM1_FAULTS = {
  'tag-list': ['permerror', 'the tag list is ill-formed: <y>'],
  'tag-missing': ['permerror', 'the <y>= tag is missing'],
  'tag-empty': ['permerror', 'the <y>= tag is empty'],
  version: ['permerror', 'v= must be 1, not <y>'],
  'algorithm-historic': ['permerror', 'rsa-sha1 is historic and may no longer be used (RFC 8301)'],
  'algorithm-unknown': ['permerror', 'the algorithm <y> is unknown'],
  canonicalization: ['permerror', 'the canonicalization <y> is unknown'],
  'query-method': ['permerror', 'the query method <y> is unknown'],
  base64: ['permerror', 'the <y>= tag is not base64'],
  number: ['permerror', 'the <y>= tag is not a number'],
  domain: ['permerror', 'd=, <y>, is not a domain name'],
  selector: ['permerror', 's=, <y>, is not a selector'],
  identity: ['permerror', 'i=, <y>, is not an identity such as user@example.com'],
  'identity-outside': ['permerror', 'the domain of i=, <y>, is not d= or a subdomain of it'],
  'field-name': ['permerror', 'h= holds <y>, which is not a field name'],
  'copied-fields': ['permerror', 'z= holds <y>, which is not name:value in quoted-printable'],
  'from-unsigned': ['permerror', 'h= does not name From'],
  'expiry-order': ['permerror', 'x= is not later than t='],
  'list-limit': ['permerror', '<y> fields, and the signature was not checked'],
  limit: ['permerror', 'it is past the limit of <y> DKIM1 signatures, and was not checked'],

  'key-unavailable': ['temperror', '<y>'],
  'key-missing': ['permerror', '<y>'],
  'key-multiple': ['permerror', '<y>'],
  'key-syntax': ['permerror', '<y>'],
  'key-algorithm-mismatch': ['permerror', '<y>'],
  'key-revoked': ['permerror', '<y>'],
  'key-malformed': ['permerror', '<y>'],
  'key-too-short': ['permerror', '<y>'],
  'key-hash': ['permerror', 'the key’s h= does not allow sha256'],
  'key-service': ['permerror', 'the key’s s= does not allow email'],
  'key-strict': ['permerror', 'the key’s t=s does not allow i= to be in a subdomain'],

  expired: ['fail', 'the signature expired on <y>'],
  'body-short': ['fail', 'the body is shorter than the <y> octets that l= says were signed'],
  'body-mismatch': ['fail', 'the body hash does not match'],
  'signature-mismatch': ['fail', 'the signature does not verify'],
} as const satisfies Record<string, readonly ['fail' | 'permerror' | 'temperror', string]>;

export interface Dkim1Fault {
  code: keyof typeof DKIM1_FAULTS;
  result: 'fail' | 'permerror' | 'temperror';
  message: string;
}

export function fault(code: Dkim1Fault['code'], value: string | number = ''): Dkim1Fault {
  const [result, text] = DKIM1_FAULTS[code];
  return { code, result, message: text.replace('<y>', () => `${value}`) };
}
