import type { Dkim1Check } from '../dkim1/verify.ts';
import { isNullRecipe } from '../dkim2/recipe/recipe.ts';
import type { Verification } from '../dkim2/verify.ts';
import type { Notice } from '../mail/intake/notice.ts';
import type { Message } from '../mail/message.ts';
import type { Report } from '../report/schema.ts';

function hasReplacementCharacter(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) return true;
  }
  return false;
}

/** The notices that depend on how the checks came out. */
export function outcomeNotices({ bytes }: Message, verification: Verification, dkim1: readonly Dkim1Check[]): Notice[] {
  const notices: Notice[] = [];
  const hashFails = [...verification.instances, ...dkim1].some(
    ({ header, body }) => header === 'fail' || body === 'fail',
  );
  if (hashFails && hasReplacementCharacter(bytes)) {
    notices.push({
      code: 'lost-bytes',
      message:
        'The text holds U+FFFD, which stands for octets that were lost in copying. The failure may be the paste’s: open the .eml file instead.',
    });
  }
  const lost = verification.chain.instances.find(({ recipe }) => recipe && isNullRecipe(recipe));
  if (lost && verification.result === 'pass') {
    notices.push({
      code: 'not-fully-verified',
      message: `Not fully verified: m=${lost.number} has a null recipe, so hashes below it were not checked. This draft has no error for that.`,
    });
  }
  return notices;
}

/** The verdict is about the bounce's own signatures, and must not be taken for a word on what it returns. */
export function bounceNotices(bounce: Report['bounce']): Notice[] {
  const faults = [
    ...(bounce?.checks.filter(({ state }) => state === 'fail').map(({ detail }) => detail) ?? []),
    ...(bounce?.result === 'fail' || bounce?.result === 'permerror'
      ? [`What it returns does not verify: ${bounce.message}.`]
      : []),
  ];
  if (!faults.length) return [];
  return [
    {
      code: 'bounce-unsound',
      message: `Do not rely on this bounce: the result covers only its own signatures. ${faults.join(' ')}`,
    },
  ];
}
