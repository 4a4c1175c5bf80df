// What people and their programs put around a message when they copy it.
import type { Reader } from '../reader.ts';
import { readCodeFence } from './code-fence.ts';
import { readDoubleSpacing } from './double-spacing.ts';
import { readLeadingBlankLines, readLeadingText } from './leading-text.ts';
import { readLinePrefix, readQuotation } from './margins.ts';

/** The outermost first. They expect lines that end in CRLF. */
export const PASTES: Record<string, Reader> = {
  'blank-lines': readLeadingBlankLines,
  'code-fence': readCodeFence,
  quotation: readQuotation,
  'double-spacing': readDoubleSpacing,
  'leading-text': readLeadingText,
  'line-prefix': readLinePrefix,
};
