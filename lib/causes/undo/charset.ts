// Converts text to and from the legacy charsets of mail.
const HIGH = Array.from({ length: 128 }, (_, index) => 0x80 + index);
const SINGLE_OCTET = /^(?:windows-|iso-8859|koi8|ibm|macintosh|x-mac)/;

const tables = new Map<string, Map<string, number[]>>();

/** The platform decodes every mail charset but encodes only UTF-8, so the decoder is run backwards. */
function encodingTable(decoder: TextDecoder): Map<string, number[]> {
  const trails = SINGLE_OCTET.test(decoder.encoding) ? [] : Array.from({ length: 191 }, (_, index) => 0x40 + index);
  const sequences = [...HIGH.flatMap((lead) => trails.map((trail) => [lead, trail])), ...HIGH.map((octet) => [octet])];
  const decode = (octets: number[]) => decodeText(Uint8Array.from(octets), decoder);
  const table = new Map(sequences.map((octets) => [decode(octets), octets]));
  table.delete('\ufffd');
  tables.set(decoder.encoding, table);
  return table;
}

/** Outside a stream, Node 20 reads Windows-1252 as Latin-1. */
export function decodeText(bytes: Uint8Array, decoder: TextDecoder): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Text in a legacy charset; null when the charset is unknown or lacks one of the characters. */
export function encodeText(text: string, charset: string): Uint8Array | null {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset);
  } catch {
    return null;
  }
  if (decoder.encoding.startsWith('utf-')) return null;
  const table = tables.get(decoder.encoding) ?? encodingTable(decoder);
  const bytes = new Uint8Array(text.length * 2);
  let length = 0;
  for (const character of text) {
    const code = character.charCodeAt(0);
    const octets = code < 0x80 ? [code] : table.get(character);
    if (!octets) return null;
    for (const octet of octets) bytes[length++] = octet;
  }
  return bytes.subarray(0, length);
}
