// Puts a message into each container as the real programs write it. Text is one character to an octet.
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';

const octets = (text) => Buffer.from(text, 'latin1');
const toLf = (text) => text.replaceAll('\r\n', '\n');
const stuffed = (text) => text.replace(/^\./gm, '..');
const linesOf = (text) => text.split('\r\n').slice(0, -1);
const none = () => '';
const prefixed = (prefix, text) =>
  linesOf(text)
    .map((line) => `${prefix}${line}\n`)
    .join('');
const hex = (text) => octets(text).toString('hex');
const asJson = (value) => Buffer.from(JSON.stringify(value, null, 2)).toString('latin1');
const utf8 = (text) => octets(text).toString();
const rows = (text, width, write) =>
  Array.from(
    { length: Math.ceil(text.length / width) },
    (_, row) => `${write(text.slice(row * width, (row + 1) * width), row * width)}\n`,
  ).join('');
const pairs = (text) => hex(text).match(/../g).join(' ');
const printable = (text) => text.replace(/[^ -~]/g, '.');
const offset = (at, digits, radix = 16) => at.toString(radix).padStart(digits, '0');
const escaped = (text, quote) =>
  text.replace(new RegExp(`[^ -~]|[\\\\${quote}]`, 'g'), (character) => {
    const named = { '\r': '\\r', '\n': '\\n', '\t': '\\t', '\\': '\\\\', [quote]: `\\${quote}` };
    return named[character] ?? `\\x${hex(character)}`;
  });

