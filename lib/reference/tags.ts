// One sentence for each tag. The debugger and the reference page both read this.
import type { DraftId } from '../protocol/dkim2/drafts/ids.ts';

export type FieldKind = 'instance' | 'signature' | 'dkim1' | 'key';

export interface TagEntry {
  name: string;
  title: string;
  meaning: string;
}

const entries = (rows: Record<string, [title: string, meaning: string]>): TagEntry[] =>
  Object.entries(rows).map(([name, [title, meaning]]) => ({ name, title, meaning }));

export const TAGS: Record<FieldKind, TagEntry[]> = {
  instance: entries({
    m: ['Revision', 'The number of this revision of the message: 1 for the author’s, and one more for each change.'],
    h: [
      'Hashes',
      'The hashes of this revision, as algorithm:header:body; a comma means that all must match, and | offers alternatives.',
    ],
    r: ['Recipe', 'Base64 of the JSON that turns this revision back into the one before it.'],
  }),
  signature: entries({
    i: ['Hop', 'The number of this signature: 1 for the originator, and one more for each hop.'],
    m: ['Covers', 'The highest revision that existed when this hop signed.'],
    t: ['Time', 'When it was signed, in Unix seconds: at most 14 days before delivery, and at most 1 day after.'],
    d: ['Signing domain', 'The domain that takes responsibility for this hop, and whose DNS holds the key.'],
    mf: [
      'MAIL FROM',
      'Base64 of the envelope sender that this hop used, with its angle brackets; it must be within d=.',
    ],
    rt: ['RCPT TO', 'Base64 of each envelope recipient; the next hop must come from one of their domains.'],
    nd: ['Next domain', 'In place of an envelope, the d= that the next signature must have.'],
    s: [
      'Signatures',
      'The signatures, as selector:algorithm:value; a comma means that all must pass, and | offers alternatives.',
    ],
    n: ['Nonce', 'Up to 64 characters for the signer’s own use; verifiers give it no meaning.'],
    f: ['Flags', 'What this hop did, or what it asks of later hops.'],
  }),
  dkim1: entries({
    v: ['Version', 'Always 1.'],
    a: ['Algorithm', 'rsa-sha256 or ed25519-sha256.'],
    c: ['Canonicalization', 'How header and body are tidied before hashing: simple or relaxed, for each.'],
    d: ['Signing domain', 'The domain that takes responsibility, and whose DNS holds the key.'],
    s: ['Selector', 'Which of the domain’s keys was used.'],
    h: [
      'Signed fields',
      'The header fields that are signed; naming one more often than it occurs stops it being added.',
    ],
    bh: ['Body hash', 'The hash of the canonical body.'],
    b: ['Signature', 'The signature over the named fields and this one.'],
    i: ['Identity', 'The user or agent that the domain signs for; it must be within d=.'],
    l: ['Body length', 'How many octets of the body are signed; anything after them is not.'],
    q: ['Query method', 'How to fetch the key; only dns/txt exists.'],
    t: ['Time', 'When it was signed, in Unix seconds.'],
    x: ['Expiry', 'When the signature stops being valid, in Unix seconds.'],
    z: ['Copied fields', 'Copies of header fields as they were at signing, for debugging only.'],
  }),
  key: entries({
    v: ['Version', 'DKIM1 if present, and then first; DKIM2 uses the same records.'],
    k: ['Key type', 'rsa (the default), ed25519, mldsa44 or nistp384; it must fit the algorithm.'],
    p: ['Public key', 'The key in base64; empty means revoked.'],
    h: ['Hashes', 'The hashes that the key may be used with; DKIM2 ignores it.'],
    s: ['Services', 'The services that the key is for; DKIM2 ignores it.'],
    t: ['Flags', 'y for testing, s for no subdomains in i=; DKIM2 ignores both.'],
    f: [
      'Policy flags',
      'In the record at _domainkey.<domain>, strict forbids subdomains to sign for its From addresses.',
    ],
  }),
};

