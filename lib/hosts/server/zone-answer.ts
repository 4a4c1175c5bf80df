import packet, { type Packet } from 'dns-packet';

/** A lower-case DNS name to its TXT records. */
export type Zone = Readonly<Record<string, readonly string[]>>;

const NXDOMAIN = 3;
const LONGEST_STRING = 255;
const PLAIN_DATAGRAM = 512;
const EDNS_DATAGRAM = 1232;

function toStrings(record: string): Buffer[] {
  const octets = Buffer.from(record);
  const starts = Array.from({ length: Math.ceil(octets.length / LONGEST_STRING) || 1 }, (_, n) => n * LONGEST_STRING);
  return starts.map((start) => octets.subarray(start, start + LONGEST_STRING));
}

/** Null for anything that is not a DNS query. */
export function readQuery(message: Buffer): Packet | null {
  try {
    const query = packet.decode(message);
    return query.type === 'query' && query.questions.length === 1 ? query : null;
  } catch {
    return null;
  }
}

export function answer(zone: Zone, { id, flags, questions, additionals }: Packet): Packet {
  const { name = '', type = '' } = questions[0] ?? {};
  const asked = name.toLowerCase();
  const published = Object.entries(zone).filter(([, records]) => records.length);
  // A name with records below it exists too. NXDOMAIN would tell a resolver not to look there (RFC 8020).
  const exists = published.some(([known]) => known === asked || known.endsWith(`.${asked}`));
  const records = type === 'TXT' ? published.find(([known]) => known === asked)?.[1] : [];
  const echoed = flags & packet.RECURSION_DESIRED;
  const usesEdns = additionals.some((record) => record.type === 'OPT');
  return {
    id,
    type: 'response',
    flags: echoed | packet.AUTHORITATIVE_ANSWER | packet.RECURSION_AVAILABLE | (exists ? 0 : NXDOMAIN),
    questions,
    // The zone may change at any moment, so nothing may be cached.
    answers: (records ?? []).map((record) => ({ name, type: 'TXT', ttl: 0, data: toStrings(record) })),
    additionals: usesEdns ? [{ name: '.', type: 'OPT', udpPayloadSize: EDNS_DATAGRAM }] : [],
  };
}

/** The answer as a datagram. One that is too large is marked as truncated, and the client asks again over TCP. */
export function answerDatagram(zone: Zone, query: Packet): Buffer {
  const offered = query.additionals.find(({ type }) => type === 'OPT')?.udpPayloadSize ?? 0;
  const largest = Math.max(PLAIN_DATAGRAM, Math.min(offered, EDNS_DATAGRAM));
  const response = answer(zone, query);
  const whole = packet.encode(response);
  if (whole.length <= largest) return whole;
  return packet.encode({ ...response, flags: response.flags | packet.TRUNCATED_RESPONSE, answers: [] });
}
