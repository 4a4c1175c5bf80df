import { info } from '../../mail/notice.ts';
import { SHELL_PROMPT } from '../left-out/syntax.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';

const PROMPT_LINE = new RegExp(String.raw`^(?<prompt>${SHELL_PROMPT}) .{1,1000}\r{0,8}\n`);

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
