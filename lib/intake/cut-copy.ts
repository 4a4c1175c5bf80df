// A dump or an encoding has no mark for its end, so a copy that lacks its last rows still decodes.
import { LF, type Octets } from '../base/octets.ts';
import { startsLikeMail } from './is-mail.ts';

const CUT_SHORT =
  'This copy may be cut short: nothing in it shows that the message ends here. If so, no hop is at fault. Copy all of it, or open the .eml file.';

export const doubtIfCut = (mayBeCut: boolean): string | undefined => (mayBeCut ? CUT_SHORT : undefined);

/** Mail ends in a line ending. Anything else, such as an archive, has its own way to show a cut. */
export const endsInsideLine = (bytes: Uint8Array): boolean => bytes.at(-1) !== LF && startsLikeMail(bytes);

/** Whether the last of several rows is as long as the first, as it is when rows were left off. */
export function endsWithFullRow(rows: Octets): boolean {
  const text = rows.trim();
  const first = text.slice(0, text.indexOf('\n') + 1).trim();
  return first !== '' && text.slice(text.lastIndexOf('\n')).trim().length === first.length;
}
