import { randomBytes } from 'node:crypto';
import { textToBytes } from '../../lib/base/octets.ts';
import type { HopPlan } from '../../lib/lab/build-chain.ts';
import { addFields, appendLines, editBody, inSequence, tagSubject } from '../../lib/lab/edit.ts';
import { chain, hop } from '../../lib/testing/chains.ts';

/** Base64 in lines of 76, which is what large mail is made of. */
export function plainMessage(size: number, fields = 0): Uint8Array {
  const header = [
    'From: ann@h0.example',
    'To: bo@h1.example',
    'Subject: Large',
    'Date: Fri, 18 Dec 2026 09:00:00 +0000',
    'Message-ID: <1@h0.example>',
  ];
  for (let index = 0; index < fields; index++) header.push(`Field-${index % 997}: value ${index}`);
  const body = randomBytes(Math.ceil(size / 78) * 57)
    .toString('base64')
    .replace(/.{76}/g, '$&\r\n');
  return textToBytes(`${header.join('\r\n')}\r\n\r\n${body}`);
}

/** Each later hop tags the Subject and adds a footer. The second also puts a banner on top, so its revision is in two pieces. */
export function revised(original: Uint8Array, revisions: number, ofLast: Partial<HopPlan> = {}) {
  const hops = Array.from({ length: revisions }, (_, index) => {
    const edits = [tagSubject(`h${index}`), addFields(`Comments: hop ${index}`), appendLines(`Footer ${index}`)];
    const edit = index
      ? inSequence(...edits, ...(index === 1 ? [editBody((body) => body.replace('\r\n', '\r\nA banner\r\n'))] : []))
      : undefined;
    return hop(`h${index}.example`, `h${index + 1}.example`, { edit, ...(index === revisions - 1 && ofLast) });
  });
  return chain(hops, original);
}
