// The package ships no types. These cover what zone-server.ts uses.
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

  const packet: {
    AUTHORITATIVE_ANSWER: number;
    TRUNCATED_RESPONSE: number;
    RECURSION_DESIRED: number;
    RECURSION_AVAILABLE: number;
    decode(message: Buffer): Packet;
    encode(message: Packet): Buffer;
    streamEncode(message: Packet): Buffer;
  };
  export default packet;
}
