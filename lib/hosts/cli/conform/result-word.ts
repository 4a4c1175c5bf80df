import { stripVTControlCharacters } from 'node:util';

const WORD = '(pass|fail|permerror|temperror|none|localpass)(?![\\w-])';
const STARTS_A_LINE = new RegExp(`^${WORD}`, 'im');
const HAS_A_LABEL = new RegExp(`\\b(?:dkim2 ?=|result ?[:=]) *${WORD}`, 'i');
const IS_ALONE = new RegExp(`^[ \\t]*${WORD}[ \\t]*$`, 'im');

function resultInJson(output: string): string | null {
  try {
    const { result } = JSON.parse(output);
    return typeof result === 'string' ? result : null;
  } catch {
    return null;
  }
}

/** The result that a verifier printed, in lower case. A word in the middle of a sentence is not one. */
export function resultWord(output: string): string | null {
  const text = resultInJson(output) ?? stripVTControlCharacters(output);
  const found = IS_ALONE.exec(text) ?? STARTS_A_LINE.exec(text) ?? HAS_A_LABEL.exec(text);
  return found?.[1]?.toLowerCase() ?? null;
}
