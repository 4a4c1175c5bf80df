// RFC 6376 §8.2: anyone can put text after the octets that l= counts.
import { CRLF } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';

/** A canonical body always ends in CRLF, so leaving only that out hides nothing. */
export const hasUnsignedBody = ({ unsignedOctets }: Dkim1Check): boolean => unsignedOctets > CRLF.length;

function describeGap({ signature: { domain, bodyLength }, unsignedOctets }: Dkim1Check): string {
  return bodyLength
    ? `The DKIM1 signature of ${domain} covers only the first ${count(bodyLength, 'octet')} of the body (l=). Anyone could have added the other ${count(unsignedOctets, 'octet')}.`
    : `The DKIM1 signature of ${domain} covers none of the body (l=0). Anyone could have written it.`;
}

export function unsignedBodies(dkim1: readonly Dkim1Check[]): Notice[] {
  const partial = dkim1.filter((check) => check.result === 'pass' && hasUnsignedBody(check));
  return [...new Set(partial.map(describeGap))].map((message) => warning('unsigned-body', message));
}
