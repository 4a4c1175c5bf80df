// Which files of a folder or an archive are messages. Paths use "/".

const INDEX_FILE =
  /^(?:\..*|dovecot[.-].*|courier\w+|maildir(?:folder|size)|subscriptions|cyrus\.\w+|.*\.msf|Thumbs\.db|Info\.plist)$/;

/** Folders, and what mail servers and file managers keep beside the mail. A Maildir's tmp/ holds unfinished messages. */
export function isBookkeeping(path: string): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return !name || INDEX_FILE.test(name) || /(?:^|\/)(?:__MACOSX\/|\.git\/|tmp\/\d{9,}\.)/.test(path);
}

/** A file with such a name gets a row even if it cannot be read. Any other file that is not mail is passed over. */
export const isNamedAsMail = (path: string): boolean =>
  /\.(?:eml|emlx|msg|mbox|gz|zip|tar|tgz|dkim2\.json)$|(?:^|\/)(?:cur|new)\/[^/]+$/i.test(path);

// Made on first use: it is slow to make, and a single message never needs it.
let collator: Intl.Collator | undefined;

/** Puts 2.eml before 10.eml. */
export function compareNames(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}