export const FLAGS: ReadonlyMap<string, string> = new Map([
  ['exploded', 'This hop sent the message on to several recipients; never allowed on i=1.'],
  ['feedback', 'This hop asks to be told what happened to the message.'],
  ['feedhere', 'Feedback should come through this hop, which keeps later recipients private.'],
  ['donotmodify', 'Asks later hops not to change the message; withdrawn in draft -07.'],
  ['donotexplode', 'Asks later hops not to send it to several recipients; withdrawn in draft -07.'],
]);

const REVISION: [string, string] = ['Revision', 'The number of a revision of the message.'];

/** The tags of the early wire formats, where they differ from today's. */
export const EARLY_TAGS: { drafts: DraftId[]; kind: FieldKind; tags: TagEntry[] }[] = [
  {
    drafts: ['clayton-08'],
    kind: 'instance',
    tags: entries({ h: ['Hashes', 'Base64 of JSON with the header hash and the body hash.'] }),
  },
  {
    drafts: ['clayton-08'],
    kind: 'signature',
    tags: entries({ s: ['Signatures', 'Base64 of JSON with each selector, algorithm and value.'] }),
  },
  { drafts: ['clayton-08', 'march-2026'], kind: 'instance', tags: entries({ v: REVISION }) },
  {
    drafts: ['clayton-08', 'march-2026'],
    kind: 'signature',
    tags: entries({ v: REVISION, m: ['Envelope', 'Base64 of JSON with MAIL FROM and RCPT TO.'] }),
  },
  {
    drafts: ['jan-2026'],
    kind: 'instance',
    tags: entries({
      v: REVISION,
      j: ['JSON', 'Base64 of JSON with the hashes and the recipes.'],
      a1: ['Hash algorithm', 'The algorithm of h1= and b1=.'],
      h: ['Hashed fields', 'The names of the hashed fields, for information only.'],
      h1: ['Header hash', 'The hash of the sorted header fields.'],
      b1: ['Body hash', 'The hash of the body.'],
      rh: ['Header recipe', 'For each field name, the steps that rebuild it.'],
      rb: ['Body recipe', 'The steps that rebuild the body.'],
    }),
  },
  {
    drafts: ['mail-version'],
    kind: 'instance',
    tags: entries({
      mv: REVISION,
      mi: REVISION,
      v: REVISION,
      a: ['Hash algorithm', 'The algorithm of the hashes.'],
      h: ['Hashed fields', 'The fields that hh= covers, in order.'],
      hh: ['Header hash', 'The hash of the fields named in h=.'],
      bh: ['Body hash', 'The hash of the relaxed body.'],
      b: ['Body recipe', 'The steps that rebuild the body.'],
      'h.*': ['Header recipe', 'The steps that rebuild the fields of this name.'],
      'ph.*': ['Part hash', 'The hash of one decoded MIME part.'],
    }),
  },
  {
    drafts: ['mail-version'],
    kind: 'signature',
    tags: [
      ...entries({
        mv: REVISION,
        mf: ['MAIL FROM', 'The envelope sender, as plain text.'],
        rt: ['RCPT TO', 'The envelope recipients, as plain text.'],
      }),
      ...TAGS.dkim1.filter(({ name }) => ['a', 'c', 's', 'h', 'bh', 'b'].includes(name)),
    ],
  },
];

export const REFERENCE_PATH = '/learn/reference';

/** The id of an entry on the reference page. */
export const anchors = {
  tag: (kind: FieldKind, name: string) => `tag-${kind}-${name}`,
  flag: (name: string) => `flag-${name}`,
  result: (result: string) => `result-${result}`,
  earlyTags: 'early-tags',
  problem: (code: string) => `result-${code}`,
  mistake: (code: string) => `mistake-${code}`,
};

/** Null for a tag that the draft does not know. */
export function explainTag(kind: FieldKind, name: string, draft: DraftId): (TagEntry & { anchor: string }) | null {
  const matches = (entry: TagEntry) => entry.name === name.replace(/\..*/, '.*');
  const early = EARLY_TAGS.filter((set) => set.kind === kind && set.drafts.includes(draft))
    .flatMap(({ tags }) => tags)
    .find(matches);
  if (early) return { ...early, anchor: anchors.earlyTags };
  const entry = TAGS[kind].find(matches);
  return entry ? { ...entry, anchor: anchors.tag(kind, name) } : null;
}
