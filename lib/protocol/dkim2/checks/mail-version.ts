// The checks that only the November 2025 format has.
import { decodeBase64 } from '../../../base/base64.ts';
import { memo } from '../../../base/memo.ts';
import { joinBytes, sameBytes } from '../../../base/octets.ts';
import { strip } from '../../../base/whitespace.ts';
import { bodyToChunks } from '../../../mail/body.ts';
import { pickFields } from '../../../mail/canonical-field.ts';
import { displayName } from '../../../mail/message.ts';
import { decodedContent, leafParts, type Part } from '../../../mail/mime.ts';
import { findTag, type Tag } from '../../../mail/tag-list.ts';
import { digest } from '../../crypto/hash.ts';
import type { Chain, Signature } from '../chain.ts';
import { type Content, contentCovered, isKnown, type Revision } from '../revisions.ts';
import { type Finding, findingsOf } from './finding.ts';
import { bodyDigest } from './hashes.ts';

const claims = (tag: Tag, computed: Uint8Array): boolean =>
  sameBytes(decodeBase64(strip(tag.value))?.bytes ?? new Uint8Array(), computed);

function checkCoverage({ instance, fields }: Revision): Finding[] {
  if (!instance?.hashedNames || !isKnown(fields)) return [];
  const names = new Set(instance.hashedNames);
  const covered = new Set(pickFields(fields, instance.hashedNames));
  const extra = fields.find((field) => names.has(field.key) && !covered.has(field));
  if (!extra) return [];
  const name = displayName(extra.key);
  return [
    findingsOf(instance, 'coverage', 'h').fault(
      'field-uncovered',
      `h= names ${name} fewer times than it occurs.`,
      name,
    ),
  ];
}

const partDigest = memo((part: Part) => digest('sha256', [decodedContent(part)]));

async function checkParts({ instance, fields, body }: Revision): Promise<Finding[]> {
  const tags = instance?.tags.filter(({ name }) => name.startsWith('ph.')) ?? [];
  if (!instance || !tags.length) return [];
  const parts = isKnown(fields) && isKnown(body) ? leafParts({ fields, content: joinBytes(bodyToChunks(body)) }) : null;
  return Promise.all(
    tags.map(async (tag) => {
      const number = tag.name.slice(3);
      const found = findingsOf(instance, 'part', tag.name, `Part ${number}`);
      if (!parts) return found.unchecked('The revision is not known in full.');
      const part = parts.get(number);
      if (part && claims(tag, await partDigest(part))) return found.pass('The hash of the decoded part matches.');
      return found.fault(
        'part-mismatch',
        part ? 'The decoded part has another hash.' : 'There is no such part.',
        number,
      );
    }),
  );
}

async function checkSignedBody(signature: Signature, { body }: Content): Promise<Finding[]> {
  const tag = findTag(signature.tags, 'bh') ?? findTag(signature.tags, 'bh1');
  if (!tag) return [];
  const found = findingsOf(signature, 'body-hash', tag.name);
  if (!isKnown(body)) return [found.unchecked(`Not checked: ${body.why}.`)];
  const matches = claims(tag, await bodyDigest(body, 'relaxed', 'sha256'));
  const detail = `${tag.name}= ${matches ? 'matches' : 'does not match'} the relaxed body.`;
  return [matches ? found.pass(detail) : found.fault('signature-body-mismatch', detail)];
}

export async function checkMailVersionExtras(chain: Chain, revisions: readonly Revision[], received: Content) {
  const findings = revisions.flatMap(checkCoverage);
  for (const revision of revisions) findings.push(...(await checkParts(revision)));
  for (const signature of chain.signatures) {
    findings.push(...(await checkSignedBody(signature, contentCovered(signature.covers, revisions, received))));
  }
  return findings;
}
