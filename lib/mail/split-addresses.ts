/** A quoted string, a comment, a run of other text, or one character such as a comma. */
const TOKEN = /"(?:[^"\\]|\\.)*"|\([^()]*\)|[^\s,;"(]+|./gs;
const LONGEST_LIST = 16_384;

/** Splits at each separator that is outside quotes and comments. Nothing but the separators is lost. */
function splitAt(text: string, separator: RegExp): string[] {
  const items = [''];
  for (const [token] of text.matchAll(TOKEN)) {
    if (separator.test(token)) items.push('');
    else items.push(items.pop() + token);
  }
  return items;
}

/** The mailboxes of a field, each with the white space around it. Joined by commas they are the value again. */
export const splitMailboxes = (value: string): string[] =>
  value.length > LONGEST_LIST ? [value] : splitAt(value, /^,$/);

/** The addresses or domains that a user typed, with commas, semicolons or spaces between them. */
export const splitAddresses = (text: string): string[] => splitAt(text, /^[\s,;]$/).filter(Boolean);
