// What each form writes around a message by itself. Whatever is not listed here is judged as text.
import { addressesIn } from './wording.ts';

/** Takes a form's own syntax off a line, and gives what is left. */
export type Syntax = (line: string) => string;

const removing =
  (...patterns: RegExp[]): Syntax =>
  (line) =>
    patterns.reduce((rest, pattern) => rest.replace(pattern, ''), line);

const PROMPTS = [
  // ann@mx:~/mail$
  String.raw`[\w.-]{1,40}@[\w.-]{1,80}(?::\S{0,200}| \S{1,200} ?)?[$#%]`,
  // [ann@mx mail]$
  String.raw`\[[^\]\r\n]{1,200}\][$#]`,
  String.raw`PS [^>\r\n]{1,200}>`,
  '[$%#]',
];
// The name of a virtual environment may stand before the prompt.
export const SHELL_PROMPT = String.raw`(?:\([\w.-]{1,40}\) )?(?:${PROMPTS.join('|')})`;
const PROGRAMS =
  'aws|base64|bat|cat|cd|curl|docker|doveadm|exim|gc|Get-Content|git|grep|gzip|head|hexdump|jq|kubectl|less|ls|more|mu|nc|ncat|node|notmuch|od|openssl|perl|php|postcat|python3?|ruby|sed|ssh|sudo|swaks|tail|telnet|type|wget|xxd|zcat';
// A program that prints mail, a path to any program, or any command with an option or a file's name.
const COMMAND = String.raw`(?:(?:${PROGRAMS})\b|\S*/\S|[a-z][\w-]* (?:.* )?(?:-{1,2}[a-z]|\S+\.(?:eml|txt|json|mbox)\b)).*`;

/** What may stand around any form, as it is copied from a terminal, a chat or a webmail's "Show original" page. */
export const COPY: Syntax = removing(
  new RegExp(`^${SHELL_PROMPT}(?: ${COMMAND}|\\s*$)`),
  /^-{3,40} ?(?:BEGIN|END)(?: \w+){1,2} ?-{3,40}$/,
  /^Script (?:started|done) on .*/,
  /^\s*(?:```|~~~)[`~]*[\w-]*$/,
  /^(?:\S+\._domainkey\.\S+)?(?:\s+(?:\d+|IN|TXT))*[\s("]*v=DKIM\d;(?:\s*\w+=[^\s;]*;?)*/,
  /\b(?:Download Original|Copy to clipboard|Learn more)\b/gi,
  /\(Delivered after -?\d+ seconds?\)/,
  /^(?:SPF|DKIM2?|DMARC):\s+'?[A-Z]+'?(?: with (?:IP|domain) \S+)?/,
  /^Message ID\t|^Created (?:at|on):/,
);

const SMTP_COMMAND =
  /\b(?:(?:MAIL FROM|RCPT TO): ?(?:<[^>]*>|\S+)(?: [\w-]+=\S+| SMTPUTF8| REQUIRETLS)*|BDAT \d+(?: LAST)?|(?:AUTH|USER|PASS|APOP)(?: \S+){1,2}$)/i;
// A reply's code opens the line, or follows a time or the mark that ends a prefix.
const SMTP_REPLY =
  /(?<=^\s*|(?:[<>\]|~*-]|(?:[^a-z]|[Ss]erver|[Rr]eply|[Rr]ecv|[Rr]esponse):)\s*|\d:\d\d\S*\s+|['"])[2-5][0-5]\d(?:[ -].*|$)|\([2-5]\d\d(?:\); Msg:|,) b?['"].*/;
const POP3_REPLY = /(?<!\S)(?:\+OK|-ERR)\b.*/;
const IMAP_TAG = String.raw`(?<!\S)(?:[*.]|[A-Za-z]{0,8}[\d.]+|[A-Za-z])`;
const IMAP_REPLY = new RegExp(`${IMAP_TAG} (?:OK|NO|BAD|BYE|PREAUTH|CAPABILITY|FLAGS|LIST|SEARCH|STATUS)\\b.*`);
const IMAP_COMMAND = new RegExp(
  `${IMAP_TAG} (?:UID )?(?:LOGIN|AUTHENTICATE|SELECT|EXAMINE|FETCH(?= \\d)|SEARCH) .*`,
  'i',
);
const HEX_ROW = /^\s*[\da-f]{4} - (?:[\da-f]{2}[ -]){1,16}.{0,70}$/;
const LOGIN_NAME = /\buser(?:name)?\W{1,3}\S+/i;
const withoutProtocol = removing(SMTP_REPLY, SMTP_COMMAND, POP3_REPLY, IMAP_REPLY, IMAP_COMMAND, HEX_ROW, LOGIN_NAME);

/** What a client says about its connection, as curl, swaks, openssl, telnet and mail libraries do. */
const ABOUT_THE_CONNECTION =
  /\b(?:(?:dis)?connect(?:ed|ing|ions?)|(?:start)?tls\w*|ssl\w*|certificates?|handshake|cipher|psk|srp|alpn|issuer|e?smtp\w*|imap|pop3|javamail|providers|socket|resolved|authenticat(?:ed|ing|ion)|bytes|(?:start|expire) date|escape character|verify return|(?:peer|server) (?:sign\w+|temp|public)|secure renegotiation|early data|extended master|session ticket|read r block|upload\w*|sending (?:mail|message))\b|\b(?:CN|OU?) ?=/i;

/** A log of SMTP, IMAP or POP3. */
export const SESSION: Syntax = (line) => {
  const rest = withoutProtocol(line);
  if (ABOUT_THE_CONNECTION.test(rest)) return addressesIn(rest).join('\t');
  // Of a FETCH reply's items, only the strings are text.
  return rest.replace(/\* \d+ (?:UID)?FETCH \(.*/i, (items) => items.match(/"[^"]*"/g)?.join('') ?? '');
};

/** The header of an HTTP request or reply, perhaps as `curl -v` prints it. */
export const HTTP: Syntax = (line) => SESSION(line.replace(/^(?:[<>] )?(?:HTTP\/\d|[A-Z]+ \/|[\w-]+: ).*/, ''));

export const POSTCAT: Syntax = removing(
  /^\*\*\* [A-Z ]+ \S+ \*\*\*\s*$/,
  /^(?:sender|(?:original_|done_|canceled_)?recipient): ?\S*$/,
  /^named_attribute: ?\w+=.*/,
);

export const CODE: Syntax = removing(
  /\b(?:char|const|export|final|import|int|let|my|new|private|public|return|static|String|unsigned|val|var|INSERT|INTO|VALUES)\b/g,
);
