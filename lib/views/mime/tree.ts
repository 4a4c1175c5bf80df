// A message as a tree of MIME parts, for showing. Text that MIME readers skip has nodes too, so that none is hidden.
import { bytesToOctets, joinBytes, LF } from '../../base/octets.ts';
import { type Body, bodyToChunks } from '../../mail/body.ts';
import { type Field, parseMessage } from '../../mail/message.ts';
import { childParts, mediaType, type Part, transferEncoding, typeParameter } from '../../mail/mime.ts';

export interface MimeNode extends Part {
  /** The media type, or one of `STRAY_TEXT`. */
  type: string;
  /** "2.1". Empty for the message itself and for stray text. */
  number: string;
  depth: number;
  parent: MimeNode | null;
  children: MimeNode[];
}

const STRAY_TEXT = {
  preamble: 'text before the first part',
  epilogue: 'text after the last part',
  trailer: 'text after the base64',
} as const;

// Deeper or further parts are not split, and stay inside their parent node.
const MOST_DEPTH = 10;
const MOST_NODES = 250;
const LONGEST_TRAILER = 256 * 1024;

export const isStrayText = ({ type }: MimeNode): boolean => Object.values<string>(STRAY_TEXT).includes(type);
export const isEncoded = (fields: readonly Field[]): boolean =>
  ['base64', 'quoted-printable'].includes(transferEncoding(fields));

const isBlank = (bytes: Uint8Array): boolean => bytes.every((octet) => octet === 32 || (octet >= 9 && octet <= 13));

/** The offset just past the line that `from` is in. */
function nextLine(bytes: Uint8Array, from: number): number {
  const at = bytes.indexOf(LF, from);
  return at < 0 ? bytes.length : at + 1;
}

function textAroundParts({ fields, content }: MimeNode, parts: readonly Part[]) {
  const offsetOf = (part: Part | undefined) => (part?.content.byteOffset ?? 0) - content.byteOffset;
  const start = `\r\n${bytesToOctets(content.subarray(0, offsetOf(parts[0])))}`;
  const delimiter = `--${typeParameter(fields, 'boundary')}`;
  const preambleLines = start.split('\r\n').slice(1);
  const count = preambleLines.findIndex((line) => line.trimEnd() === delimiter);
  const preambleLength = preambleLines.slice(0, Math.max(0, count)).join('\r\n').length;
  const lastEnd = offsetOf(parts.at(-1)) + (parts.at(-1)?.content.length ?? 0);
  return {
    preamble: content.subarray(0, preambleLength),
    epilogue: content.subarray(nextLine(content, lastEnd + 2)),
  };
}

/** Where base64 ends. Some lists append their footer to it as plain text. */
function base64End(content: Uint8Array): number {
  const text = bytesToOctets(content);
  // Plain text shows by a character outside base64's alphabet, or by a space between words.
  const symbol = text.search(/[^A-Za-z0-9+/=\r\n\t ]/);
  const words = text.includes(' ') ? text.search(/\S +\S/) : -1;
  const foreign = Math.min(...[symbol, words].filter((at) => at >= 0));
  const padding = text.indexOf('=');
  const afterPadding = padding < 0 ? content.length : nextLine(content, padding);
  if (foreign >= afterPadding) return afterPadding;
  return text.lastIndexOf('\n', foreign) + 1;
}

type Child = Part & { stray?: string };

const strayText = (stray: string, content: Uint8Array): Child[] =>
  isBlank(content) ? [] : [{ fields: [], content, stray }];

function childrenOf(node: MimeNode): Child[] {
  if (/^message\/(?:rfc822|global)$/.test(node.type) && !isEncoded(node.fields)) {
    const { fields, body } = parseMessage(node.content);
    return [{ fields, content: body.bytes }];
  }
  const parts = childParts(node);
  if (!parts.length) return [];
  const { preamble, epilogue } = textAroundParts(node, parts);
  return [...strayText(STRAY_TEXT.preamble, preamble), ...parts, ...strayText(STRAY_TEXT.epilogue, epilogue)];
}

/** Every node, each before its children. The first is the message itself. */
export function mimeNodes(fields: readonly Field[], body: Body): MimeNode[] {
  const nodes: MimeNode[] = [];
  const visit = ({ fields, content, stray }: Child, parent: MimeNode | null, number: string) => {
    const depth = parent ? parent.depth + 1 : 0;
    const node: MimeNode = { fields, content, type: stray ?? mediaType(fields), number, depth, parent, children: [] };
    nodes.push(node);
    parent?.children.push(node);
    const children = depth < MOST_DEPTH && nodes.length < MOST_NODES ? childrenOf(node) : [];
    let position = 0;
    const prefix = number ? `${number}.` : '';
    for (const child of children) visit(child, node, child.stray ? '' : `${prefix}${++position}`);
    if (children.length || transferEncoding(fields) !== 'base64') return;
    const skipped = Math.max(0, content.length - LONGEST_TRAILER);
    const end = skipped + base64End(content.subarray(skipped));
    if (end === 0) return;
    node.content = content.subarray(0, end);
    for (const trailer of strayText(STRAY_TEXT.trailer, content.subarray(end))) visit(trailer, parent, '');
  };
  visit({ fields, content: joinBytes(bodyToChunks(body)) }, null, '');
  return nodes;
}
