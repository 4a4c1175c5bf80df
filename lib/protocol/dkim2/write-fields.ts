// The text of a new Message-Instance and DKIM2-Signature (§9, §10).
import { bytesToBase64 } from '../../base/base64.ts';
import { type Octets, octetsToBytes, textToBytes, textToOctets } from '../../base/octets.ts';
import { bracketed, countMailboxes, hasULabels, type Path } from '../../mail/address.ts';
import { linesToBody } from '../../mail/body.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import { toALabels } from '../../mail/domain.ts';
import { textToPath } from '../../mail/envelope.ts';
import type { Message } from '../../mail/message.ts';
import { type PathRole, smtpPathFault } from '../../mail/smtp-path.ts';
import { digest, type HashName } from '../crypto/hash.ts';
import type { SigningKey } from '../keys/signing-key.ts';
import type { Groups } from './chain.ts';
import { mapGroups } from './checks/groups.ts';
import { CURRENT_DRAFT } from './drafts/index.ts';
import { FOLD, FOLD_POINT, foldable, LONGEST_LINE, wrap } from './fold.ts';
import { canonicalHeader, hashedFields, STANDARD_HEADER_FORM } from './header-form.ts';
import type { Hop } from './hop.ts';
import type { JsonRecipe } from './recipe/generate.ts';

/** The room for `selector:algorithm:` on a line that also holds a tab, a comma and four characters of two values. */
const ROOM_FOR_SET_NAMES = LONGEST_LINE - 10;

const joinGroups = (groups: Groups<string>): string => groups.map((group) => group.join(',')).join('|');

const writeField = (name: string, tags: readonly string[]): Octets => wrap(`${name}: ${tags.join(`;${FOLD}`)};`);

const encode = (bytes: Uint8Array): string => foldable(bytesToBase64(bytes));

function writeDomain(tag: string, name: string): string {
  const domain = toALabels(name.trim());
  if (!domain) throw new Error(`“${name}” is not a domain name.`);
  return `${tag}=${FOLD_POINT}${domain}`;
}

function readPath(text: string, role: PathRole): Path {
  const path = textToPath(text);
  if (!path) throw new Error(`“${text}” is not an address.`);
  const fault = smtpPathFault(path, role);
  if (fault) throw new Error(`“${text}” is not an SMTP path: ${fault}.`);
  return path;
}

/** §18: domains are recorded as A-labels. */
const encodePath = (path: Path): string =>
  foldable(btoa(hasULabels(path) ? `<${path.address?.local}@${path.address?.domain}>` : bracketed(path)));

export async function writeInstance(m: number, sent: Message, recipe: JsonRecipe | null, hop: Hop): Promise<Octets> {
  const { quirks = {}, hashes = [['sha256']] } = hop;
  const fields = hashedFields(sent.fields, quirks.ignored ?? CURRENT_DRAFT.ignored);
  const header = octetsToBytes(quirks.headerInput?.(fields) ?? canonicalHeader(fields, STANDARD_HEADER_FORM));
  const body = quirks.bodyInput?.(linesToBody(sent.body)) ?? canonicalBody(linesToBody(sent.body), 'simple');
  const writeSet = async (name: HashName) => {
    const values = [await digest(name, [header]), await digest(name, body)] as const;
    return [name, ...(quirks.hashValues?.(...values) ?? values).map(encode)].join(':');
  };
  const sets = await mapGroups(hashes, writeSet);
  const tags = [`m=${m}`, `h=${joinGroups(sets)}`];
  if (recipe) tags.push(`r=${encode(textToBytes(JSON.stringify(quirks.recipe?.(recipe, sent) ?? recipe)))}`);
  const text = writeField('Message-Instance', tags);
  return quirks.instanceText?.(text) ?? text;
}

function writeRoute({ route }: Hop): string[] {
  if ('nextDomain' in route) return [writeDomain('nd', route.nextDomain)];
  const recipients = route.rcptTo.map((text) => encodePath(readPath(text, 'recipient')));
  return [`mf=${encodePath(readPath(route.mailFrom, 'sender'))}`, `rt=${recipients.join(',')}`];
}

/** §12.5: a hop that received the message, and sends it to several addresses, must say so. */
function flagsOf(i: number, { route, flags = [] }: Hop): readonly string[] {
  if (i === 1 || 'nextDomain' in route || flags.includes('exploded')) return flags;
  const recipients = route.rcptTo.map((text) => readPath(text, 'recipient'));
  return countMailboxes(recipients) > 1 ? [...flags, 'exploded'] : flags;
}

function writeEmptySet({ selector, algorithm }: SigningKey, { quirks }: Hop): string {
  const name = quirks?.algorithmName?.(algorithm) ?? algorithm;
  const set = `${selector}:${name}:`;
  // The grammar allows white space on both sides of a selector.
  return set.length > ROOM_FOR_SET_NAMES ? `${FOLD}${selector}${FOLD}:${name}:` : set;
}

/** The new signature field, with its signature values still empty. */
export function writeUnsigned(i: number, m: number, hop: Hop): Octets {
  const numbers = `i=${i}; m=${m}; t=${hop.time}`;
  const domain = writeDomain('d', hop.domain);
  const fitsFirstLine = `DKIM2-Signature: ${numbers}; ${domain};`.length <= LONGEST_LINE;
  const tags = [...(fitsFirstLine ? [`${numbers}; ${domain}`] : [numbers, domain]), ...writeRoute(hop)];
  if (hop.nonce !== undefined) tags.push(`n=${textToOctets(hop.nonce)}`);
  const flags = flagsOf(i, hop);
  if (flags.length) tags.push(`f=${flags.join(`,${FOLD_POINT}`)}`);
  tags.push(`s=${joinGroups(hop.keys.map((group) => group.map((key) => writeEmptySet(key, hop))))}`);
  const text = writeField('DKIM2-Signature', tags);
  return hop.quirks?.signatureText?.(text) ?? text;
}
