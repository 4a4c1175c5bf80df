import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { nameWords } from '@/lib/base/file-name';
import { textToBytes } from '@/lib/base/octets';
import type { Report } from '@/lib/report/schema';

/**
 * Such as `team-Saturday-3fa9c1`: the Subject, and a digest that tells apart messages with the same one.
 * The digest covers the signatures and the computed hashes, so a damaged copy differs from the sound one.
 */
export function fileStem({ checkedMessage, instances, signatures, dkim1, recipe }: Report): string {
  const words = nameWords(checkedMessage?.subject ?? '') || 'message';
  const marks = [
    checkedMessage,
    recipe,
    instances.map(({ hashes }) => hashes),
    signatures.map(({ tags }) => tags),
    dkim1.map(({ tags, body }) => [tags, body]),
  ];
  return `${words}-${bytesToHex(sha256(textToBytes(JSON.stringify(marks)))).slice(0, 6)}`;
}
