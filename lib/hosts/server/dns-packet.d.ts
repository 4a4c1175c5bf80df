// The package ships no types. These cover what our client and zone-server.ts use.
declare module 'dns-packet' {
  export interface Question {
    name: string;
    type: string;
  }

  export interface Packet {
    id: number;
    type: 'query' | 'response';
    flags: number;
    questions: Question[];
    answers: (Question & { ttl: number; data: Buffer[] })[];
    additionals: (Question & { udpPayloadSize?: number })[];
  }

  export type Query = Omit<Packet, 'answers'>;

  type ResourceRecord = { name: string } & (
    | { type: 'TXT'; data: Buffer[] }
    | { type: 'CNAME'; data: string }
    | { type: 'NS' | 'SOA' }
  );

  /** A decoded packet, with the parts that only a client reads. */
  export interface Reply extends Query {
    rcode: string;
    flag_aa: boolean;
    flag_ra: boolean;
    flag_tc: boolean;
    answers: ResourceRecord[];
    authorities: ResourceRecord[];
  }

  const packet: {
    AUTHORITATIVE_ANSWER: number;
    TRUNCATED_RESPONSE: number;
    RECURSION_DESIRED: number;
    RECURSION_AVAILABLE: number;
    decode<Decoded extends Query = Packet>(message: Buffer): Decoded;
    encode(message: Packet | Query): Buffer;
    streamEncode(message: Packet | Query): Buffer;
  };
  export default packet;
}
