// Signs with node:crypto from octets that a test writes out, so that nothing expected comes from our own canonical forms.
import { createHash, generateKeyPairSync, type KeyObject, sign } from 'node:crypto';
import { runAnalysis } from '../pipeline/run.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

export const NOW = 1_797_584_400;
export const octets = (text: string): Buffer => Buffer.from(text, 'latin1');
export const sha256 = (input: string | Buffer): Buffer =>
  createHash('sha256')
    .update(typeof input === 'string' ? octets(input) : input)
    .digest();
export const hashOf = (input: string): string => sha256(input).toString('base64');

const der = (key: KeyObject) => key.export({ type: 'spki', format: 'der' });
const ed25519 = generateKeyPairSync('ed25519');
const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });

export const ED25519_SPKI = der(ed25519.publicKey).toString('base64');
export const RSA_RECORD = `v=DKIM1; k=rsa; p=${der(rsa.publicKey).toString('base64')}`;
export const RECORDS = {
  'e._domainkey.author.example': `v=DKIM1; k=ed25519; p=${der(ed25519.publicKey).subarray(-32).toString('base64')}`,
  'r._domainkey.author.example': RSA_RECORD,
};

/** Ed25519 over exactly these octets. The drafts want them to be a SHA-256 digest. */
export const signEd25519 = (operand: Buffer): string => sign(null, operand, ed25519.privateKey).toString('base64');
export const signRsa = (input: string | Buffer): string =>
  sign('sha256', typeof input === 'string' ? octets(input) : input, rsa.privateKey).toString('base64');

/** The tags of a DKIM2-Signature, with an empty signature value. */
export const signatureTags = (i: number, algorithm = 'e:ed25519-sha256'): string =>
  `i=${i}; m=${i}; t=${NOW}; d=author.example; mf=${btoa('<ann@author.example>')}; rt=${btoa('<bo@author.example>')}; s=${algorithm}:;`;

/** The DKIM2 fields of one hop for each value of Message-Instance, newest first and correctly signed. */
export function dkim2Fields(instances: readonly string[], algorithm = 'e:ed25519-sha256'): string {
  const signatures: string[] = [];
  const lines = (name: string, values: readonly string[]) =>
    values.map((value) => `${name}:${value.replaceAll(' ', '')}\r\n`).join('');
  for (let i = 1; i <= instances.length; i++) {
    const tags = signatureTags(i, algorithm);
    const input = lines('message-instance', instances.slice(0, i)) + lines('dkim2-signature', [...signatures, tags]);
    signatures.push(tags.replace(/;$/, `${algorithm.startsWith('r:') ? signRsa(input) : signEd25519(sha256(input))};`));
  }
  return instances
    .map((instance, index) => `DKIM2-Signature: ${signatures[index]}\r\nMessage-Instance: ${instance}\r\n`)
    .reverse()
    .join('');
}

export const instanceTags = (m: number, header: string, body: string): string =>
  `m=${m}; h=sha256:${hashOf(header)}:${hashOf(body)};`;

/** A DKIM-Signature. `input` makes what is signed of the field's value, which ends in an empty `b=`. */
export function dkim1Field(tags: string, hashedBody: string, input: (value: string) => string): string {
  const value = `v=1; a=rsa-sha256; d=author.example; s=r; ${tags}; bh=${hashOf(hashedBody)}; b=`;
  return `DKIM-Signature: ${value}${signRsa(input(value))}\r\n`;
}

const relaxed = (field: string): string =>
  field
    .replace(/\r\n(?=[ \t])/g, '')
    .replace(/[ \t]+/g, ' ')
    .replace(/^([^:]*): ?(.*?) ?$/s, (_, name: string, value: string) => `${name.toLowerCase()}:${value}\r\n`);

/** The signature fields for a plain message: one whose fields are all hashed, and have different names. */
export function signatureFor(message: string, version: 'dkim2' | 'relaxed' | 'simple'): string {
  const end = message.indexOf('\r\n\r\n');
  const fields = message.slice(0, end).split(/\r\n(?![ \t])/);
  const nameOf = (field: string) => field.slice(0, field.indexOf(':')).toLowerCase();
  const text = message.slice(end + 4);
  const ended = (body: string) => body.replace(/(?:\r\n)*$/, '\r\n');
  if (version === 'dkim2') {
    const sorted = fields.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
    return dkim2Fields([instanceTags(1, sorted.map(relaxed).join(''), ended(text))]);
  }
  const tags = `c=${version}/${version}; h=${fields.map(nameOf).join(':')}`;
  if (version === 'simple')
    return dkim1Field(tags, ended(text), (value) => `${fields.join('\r\n')}\r\nDKIM-Signature: ${value}`);
  const body = ended(text.replace(/[ \t]+/g, ' ').replaceAll(' \r\n', '\r\n'));
  return dkim1Field(tags, body, (value) => `${fields.map(relaxed).join('')}dkim-signature:${value}`);
}

export async function examine(
  message: string,
  options: AnalyzeOptions = {},
  records: Record<string, string | string[]> = {},
) {
  const { report, evidence } = await runAnalysis(
    octets(message),
    { now: NOW, strict: true, ...options },
    givenKeys({ ...RECORDS, ...records }),
  );
  const recovered = evidence?.recovered ? Buffer.from(evidence.recovered).toString('latin1') : null;
  return { report, recovered, codes: report.diagnoses.map(({ code }) => code) };
}
