import { visibleOctets } from '../base/visible.ts';
import { quoted } from '../base/words.ts';
import type { Message } from '../mail/message.ts';
import { Refused } from './refusal.ts';

const FEWEST_LINES = 8;
const MOST_FIELDS_READ = 200;
const LONGEST_MARK = 40;

/**
 * A log may put text of its own after every line, and then no empty line ends the header. If no reader knew that text,
 * checking the lines as they stand would blame the signer for it.
 */
export function refuseMarkedLines({ fields, body }: Message): void {
  if (body.bytes.length || fields.every(({ key }) => key)) return;
  // The last line may be something else, such as a prompt.
  const lines = fields
    .slice(0, -1)
    .slice(0, MOST_FIELDS_READ)
    .map(({ raw }) => raw);
  if (lines.length < FEWEST_LINES) return;
  let mark = lines[0]?.slice(-LONGEST_MARK) ?? '';
  for (const line of lines) while (!line.endsWith(mark)) mark = mark.slice(1);
  if (!mark) return;
  throw new Refused(
    'damaged-container',
    `Every line ends in ${quoted(visibleOctets(mark))}, which a log or a viewer must have added. Remove it, or give the .eml file.`,
  );
}
