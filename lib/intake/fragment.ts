import { decodeBase64 } from '../base/base64.ts';
import { fileToText } from '../base/decode-text.ts';
import { octetsToBytes } from '../base/octets.ts';
import { jsonToRecipe, readRecipe } from '../protocol/dkim2/recipe/read.ts';
import type { Recipe } from '../protocol/dkim2/recipe/recipe.ts';

const LONGEST_FRAGMENT = 4 * 1024 * 1024;
// After any quoting or code fence: a tag, JSON, or JSON in base64.
const OPENING = /^[\s>`]*(?:json\s+)?(?:[a-z]{1,2}\s*=|\{|"?e[wy])/;
const OPENING_BRACE = 123;

function fieldNameFor(tags: string): string | null {
  if (/(?:^|;)i=\d+;/.test(tags)) return 'DKIM2-Signature';
  return /(?:^|;)m=\d+;/.test(tags) ? 'Message-Instance' : null;
}

/** A piece of a DKIM2 field on its own: a recipe, or a field's value that lacks its name. */
export function readFragment(bytes: Uint8Array): { recipe: Recipe } | { field: Uint8Array } | null {
  if (bytes.length > LONGEST_FRAGMENT || !OPENING.test(fileToText(bytes.subarray(0, 256)))) return null;
  const text = fileToText(bytes)
    .replace(/^[ \t]*(?:```.*|>+)/gm, '')
    .trim();
  if (text.startsWith('{')) return /"[hb]"\s*:/i.test(text) ? { recipe: jsonToRecipe(text, '') } : null;
  const packed = text.replace(/\s+/g, '');
  const encoded = /^(?:r=)?"?([A-Za-z0-9+/]+={0,2})"?;?$/.exec(packed)?.[1];
  if (encoded && (packed.startsWith('r=') || decodeBase64(encoded.slice(0, 4))?.bytes[0] === OPENING_BRACE))
    return { recipe: readRecipe(encoded) };
  const name = fieldNameFor(packed);
  const isOneTagList = /^[a-z]{1,2}=[!-~]*$/.test(packed) && !/\n[\w-]+:\s/.test(text);
  return name && isOneTagList ? { field: octetsToBytes(`${name}: ${packed}\r\n`) } : null;
}
