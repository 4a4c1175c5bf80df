// "A footer" and "a banner" sound harmless, so only text that looks like one is called that.
import type { Octets } from '../../base/octets.ts';

const MOST_CHARACTERS = 2000;
const MOST_LINES = 25;
const MOST_MARKUP = 16_384;

const RULE = /^(?:--\s*$|(?:[-_=*~#+.] ?){4})/;
const FOOTER_WORDS =
  /unsubscribe|mailing list|disclaimer|intended recipient|addressee|is addressed|by mistake|in error|confidential|scanned (?:by|for)|virus/i;
const BANNER_WORDS = /external|outside (?:of )?(?:the|your|our)|caution|scanned by|mailing list/i;
/** Markup that can run, ask for input, or hide or cover the author's text. */
const ACTIVE_MARKUP = /<(?:script|style|form|iframe|object|embed|base|link)\b|position\s*:\s*(?:absolute|fixed)/i;

export const hasActiveMarkup = (text: Octets): boolean => ACTIVE_MARKUP.test(text);

/** The lines that a reader sees, with a rule for each `<hr>`. */
const visibleLines = (text: Octets): Octets[] =>
  text
    .replace(/<hr\b[^<>]*>/gi, '\n----\n')
    .replace(/<\/?(?:br|p|div|tr|pre)\b[^<>]*>/gi, '\n')
    .replace(/<\/?[a-z][^<>]*>/gi, '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** It is short, and is set off by a rule or has the usual words. Null for any other text. */
export function footerOrBanner(text: Octets, place: 'top' | 'end'): 'a footer' | 'a banner' | null {
  if (text.length > MOST_MARKUP || hasActiveMarkup(text)) return null;
  const lines = visibleLines(text);
  const words = lines.join(' ');
  if (lines.length > MOST_LINES || words.length > MOST_CHARACTERS) return null;
  if (place === 'end') return RULE.test(lines[0] ?? '') || FOOTER_WORDS.test(words) ? 'a footer' : null;
  return RULE.test(lines.at(-1) ?? '') || BANNER_WORDS.test(words) ? 'a banner' : null;
}
