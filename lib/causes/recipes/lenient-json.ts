// Gets a JSON tree out of an `r=` value, however badly it was encoded or quoted.
import { hexToBytes } from '@noble/hashes/utils.js';
import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { jsonrepair } from 'jsonrepair';
import { decodeBase64 } from '../../base/base64.ts';
import { bytesToOctets, type Octets, octetsToBytes, textToOctets } from '../../base/octets.ts';
import { decodeKeepingStrays } from '../../base/visible.ts';

/** Larger text is read only if it is sound JSON. */
const LONGEST_MENDED = 65_536;
const MOST_LAYERS = 3;

export interface LenientJson {
  /** The text of the recipe, with the encodings around it taken off. */
  text: Octets;
  tree: Node;
  /** What was wrong with the encoding or the syntax, each without a full stop. */
  sentences: string[];
}

const looksLikeJson = (text: Octets): boolean => /^(?:\xef\xbb\xbf)?\s*(?:b?['"])?[[{]/.test(text);

function fromBase64(text: string): Octets | null {
  const standard = text
    .replace(/\s|=+$/g, '')
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  const decoded = decodeBase64(standard.replaceAll('=', ''));
  return decoded && bytesToOctets(decoded.bytes);
}

/** Null unless the text starts with a bracket in UTF-16. */
function fromUtf16(text: Octets): Octets | null {
  const start = /^(?:(?:\xff\xfe)?([[{])\0|(?:\xfe\xff)?\0[[{])/.exec(text);
  return start && textToOctets(new TextDecoder(start[1] ? 'utf-16le' : 'utf-16be').decode(octetsToBytes(text)));
}

/** Takes off base64 or hex, as many layers of it as there are. */
function decodeValue(encoded: string, sentences: string[]): Octets | null {
  if (looksLikeJson(encoded)) sentences.push('The JSON stands in r= as it is; it must be in base64');
  else if (/[-_]/.test(encoded)) sentences.push('r= is in the URL alphabet of base64; it must use + and /');
  else if (encoded.length % 4) sentences.push('The base64 of r= lacks its padding');
  let text: Octets | null = encoded;
  for (let layer = 0; text && !looksLikeJson(text) && layer < MOST_LAYERS; layer++) {
    const isHex: boolean = text.length % 2 === 0 && /^7b[0-9a-f]+$/i.test(text);
    if (isHex) sentences.push('The JSON is written in hex; r= takes base64 of the JSON itself');
    else if (layer) sentences.push('The JSON is in base64 twice');
    text = isHex ? bytesToOctets(hexToBytes(text)) : fromBase64(text);
    const narrowed: Octets | null = text && fromUtf16(text);
    if (narrowed) sentences.push('The JSON is in UTF-16; it must be in UTF-8');
    text = narrowed || text;
  }
  return text && looksLikeJson(text) ? text : null;
}

function strictTree(text: string): Node | null {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  return tree && !errors.length ? tree : null;
}

const unicodeEscape = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;

/** Known ways to get the syntax wrong, each with the text that it should have been. */
const SYNTAX_MISTAKES: [sentence: string, mend: (text: string) => string][] = [
  ['A byte order mark or a NUL octet surrounds the JSON', (text) => text.replace(/^\ufeff|\0$/g, '')],
  [
    'A string has a \\x escape, which JSON does not know',
    (text) => text.replace(/\\\\|\\x([0-9a-f]{2})/gi, (all, hex?: string) => (hex ? `\\u00${hex}` : all)),
  ],
  [
    'A string has a backslash that is not escaped',
    (text) => text.replace(/\\(?:["'\\/bfnrt]|u[0-9a-f]{4})|(\\)/gi, (all, lone?: string) => (lone ? '\\\\' : all)),
  ],
  [
    'A string has a tab or another control character that is not escaped',
    (text) =>
      text.replace(/"(?:[^"\\]|\\.)*"/g, (string) =>
        string.replace(/[\0-\x1f]/g, (raw) => unicodeEscape(raw.charCodeAt(0))),
      ),
  ],
  [
    'A string has a double quote that is not escaped',
    // A quote that belongs to the JSON has its punctuation on one side.
    (text) => text.replace(/(?<![[{,:\\]|[[{,:] (?="[a-z-]+":))"(?![\]}:]|, ?")/g, '\\"'),
  ],
];

function mendSyntax(written: string, sentences: string[]): Node | null {
  let text = written;
  if (/^\s*[[{]\s*'/.test(text)) {
    sentences.push('The JSON has single quotes, where it must have double ones');
    return strictTree(jsonrepair(SYNTAX_MISTAKES[1]?.[1](text) ?? text));
  }
  const found: string[] = [];
  for (const [sentence, mend] of SYNTAX_MISTAKES) {
    const mended = mend(text);
    if (mended !== text) found.push(sentence);
    text = mended;
    const tree = found.length ? strictTree(text) : null;
    if (!tree) continue;
    sentences.push(...found);
    return tree;
  }
  sentences.push('The recipe is not valid JSON');
  return strictTree(jsonrepair(written));
}

/** Octets that are not UTF-8 are held as the lone surrogates U+DC80 to U+DCFF. Null when no JSON can be made of it. */
export function readLenientJson(encoded: string): LenientJson | null {
  const sentences: string[] = [];
  const text = decodeValue(encoded, sentences);
  if (text === null) return null;
  const json = decodeKeepingStrays(text);
  try {
    let tree = strictTree(json) ?? (json.length > LONGEST_MENDED ? null : mendSyntax(json, sentences));
    if (tree?.type === 'string') {
      sentences.push('The JSON was turned into a JSON string once more');
      tree = strictTree(tree.value);
    }
    return tree && { text, tree, sentences };
  } catch {
    // The library found nothing to repair, or the text nests too deep for a parser.
    return null;
  }
}
