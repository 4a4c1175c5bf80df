// PHPMailer's debug log. It loses white space: at the end of each line as plain text, and every run of it in a browser.

import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { findPrefixedLandmark, mayOpenAt } from '../landmarks.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { replaceEach } from '../replace-each.ts';
import { aboveEmptyLine, linesWithEndings } from '../text-lines.ts';
import { unescapeHtml } from './html-entities.ts';

const SENT = 'CLIENT -> SERVER: ';
// Stricter than the grammar of a field's name, which "h=sha256:" at the start of a fold would fit.
const FOLD_WITHOUT_INDENT = /\n(?![A-Za-z][\w.-]*[ \t]*:|$)/g;
const LOST_WHITE_SPACE =
  'PHPMailer’s debug log drops white space. That may have caused the failure, and then no hop is at fault. Save what getSentMIMEMessage() returns, and open that.';

/** Gives a log that was written as HTML as plain text, which the reader of SMTP logs then reads. */
export function readPhpMailerHtml(wrapped: Wrapped): Unwrapped | null {
  const data = wrapped.head.indexOf('CLIENT -&gt; SERVER: DATA<br');
  if (data < 0 || !mayOpenAt(wrapped.head, data)) return null;
  // Below a header that has a log's prefix, it is a line of that message.
  if (findPrefixedLandmark(linesWithEndings(wrapped.head.slice(0, data)))) return null;
  const text = replaceEach(wrapped.text, /<br ?\/?>(?:\r?\n)?/g, () => '\n');
  return { bytes: octetsToBytes(unescapeHtml(text)), notices: [] };
}

/** Gives folds their indent back. Its length does not matter to any hash. Any other log is left as it is. */
export function repairPhpMailerLog(dataLine: Octets, content: Octets): { content: Octets; doubt?: string } {
  if (!dataLine.includes(SENT)) return { content };
  const header = aboveEmptyLine(content);
  const refolded = /\n[ \t]/.test(header) ? header : header.replace(FOLD_WITHOUT_INDENT, '\n ');
  if (refolded !== header) return { content: refolded + content.slice(header.length), doubt: LOST_WHITE_SPACE };
  // As plain text, it has a tab after the time.
  return dataLine.includes(`\t${SENT}`) ? { content, doubt: LOST_WHITE_SPACE } : { content };
}
