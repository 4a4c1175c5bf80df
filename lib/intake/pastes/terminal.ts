// What a terminal adds to a copy: prompts, and line endings that are written out.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { info } from '../../mail/notice.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { linesWithoutEndings } from '../text-lines.ts';

const PROMPTS = [
  // ann@mx:~/mail$
  String.raw`[\w.-]{1,40}@[\w.-]{1,80}(?::\S{0,200}| \S{1,200} ?)?[$#%]`,
  // [ann@mx mail]$
  String.raw`\[[^\]\r\n]{1,200}\][$#]`,
  String.raw`PS [^>\r\n]{1,200}>`,
  '[$%#]',
];
// The name of a virtual environment may stand before the prompt.
const PROMPT_LINE = new RegExp(
  String.raw`^(?<prompt>(?:\([\w.-]{1,40}\) )?(?:${PROMPTS.join('|')})) .{1,1000}\r{0,8}\n`,
);

/** A command above its output, and the same prompt below it if that was copied too. */
export function readShellPrompt(wrapped: Wrapped): Unwrapped | null {
  const match = PROMPT_LINE.exec(wrapped.head);
  const prompt = match?.groups?.prompt;
  // A mark before the next line too is a margin.
  if (!match || !prompt || wrapped.head.startsWith(prompt, match[0].length)) return null;
  const { text, bytes } = wrapped;
  const trimmed = text.trimEnd();
  // Output that lacks its last line ending has the prompt on its last line, which only a longer prompt makes sure.
  const hasLastPrompt = trimmed.endsWith(prompt.length > 1 ? prompt : `\n${prompt}`);
  const removed = hasLastPrompt
    ? 'the command above the message, and the prompt below it'
    : 'the command above the message';
  return {
    bytes: bytes.subarray(match[0].length, hasLastPrompt ? trimmed.length - prompt.length : undefined),
    notices: [info('leading-text', `Left out: ${removed}.`)],
    leftOut: match[0],
    endGuessed: !hasLastPrompt,
  };
}

const FEWEST_LINES = 4;
const LONGEST_LINE = 100_000;

/** How `cat -v` writes an octet: `M-` for its top bit, and `^` before a control character. */
const SHOWN_OCTET = /(M-)(?:\^([?-_])|([ -~]))|\^(I)/g;

const withOctetsRestored = (line: Octets): Octets =>
  line.replace(SHOWN_OCTET, (_, high?: string, control?: string, plain?: string) => {
    if (!high) return '\t';
    return String.fromCharCode(0x80 | (control ? control.charCodeAt(0) ^ 0x40 : (plain?.charCodeAt(0) ?? 0)));
  });

/** Every line ends in a mark, as `cat -A`, a pager or an editor shows a CR or the end of a line. */
export function readShownEndings(wrapped: Wrapped): Unwrapped | null {
  const mark = /^.*?(\^M\$?|\$)\r?\n/.exec(wrapped.head.slice(0, 2000))?.[1];
  if (!mark) return null;
  const lines = linesWithoutEndings(wrapped.text);
  const isMarked = (line: Octets) => line.length <= LONGEST_LINE && line.endsWith(mark);
  if (lines.length < FEWEST_LINES || !lines.slice(0, -1).every(isMarked)) return null;
  const unmarked = lines.map((line) => (isMarked(line) ? line.slice(0, -mark.length) : line));
  const notices = [info('line-endings', `The “${mark}” at the end of each line was read as its line ending.`)];
  const asShown = { bytes: octetsToBytes(unmarked.join('\r\n')), notices };
  const restored = () => ({ bytes: octetsToBytes(unmarked.map(withOctetsRestored).join('\r\n')), notices });
  // With "$" the copy is surely from cat, which writes out other octets too.
  if (mark.endsWith('$')) return { ...restored(), otherReadings: [() => asShown] };
  return { ...asShown, otherReadings: [restored] };
}
