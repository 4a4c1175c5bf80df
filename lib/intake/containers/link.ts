import { CaseError } from '../../share/case.ts';
import { openCase } from '../../share/open.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';

// A link brings settings and keys, so it is not looked for inside anything that could have other content as well.
const MAY_HOLD_A_LINK = new Set(['byte-order-mark', 'gzip', 'zip']);

const MAY_BE_DAMAGED =
  'The link says that its message came from a copy that may have lost text, such as a log that was cut short. That may have caused the failure: ask for the .eml file.';

/** A permalink or a case file. */
export function readLinkOrCaseFile({ bytes, history }: Wrapped): Unwrapped | null {
  if (history.link || !history.steps.every(({ form }) => MAY_HOLD_A_LINK.has(form))) return null;
  try {
    const opened = openCase(bytes);
    if (!opened) return null;
    const { input, mayBeDamaged, ...settings } = opened;
    const doubt = mayBeDamaged ? MAY_BE_DAMAGED : undefined;
    return { bytes: input, notices: [], doubt, link: { ...settings, origin: 'link' } };
  } catch (error) {
    throw error instanceof CaseError ? new Refused('damaged-container', error.message) : error;
  }
}
