import { LIMITS } from '../base/limits.ts';
import { memo } from '../base/memo.ts';
import { linesToBody } from '../mail/body.ts';
import { fieldsNamed, type Message } from '../mail/message.ts';
import { readDkim1 } from '../protocol/dkim1/read.ts';
import { checkBody } from '../protocol/dkim1/verify.ts';
import { checkHashes } from '../protocol/dkim2/checks/hashes.ts';
import type { KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';

/** The same object each time, so that the checks reuse the digests that intake made. */
export const wholeContent = memo(({ fields, body }: Message): Content => ({ fields, body: linesToBody(body) }));

/** Whether the header and the body are those that the last hop hashed. It needs no key. */
export async function topHashes(message: Message, draft: KnownDraft): Promise<{ header: boolean; body: boolean }> {
  const content = wholeContent(message);
  const top = chainOf(message, draft).instances.at(-1);
  if (top) {
    const { header, body } = await checkHashes(top, content, draft);
    return { header: header === 'pass', body: body === 'pass' };
  }
  const dkim1 = fieldsNamed(message.fields, 'dkim-signature').slice(0, LIMITS.dkim1Signatures);
  const bodies = await Promise.all(dkim1.map((field) => checkBody(readDkim1(field), content)));
  return { header: true, body: bodies.some((body) => body?.matches) };
}
