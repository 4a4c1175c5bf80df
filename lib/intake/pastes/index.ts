// What people and their programs put around a message when they copy it.

import type { Reader } from '../reader.ts';
import { readBanners } from './banners.ts';
import { readCodeFence } from './code-fence.ts';
import { readDoubleSpacing } from './double-spacing.ts';
import { readLeadingBlankLines, readLeadingText } from './leading-text.ts';
import { readLinePrefix, readQuotation } from './margins.ts';

/**
 * The outermost first. They keep each line's ending, so that the endings of the text around a message are never taken
 * for odd ones of its own.
 */
export const SURROUNDINGS: Record<string, Reader> = {
  'blank-lines': readLeadingBlankLines,
  banners: readBanners,
  'code-fence': readCodeFence,
  quotation: readQuotation,
};

/** The outermost first. They expect lines that end in CRLF. */
export const PASTES: Record<string, Reader> = {
  'double-spacing': readDoubleSpacing,
  'leading-text': readLeadingText,
  'line-prefix': readLinePrefix,
};
