// A quoted-printable encoder with every choice open that RFC 2045 §6.7 leaves to the program.
import { CRLF, type Octets } from '../../../base/octets.ts';

/** Where soft breaks go. */
export interface Breaking {
  /** The most octets before a soft break's "=". */
  room: number;
  /**
   * `fill`: as late as fits. `character`: not inside a UTF-8 character. `overflow`: only once the line is past `room`.
   * `word`: after a space.
   */
  rule: 'fill' | 'character' | 'overflow' | 'word';
  /** A line's last piece needs no "=", and may use its column: for any octet, or only for one that is not escaped. */
  lastColumn: 'any' | 'plain' | 'unused';
}

/** What is escaped beyond the octets that must be. */
export interface Escaping {
  /**
   * White space at a line's end: the `last` octet of it or `all` are escaped, or a soft break follows it.
   * The `late` ways escape it only after the line is broken, and so either overflow or add a break of their own.
   */
  trailingSpace: 'last' | 'all' | 'soft-break' | 'late' | 'late-within-room';
  also: RegExp | null;
  /** If set, each line end is written as this escape, and the encoded text has only soft breaks. */
  lineEnd: Octets | null;
}

const ESCAPES = Array.from({ length: 256 }, (_, code) => `=${code.toString(16).toUpperCase().padStart(2, '0')}`);
export const MUST_ESCAPE = /[^\t\r\n -<>-~]|\r(?!\n)/g;
export const SOFT_BREAK = `=${CRLF}`;

export const escapeOctet = (octet: Octets): Octets => ESCAPES[octet.charCodeAt(0)] ?? octet;

/** The offset at which an escape starts if `at` is inside one, and else `at`. */
export function outsideEscape(line: Octets, at: number): number {
  if (line[at - 1] === '=') return at - 1;
  return line[at - 2] === '=' ? at - 2 : at;
}

function outsideCharacter(line: Octets, at: number): number {
  const continues = (start: number) => /^=[89AB]/.test(line.slice(start, start + 2)) && line[start - 3] === '=';
  let start = outsideEscape(line, at);
  for (let steps = 0; steps < 3 && continues(start); steps++) start -= 3;
  return start;
}

/** Where the piece of a line that starts at `start` ends. */
function breakAt(line: Octets, start: number, { room, rule }: Breaking): number {
  const limit = start + room;
  const filled = outsideEscape(line, limit);
  if (rule === 'fill') return filled;
  if (rule === 'character') return outsideCharacter(line, limit);
  if (rule === 'overflow') return filled === limit ? limit : filled + 3;
  const space = line.slice(start, limit).lastIndexOf(' ');
  return space > 0 ? start + space + 1 : filled;
}

function breakLine(line: Octets, breaking: Breaking): Octets {
  const { room, lastColumn } = breaking;
  const usesLastColumn = lastColumn === 'any' || (lastColumn === 'plain' && line.at(-3) !== '=');
  let broken = '';
  let start = 0;
  while (line.length - start > room + Number(usesLastColumn)) {
    const end = breakAt(line, start, breaking);
    if (end >= line.length) break;
    broken += line.slice(start, end) + SOFT_BREAK;
    start = end;
  }
  return broken + line.slice(start);
}

function encodeLine(line: Octets, style: Breaking & Escaping): Octets {
  const { trailingSpace, room } = style;
  let spaceStart = line.length;
  while (line[spaceStart - 1] === ' ' || line[spaceStart - 1] === '\t') spaceStart--;
  if (spaceStart === line.length) return breakLine(line, style);
  if (trailingSpace === 'last' || trailingSpace === 'all') {
    const from = trailingSpace === 'all' ? spaceStart : line.length - 1;
    return breakLine(line.slice(0, from) + [...line.slice(from)].map(escapeOctet).join(''), style);
  }
  const broken = breakLine(line, style);
  const lastPiece = broken.length - (broken.lastIndexOf('\n') + 1);
  const isTight = trailingSpace === 'late-within-room' && lastPiece >= room;
  if (trailingSpace === 'soft-break' || (isTight && lastPiece === room)) return broken + SOFT_BREAK;
  return broken.slice(0, -1) + (isTight ? SOFT_BREAK : '') + escapeOctet(broken.slice(-1));
}

export function encodeQuotedPrintable(text: Octets, style: Breaking & Escaping): Octets {
  const needed = text.replace(MUST_ESCAPE, escapeOctet);
  const lines = (style.also ? needed.replace(style.also, escapeOctet) : needed).split(/\r?\n/);
  if (!style.lineEnd) return lines.map((line) => encodeLine(line, style)).join(CRLF);
  const ended = lines.map((line, index) => (index < lines.length - 1 ? line + style.lineEnd : line));
  return ended.map((line) => breakLine(line, style)).join(SOFT_BREAK);
}
