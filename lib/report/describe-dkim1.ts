// How the report describes a DKIM1 signature.
import { octetsToText } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { count, secondsToDate, shorten } from '../base/words.ts';
import { dkim1Id } from '../causes/checked.ts';
import { findTag } from '../mail/tag-list.ts';
import type { Recovery } from '../protocol/dkim1/recover.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import { describeComparison, describeTags } from './describe-fields.ts';
import type { Dkim1Report } from './schema.ts';

export function describeDkim1(check: Dkim1Check, index: number, validAt: Recovery | null): Dkim1Report {
  const { signature } = check;
  const written = (name: string) => shorten(octetsToText(findTag(signature.tags, name)?.value ?? ''), 253);
  const decoded = new Map([
    ['t', signature.time !== null && secondsToDate(signature.time)],
    ['x', signature.expiry !== null && secondsToDate(signature.expiry)],
    ['i', signature.identity?.text],
    ['l', signature.bodyLength !== null && count(signature.bodyLength, 'octet')],
    ['z', signature.copiedFields.map(visibleOctets).join(' | ')],
  ]);
  const reason = check.body === 'unchecked' ? 'the body was not given, or a tag that it needs cannot be read' : null;
  return {
    id: dkim1Id(index),
    domain: signature.domain ?? written('d'),
    selector: signature.selector ?? written('s'),
    result: check.result,
    message: check.faults[0]?.message ?? null,
    problems: check.faults.map(({ code, message }) => ({ code, message })),
    header: check.header,
    body: describeComparison({
      state: check.body,
      claimed: signature.bodyHash,
      computed: check.computedBodyHash,
      reason,
    }),
    keyName: check.keyName,
    key: check.key?.description ?? null,
    tags: describeTags(signature.tags, ({ name }) => decoded.get(name) || null),
    notes: check.notes,
    validAt,
  };
}
