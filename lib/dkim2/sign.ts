import { bytesToBase64 } from '../base/base64.ts';
import { CRLF, joinBytes, type Octets, octetsToBytes, textToBytes, textToOctets } from '../base/octets.ts';
import { type AlgorithmName, prepare } from '../crypto/algorithms.ts';
import { digest, type HashName } from '../crypto/hash.ts';
import type { SigningKey } from '../keys/signing-key.ts';
import { bracketed } from '../mail/address.ts';
import { type Body, linesToBody } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import { toALabels } from '../mail/domain.ts';
import { textToPath } from '../mail/envelope.ts';
import { type Message, parseField, parseMessage } from '../mail/message.ts';
import type { Groups } from './chain.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import {
  canonicalHeader,
  type HeaderForm,
  hashedFields,
  type IgnoreList,
  STANDARD_HEADER_FORM,
} from './header-form.ts';
import { generateRecipe, type JsonRecipe } from './recipe/generate.ts';
import { replaceSpans, type SigningForm, STANDARD_SIGNING_FORM, signingInput } from './signing-input.ts';
import { chainOf } from './verify.ts';

/** Departures from the draft, for making the mail that a faulty signer would. */
export interface Quirks {
  ignored?: IgnoreList;
  headerForm?: Partial<HeaderForm>;
  bodyInput?(body: Body): Uint8Array[];
  hashValues?(header: Uint8Array, body: Uint8Array): [Uint8Array, Uint8Array];
  recipe?(recipe: JsonRecipe, sent: Message): unknown;
  signingForm?: Partial<SigningForm>;
  operand?(algorithm: AlgorithmName, input: Uint8Array): Promise<Uint8Array>;
  algorithmName?(algorithm: AlgorithmName): string;
  /** Edits the text of a new field before it is signed. */
  instanceText?(text: Octets): Octets;
  signatureText?(text: Octets): Octets;
}

export interface Hop {
  domain: string;
  keys: Groups<SigningKey>;
  time: number;
  route: { mailFrom: string; rcptTo: readonly string[] } | { nextDomain: string };
  flags?: readonly string[];
  nonce?: string;
  hashes?: Groups<HashName>;
  /** Says `"b":null` rather than how the body changed. */
  nullRecipe?: boolean;
  quirks?: Quirks;
}

const FOLD = `${CRLF}\t`;

const folded = (base64: string): Octets => base64.match(/.{1,64}/g)?.join(FOLD) ?? '';

const joinGroups = (groups: Groups<string>): Octets => groups.map((group) => group.join(`,${FOLD}`)).join(`|${FOLD}`);

function asDomain(name: string): string {
  const domain = toALabels(name.trim());
  if (!domain) throw new Error(`“${name}” is not a domain name.`);
  return domain;
}

function encodePath(text: string): Octets {
  const path = textToPath(text);
  if (!path) throw new Error(`“${text}” is not an address.`);
  const { local, domain, host } = path.address ?? {};
  // §18: domains are recorded as A-labels.
  return folded(btoa(domain && domain !== host?.toLowerCase() ? `<${local}@${domain}>` : bracketed(path)));
}

async function writeInstance(m: number, sent: Message, recipe: JsonRecipe | null, hop: Hop): Promise<Octets> {
  const { quirks = {}, hashes = [['sha256']] } = hop;
  const fields = hashedFields(sent.fields, quirks.ignored ?? CURRENT_DRAFT.ignored);
  const header = octetsToBytes(canonicalHeader(fields, { ...STANDARD_HEADER_FORM, ...quirks.headerForm }));
  const body = quirks.bodyInput?.(linesToBody(sent.body)) ?? canonicalBody(linesToBody(sent.body), 'simple');
  const writeSet = async (name: HashName) => {
    const values = [await digest(name, [header]), await digest(name, body)] as const;
    return `${name}:${(quirks.hashValues?.(...values) ?? values).map((value) => folded(bytesToBase64(value))).join(`:${FOLD}`)}`;
  };
  const tags = [
    `m=${m}`,
    `h=${joinGroups(await Promise.all(hashes.map((group) => Promise.all(group.map(writeSet)))))}`,
  ];
  if (recipe)
    tags.push(`r=${folded(bytesToBase64(textToBytes(JSON.stringify(quirks.recipe?.(recipe, sent) ?? recipe))))}`);
  const text = `Message-Instance: ${tags.join(`;${FOLD}`)};`;
  return quirks.instanceText?.(text) ?? text;
}

/** The new signature field, with its signature values still empty. */
function writeUnsigned(i: number, m: number, hop: Hop): Octets {
  const { route, quirks = {} } = hop;
  const tags = [`i=${i}; m=${m}; t=${hop.time}; d=${asDomain(hop.domain)}`];
  if ('nextDomain' in route) tags.push(`nd=${asDomain(route.nextDomain)}`);
  else tags.push(`mf=${encodePath(route.mailFrom)}`, `rt=${route.rcptTo.map(encodePath).join(`,${FOLD}`)}`);
  if (hop.nonce !== undefined) tags.push(`n=${textToOctets(hop.nonce)}`);
  if (hop.flags?.length) tags.push(`f=${hop.flags.join(',')}`);
  const writeSet = ({ selector, algorithm }: SigningKey) =>
    `${selector}:${quirks.algorithmName?.(algorithm) ?? algorithm}:`;
  tags.push(`s=${joinGroups(hop.keys.map((group) => group.map(writeSet)))}`);
  const text = `DKIM2-Signature: ${tags.join(`;${FOLD}`)};`;
  return quirks.signatureText?.(text) ?? text;
}

/**
 * Signs one hop under the current draft. `sent` is the message to send, with the DKIM2 fields that
 * it arrived with. Where it differs from `received`, an instance with a recipe is added.
 */
export async function signHop(sent: Uint8Array, hop: Hop, received: Uint8Array = sent): Promise<Uint8Array> {
  const { quirks = {} } = hop;
  const message = parseMessage(sent);
  const earlier = chainOf(message, CURRENT_DRAFT);
  const recipe = generateRecipe(parseMessage(received), message, CURRENT_DRAFT.ignored, { loseBody: hop.nullRecipe });
  const highest = earlier.instances.at(-1)?.number ?? 0;
  const m = recipe || !highest ? highest + 1 : highest;
  const instance = m > highest ? [await writeInstance(m, message, recipe, hop)] : [];
  const unsigned = writeUnsigned((earlier.signatures.at(-1)?.number ?? 0) + 1, m, hop);

  const added = [unsigned, ...instance].map((text) => parseField(text));
  const chain = chainOf({ ...message, fields: [...added, ...message.fields] }, CURRENT_DRAFT);
  const signature = chain.signatures.find(({ field }) => field === added[0]);
  if (!signature) throw new Error(chain.faults[0]?.detail ?? 'The signature field could not be written.');
  const input = octetsToBytes(signingInput(signature, chain, { ...STANDARD_SIGNING_FORM, ...quirks.signingForm }));
  const values = await Promise.all(
    hop.keys
      .flat()
      .map(async (key) => bytesToBase64(key.sign(await (quirks.operand ?? prepare)(key.algorithm, input)))),
  );
  const signed = replaceSpans(unsigned, signature.valueSpans, (index) => FOLD + folded(values[index] ?? ''));
  return joinBytes([octetsToBytes([signed, ...instance].map((text) => text + CRLF).join('')), sent]);
}