const HTML_NAMES = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '#039', '\xc3\xa9': 'eacute' };
const html = (text) => text.replace(/[&<>"']|\xc3\xa9/g, (character) => `&${HTML_NAMES[character]};`);
/** As POSIX describes the `l` command, with GNU's width of 70 columns. */
function sedL(text) {
  const named = { '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
  let shown = '';
  let column = 0;
  for (const character of text) {
    const octal = `\\${offset(character.charCodeAt(0), 3, 8)}`;
    const written = named[character] ?? (/[ -~]/.test(character) ? character : octal);
    const isBroken = character !== '\n' && column + written.length > 69;
    shown += character === '\n' ? '$\n' : `${isBroken ? '\\\n' : ''}${written}`;
    column = character === '\n' ? 0 : (isBroken ? 0 : column) + written.length;
  }
  return shown;
}

export const SENDER = 'bounce@list.example';
export const RECIPIENT = 'to@reader.example';
const COMMANDS = [`MAIL FROM:<${SENDER}>`, `RCPT TO:<${RECIPIENT}>`, 'DATA'];
const PLIST =
  '<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n<key>flags</key>\n</dict>\n</plist>\n';

function smtpLog(text, client, server) {
  let tick = 0;
  const sent = (line) => `${client(tick++)}${line}\n`;
  const replies = ['250 2.1.0 Ok', '250 2.1.5 Ok', '354 End data with <CR><LF>.<CR><LF>'];
  const opening = COMMANDS.map((command, index) => `${sent(command)}${server(tick++)}${replies[index]}\n`).join('');
  return `${opening}${[...linesOf(stuffed(text)), '.'].map(sent).join('')}${server(tick)}250 2.0.0 Ok: queued\n${sent('QUIT')}`;
}

const clock = (tick) => new Date(Date.UTC(2026, 11, 31, 23, 59, 50 + tick)).toISOString();
const syslog = (tick) =>
  new Date(Date.UTC(2026, 11, 31, 23, 59, 50 + tick))
    .toUTCString()
    .replace(/^\w+, 0?(\d+) (\w+) \d+ (\S+).*/, (_, day, month, time) => `${month} ${day.padStart(2)} ${time}`);

/** Those that also hold the envelope. */
export const WITH_ENVELOPE = {
  postcat: (text) =>
    `*** ENVELOPE RECORDS active/4F1 ***\nmessage_size: 1 2 1 0\nsender: ${SENDER}\noriginal_recipient: ${RECIPIENT}\nrecipient: alias@reader.example\n*** MESSAGE CONTENTS active/4F1 ***\n${toLf(text)}*** HEADER EXTRACTED active/4F1 ***\n*** MESSAGE FILE END active/4F1 ***\n`,
  'postcat after a prompt': (text) => `# postcat -q 4F1\n${WITH_ENVELOPE.postcat(text)}# \n`,
  'an SMTP log in the style of the RFCs': (text) =>
    smtpLog(
      text,
      () => 'C: ',
      () => 'S: ',
    ),
  'an SMTP log with times': (text) =>
    smtpLog(
      text,
      (tick) => `${clock(tick)} CLIENT -> SERVER: `,
      (tick) => `${clock(tick)} SERVER -> CLIENT: `,
    ),
  'an SMTP log in syslog, over the new year': (text) =>
    smtpLog(
      text,
      (tick) => `${syslog(tick)} mx smtpd[412]: < out[192.0.2.1]: `,
      (tick) => `${syslog(tick)} mx smtpd[412]: > out[192.0.2.1]: `,
    ),
  'an SMTP log with numbered lines': (text) =>
    smtpLog(
      text,
      (tick) => `[${tick}] >>> `,
      (tick) => `[${tick}] <<< `,
    ),
  'PHPMailer’s log as HTML': (text) =>
    `Sending\n${html(WITH_ENVELOPE['an SMTP log with times'](text)).replaceAll('\n', '<br>\n')}Sent\n`,
  'an SMTP log from rsyslog': (text) =>
    WITH_ENVELOPE['an SMTP log with times'](text).replaceAll('\t', '#011').replaceAll('\n', '#015\n'),
  'an SMTP log in colour': (text) => WITH_ENVELOPE['an SMTP log with times'](text).replace(/.+/g, '\x1b[32m$&\x1b[0m'),
  'an SMTP log with escapes, below a remark': (text) =>
    `connected\n${escaped(WITH_ENVELOPE['an SMTP log with numbered lines'](text), '"').replace(/\\(.)/g, (pair, letter) => (letter === 'n' ? '\\r\\n\n' : pair))}`,
  'a log with mixed endings in a code fence': (text) =>
    `See:\n\`\`\`\`\n${COMMANDS.join('\n')}\n354 go\n${stuffed(text)}.\n250 ok\n\`\`\`\`\nAny idea?\n`,
  'a log with mixed endings, shown by sed -n l': (text) => sedL(`${COMMANDS.join('\n')}\n${stuffed(text)}.\n`),
  'curl’s SMTP log': (text) =>
    `*  subject: CN=mx.reader.example\n${smtpLog(
      text,
      () => '> ',
      () => '< ',
    )}`,
  'an SMTP log that prefixes only the commands': (text) =>
    `${COMMANDS.map((line) => `  SMTP>> ${line}\n`).join('')}  SMTP<< 354 go\n${stuffed(text)}.\r\n`,
  'a transcript that marks only the replies': (text) =>
    `S: 220 mx\r\n${COMMANDS.map((line) => `C: ${line}\r\n`).join('')}S: 354 go\r\n${stuffed(text)}.\r\nS: 250 ok\r\n`,
  'the log of JavaMail': (text) =>
    `DEBUG: JavaMail version 1.6\nDEBUG SMTP: useEhlo true\n${smtpLog(text, none, none)}`,
  'an SMTP log with an id in hex on each line': (text) =>
    smtpLog(
      text,
      (tick) => `${offset((0x9e3779b1 * (tick + 1)) % 2 ** 32, 8)} C: `,
      () => 'S: ',
    ),
  'BDAT in two chunks': (text) =>
    `${COMMANDS[0]}\r\n${COMMANDS[1]}\r\nBDAT 30\r\n${text.slice(0, 30)}250 ok\r\n250 ok\r\n250 ok\r\nBDAT ${text.length - 30} LAST\r\n${text.slice(30)}250 ok\r\n`,
  'BDAT in the log of MailKit': (text) =>
    `S: 220 mx\n${prefixed('C: ', `${COMMANDS[0]}\r\n${COMMANDS[1]}\r\nBDAT ${text.length} LAST\r\n${text}`)}S: 250 ok\n`,
  'curl --trace': (text) =>
    [
      ...COMMANDS.map((line) => ['=> Send header', `${line}\r\n`]),
      ['=> Send data', `${stuffed(text)}.\r\n`],
      ['<= Recv header', '250 ok\r\n'],
    ]
      .map(([heading, data]) => {
        const dump = rows(data, 16, (row, at) => `${offset(at, 4)}: ${pairs(row).padEnd(47)} ${printable(row)}`);
        return `${heading}, ${data.length} bytes\n${dump}`;
      })
      .join(''),
  'Mailgun’s JSON': (text) => asJson({ sender: SENDER, recipient: RECIPIENT, 'body-mime': utf8(text) }),
  'SendGrid’s JSON': (text) =>
    asJson({
      email: utf8(text),
      envelope: JSON.stringify({ to: [RECIPIENT], from: SENDER }),
      charsets: JSON.stringify({ from: 'UTF-8', subject: 'UTF-8' }),
    }),
  'the log of smtplib': (text) =>
    `${COMMANDS.map((line) => `send: '${line.replace(/^\w+/, (verb) => verb.toLowerCase())}\\r\\n'\nreply: b'250 OK\\r\\n'\nreply: retcode (250); Msg: b'OK'\n`).join('')}data: (354, b'go')\nsend: b'${escaped(`${stuffed(text)}.\r\n`, "'")}'\nreply: b'250 OK\\r\\n'\n`,
  'a webhook with an envelope': (text) =>
    asJson({ event: { envelope: { from: SENDER, to: [RECIPIENT] }, message: { raw_email: utf8(text) } } }),
  'JSON in a string of JSON': (text) =>
    asJson({
      Type: 'Notification',
      Message: JSON.stringify({
        mail: { source: SENDER },
        receipt: { recipients: [RECIPIENT] },
        content: octets(text).toString('base64'),
      }),
    }),
};

export const CONTAINERS = {
  ...WITH_ENVELOPE,
  emlx: (text) => `${`${toLf(text).length}`.padEnd(10)}\n${toLf(text)}${PLIST}`,
  'emlx whose endings became CRLF': (text) => CONTAINERS.emlx(text).replaceAll('\n', '\r\n'),
  'an IMAP reply': (text) =>
    `a1 UID FETCH 7 BODY.PEEK[]\r\n* 3 FETCH (UID 7 BODY[] {${text.length}}\r\n${text} FLAGS (\\Seen))\r\na1 OK done\r\n`,
  'an IMAP reply from a terminal': (text) => toLf(`* 3 FETCH (RFC822 {${text.length}}\r\n${text})\r\na1 OK done\r\n`),
  'an IMAP reply with header and text apart': (text) => {
    const cut = text.indexOf('\r\n\r\n') + 4;
    return `* 1 FETCH (BODY[HEADER] {${cut}}\r\n${text.slice(0, cut)} BODY[TEXT] {${text.length - cut}}\r\n${text.slice(cut)})\r\n`;
  },
  'an IMAP reply with a literal in its envelope': (text) =>
    `* 1 FETCH (ENVELOPE (NIL {2}\r\nHi NIL) BINARY[] ~{${text.length}}\r\n${text} modseq (4))\r\na OK\r\n`,
  'an IMAP session with a prefix on each line': (text) =>
    `C: a1 FETCH 1 BODY[]\n${prefixed('S: ', `* 1 FETCH (BODY[] {${text.length}}\r\n${text})\r\na1 OK\r\n`)}`,
  'a POP3 session with a prefix on each line': (text) =>
    `C: RETR 1\n${prefixed('S: ', `+OK\r\n${stuffed(text)}.\r\n`)}`,
  'emlx between two prompts': (text) => `ann@mx:~$ cat 1.emlx\n${CONTAINERS.emlx(text)}ann@mx:~$ `,
  'JSON in an HTTP reply': (text) =>
    `HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n\r\n${asJson({ raw: utf8(text) })}`,
  'JSON with an IMAP envelope': (text) => asJson({ envelope: { messageId: '<1>', to: RECIPIENT }, source: utf8(text) }),
  'a JSON list of lines': (text) => asJson(utf8(text).split('\r\n')),
  'what poplib returns': (text) =>
    `(b'+OK', [${linesOf(text)
      .map((line) => `b'${escaped(line, "'")}'`)
      .join(', ')}], 9)`,
  'what Node.js prints': (text) => Buffer.from(inspect({ raw: `${utf8(text)}` })).toString('latin1'),
  'base64 in a Python dictionary': (text) => `{'id': '1', 'raw': '${octets(text).toString('base64url')}'}`,
  'Data::Dumper': (text) => `$VAR1 = '${text.replace(/['\\]/g, '\\$&')}';\n`,
  'a list of decimal octets': (text) => `[${[...octets(text)].join(' ')}]\n`,
  'a Go byte slice': (text) => `[]byte{${[...octets(text)].map((octet) => `0x${octet.toString(16)}`).join(', ')}}\n`,
  'a POP3 session': (text) =>
    `+OK ready\r\nUSER bo\r\n+OK\r\nRETR 1\r\n+OK ${text.length} octets\r\n${stuffed(text)}.\r\nQUIT\r\n+OK bye\r\n`,
  'an mbox': (text) => `From ${SENDER} Fri Dec 18 09:00:00 2026\n${toLf(text).replace(/^(>*From )/gm, '>$1')}\n`,
  'an MMDF mailbox': (text) => `\x01\x01\x01\x01\n${toLf(text)}\x01\x01\x01\x01\n`,
  'an MMDF mailbox with “From ” lines': (text) => `\x01\x01\x01\x01\n${CONTAINERS['an mbox'](text)}\x01\x01\x01\x01\n`,
  'a POP3 session shown by sed -n l': (text) => sedL(CONTAINERS['a POP3 session'](text)),
  'emlx shown by sed -n l': (text) => sedL(CONTAINERS.emlx(text)),
  'JSON with one character for each octet': (text) => asJson({ raw: text }),
  'a bytes literal in JSON': (text) => asJson({ raw: `b'${escaped(text, "'")}'` }),
  'a bytes literal on each line': (text) =>
    linesOf(text)
      .map((line) => `b'${escaped(line, "'")}'\n`)
      .join(''),
  'what pprint prints': (text) =>
    `(${text
      .match(/[\s\S]{1,300}/g)
      .map((piece) => `b'${escaped(piece, "'")}'`)
      .join('\n ')})\n`,
  'a hash from Data::Dumper': (text) =>
    `$VAR1 = {\n  'raw' => '${text.replace(/['\\]/g, '\\$&')}',\n  'z' => 'x'\n};\n`,
  CSV: (text) => `id,raw\r\n1,"${text.replaceAll('"', '""')}"\r\n`,
  'an SQL string': (text) => `'${text.replaceAll("'", "''")}'\n`,
  'a shell word': (text) => `'${text.replaceAll("'", "'\\''")}'\n`,
  'a pre element': (text) => `<pre>${html(text)}</pre>\n`,
  'XML with CDATA': (text) => `<?xml version="1.0"?>\n<mail><id>1</id><raw><![CDATA[${text}]]></raw></mail>\n`,
  'base64 in armour': (text) => `-----BEGIN MESSAGE-----\n${btoa(text)}\n-----END MESSAGE-----\n`,
  'base64url in JSON': (text) => asJson({ id: '1', payload: [{ raw: octets(text).toString('base64url') }] }),
  'a JSON string': (text) => asJson(utf8(text)),
  'JSON with only ASCII': (text) =>
    JSON.stringify([utf8(text)]).replace(/[^ -~]/g, (unit) => `\\u${offset(unit.charCodeAt(0), 4)}`),
  'a Buffer as JSON': (text) => JSON.stringify({ raw: octets(text) }),
  'a bytes literal': (text) => `b'${escaped(text, "'")}'\n`,
  'what imaplib returns': (text) => `('OK', [(b'1 (RFC822 {${text.length}}', b'${escaped(text, "'")}'), b')'])`,
  'a string over several lines': (text) =>
    `const raw =\n${linesOf(text)
      .map((line) => `  "${escaped(`${line}\r\n`, '"')}"`)
      .join(' +\n')};\n`,
  'escapes without quotes': (text) => escaped(text, '"'),
  'wrapped base64': (text) => octets(text).toString('base64').replace(/.{76}/g, '$&\r\n'),
  'base64 in a code fence': (text) => `Here it is:\n\`\`\`\n${CONTAINERS['wrapped base64'](text)}\n\`\`\`\n`,
  xxd: (text) =>
    rows(
      text,
      16,
      (row, at) =>
        `${offset(at, 8)}: ${hex(row)
          .match(/.{1,4}/g)
          .join(' ')
          .padEnd(39)}  ${printable(row)}`,
    ),
  'xxd -p': (text) => rows(text, 30, hex),
  'xxd -i': (text) =>
    `unsigned char a[] = {\n${rows(text, 12, (row) => `  ${hex(row).replace(/../g, '0x$&, ')}`)}};\nunsigned int a_len = ${text.length};\n`,
  'hexdump -C': (text) =>
    `${rows(
      text,
      16,
      (row, at) =>
        `${offset(at, 8)}  ${pairs(row)
          .replace(/^.{24}/, '$& ')
          .padEnd(48)}  |${printable(row)}|`,
    )}${offset(text.length, 8)}\n`,
  'hexdump of words': (text) =>
    `${rows(text, 16, (row, at) => `${offset(at, 7)} ${hex(row.length % 2 ? `${row}\0` : row).replace(/(..)(..)/g, '$2$1 ')}`)}${offset(text.length, 7)}\n`,
  'od -tx1': (text) =>
    `${rows(text, 16, (row, at) => `${offset(at, 7, 8)} ${pairs(row)}`)}${offset(text.length, 7, 8)}\n`,
  Wireshark: (text) => rows(text, 16, (row, at) => `${offset(at, 4)}   ${pairs(row).padEnd(47)}   ${printable(row)}`),
  gzip: (text) => gzipSync(octets(text)).toString('latin1'),
  'a zip of one message': (text) => zipOf({ 'mail/a.eml': text, '__MACOSX/._a.eml': 'x', 'README.txt': 'Notes' }),
  'a gzipped tar of one message': (text) => CONTAINERS.gzip(tarOf([['box/cur/1:2,S', text]])),
  'base64 of a gzipped emlx': (text) => octets(CONTAINERS.gzip(CONTAINERS.emlx(text))).toString('base64'),
};

export const zipOf = (files) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, octets(text)])))).toString(
    'latin1',
  );

/** Each entry is a name, its content, and perhaps a type flag and a link's target. The layout is POSIX's ustar. */
export function tarOf(entries) {
  const blocks = entries.map(([name, text, type = '0', target = '']) => {
    const before = `${name.padEnd(100, '\0')}${'0000644\0'.repeat(3)}${offset(text.length, 11, 8)}\0${'0'.repeat(11)}\0`;
    const after = `${type}${target.padEnd(100, '\0')}ustar\x0000`.padEnd(356, '\0');
    const sum = octets(`${before}${' '.repeat(8)}${after}`).reduce((total, octet) => total + octet);
    return `${before}${offset(sum, 6, 8)}\0 ${after}${text.padEnd(Math.ceil(text.length / 512) * 512, '\0')}`;
  });
  return blocks.join('') + '\0'.repeat(1024);
}
