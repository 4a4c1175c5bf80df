// Signs small messages straight from the draft's text with node:crypto, sharing no code with the signer.
// It loads the verifier alone, which keeps the tests that use it quick enough to run against every mutant.
import { createHash, createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { linesToBody } from '../mail/body.ts';
import { parseMessage } from '../mail/message.ts';
import { CURRENT_DRAFT, DRAFTS } from '../protocol/dkim2/drafts/index.ts';
import type { Fault } from '../protocol/dkim2/problems.ts';
import { verify } from '../protocol/dkim2/verify.ts';
import { openKeyRing } from '../protocol/keys/ring.ts';

export const NOW = 1_797_584_400;

export const octets = (text: string): Buffer => Buffer.from(text, 'latin1');
export const hashOf = (text: string, name = 'sha256'): string => createHash(name).update(octets(text)).digest('base64');

/** An Ed25519 key whose seed is one octet, repeated. */
export function edKey(octet = 1) {
  const pkcs8 = Buffer.concat([Buffer.from('302e020100300506032b657004220420', 'hex'), Buffer.alloc(32, octet)]);
  const key = createPrivateKey({ key: pkcs8, type: 'pkcs8', format: 'der' });
  const published = createPublicKey(key).export({ type: 'spki', format: 'der' }).subarray(-32);
  return {
    record: `k=ed25519; p=${published.toString('base64')}`,
    sign: (input: string) => sign(null, Buffer.from(hashOf(input), 'base64'), key).toString('base64'),
  };
}

export const KEY = edKey();

type Tags = Record<string, string | number | null>;

/** What a hop leaves out is as the hop before it had it. Hop 1 is a.example, and sends to b.example, and so on. */
export interface HandHop {
  /** Each as `name:value`, already in its canonical form. */
  fields?: string[];
  body?: string;
  /** A hop with a recipe, or with `instance`, adds an instance. */
  recipe?: unknown;
  /** Tags to add or replace; null leaves one out. In `h`, HEADER and BODY stand for the SHA-256 hashes. */
  instance?: Tags;
  /** Likewise. In `s`, VALUE stands for the signature. */
  signature?: Tags;
  sign?(input: string): string;
}

export const FROM = 'from:ann@a.example';
export const path = (address: string): string => btoa(`<${address}>`);

export const tagList = (tags: Tags): string =>
  Object.entries(tags)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${name}=${value}`)
    .join('; ');

const lines = (all: string[]) => all.map((line) => `${line}\r\n`).join('');
export const nameOf = (field: string): string => field.replace(/:.*/s, '');
const domainOf = (index: number) => `${'abcdef'[index]}.example`;

export function handSigned(...hops: HandHop[]): string {
  const instances: string[] = [];
  const signatures: string[] = [];
  let sent = { fields: [FROM], body: 'one\r\n' };
  for (const [index, hop] of hops.entries()) {
    sent = { ...sent, ...hop };
    if (!index || hop.recipe || hop.instance) {
      const sorted = sent.fields.toReversed().sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
      const r = hop.recipe ? btoa(JSON.stringify(hop.recipe)) : null;
      const tags = tagList({ m: instances.length + 1, h: 'sha256:HEADER:BODY', r, ...hop.instance });
      const filled = tags.replaceAll('HEADER', hashOf(lines(sorted))).replaceAll('BODY', hashOf(sent.body));
      instances.push(`message-instance:${filled}`);
    }
    const d = domainOf(index);
    const route = { mf: path(`from@${d}`), rt: path(`to@${domainOf(index + 1)}`) };
    const own = { i: index + 1, m: instances.length, t: NOW, d, ...route, s: 's:ed25519-sha256:VALUE' };
    const unsigned = `dkim2-signature:${tagList({ ...own, ...hop.signature })}`;
    const emptied = unsigned.replace(/ s=[^;]*/, (tag) => tag.replace(/:[^:,|]*(?=[,|]|$)/g, ':'));
    const input = lines([...instances, ...signatures, emptied]).replaceAll(' ', '');
    signatures.push(unsigned.replaceAll('VALUE', (hop.sign ?? KEY.sign)(input)));
  }
  return lines([...signatures.reverse(), ...instances.reverse(), ...sent.fields, '']) + sent.body;
}

/** A second hop that adds a line to the body, and says so. */
export const FOOTER: HandHop = { body: 'one\r\ntwo\r\n', recipe: { b: [{ c: [1, 1] }] } };

export const NOT_GIVEN = { unknown: 'not-given', why: 'it was not given' } as const;

/** Every selector has `KEY` and no domain has a policy, unless `records` says otherwise. An Error is a failed look-up. */
export function deliveryOf(
  text: string,
  { records = {} as Record<string, string | string[] | Error>, received = {}, ...circumstances } = {},
) {
  const message = parseMessage(octets(text));
  const keys = openKeyRing(async (name) => {
    const answer = records[name] ?? (name.startsWith('_') ? [] : KEY.record);
    if (answer instanceof Error) throw answer;
    return { records: [answer].flat() };
  });
  const content = { fields: message.fields, body: linesToBody(message.body), ...received };
  return { message, received: content, now: NOW, envelope: {}, trustNull: [], keys, ...circumstances };
}

/** A ring whose answers never come in time. */
export const WAITING = { lookUp: async () => null, answers: new Map() };

export const verified = (text: string, { draft = CURRENT_DRAFT.id, ...options } = {}) =>
  verify(deliveryOf(text, options), DRAFTS[draft]);

const place = ({ location, part }: Pick<Fault, 'location' | 'part'>) => (part ? `${location.id}.${part}` : location.id);

/** The result, and then each problem as "code place value: detail". */
export async function outcomeOf(text: string, options = {}): Promise<string[]> {
  const { result, problems } = await verified(text, options);
  const describe = (problem: Fault) => [problem.code, place(problem), problem.value].filter(Boolean).join(' ');
  return [result, ...problems.map((problem) => `${describe(problem)}: ${problem.detail}`)];
}

/** The findings whose label matches, as "label place outcome value: detail". */
export async function findingsIn(text: string, label: RegExp, options = {}): Promise<string[]> {
  const { findings } = await verified(text, options);
  return findings
    .filter((finding) => label.test(finding.label))
    .map((finding) => {
      const { outcome } = finding;
      const { code, value } = typeof outcome === 'string' ? { code: outcome, value: undefined } : outcome;
      return `${[finding.label, place(finding), code, value].filter(Boolean).join(' ')}: ${finding.detail}`;
    });
}

/** The message without the field that starts so. */
export const without = (start: string, text: string): string => text.replace(new RegExp(`^${start}.*\r\n`, 'm'), '');
