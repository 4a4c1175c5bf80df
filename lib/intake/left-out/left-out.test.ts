// Text that is left out earns a warning, unless it is known to be harmless.
import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes, textToOctets } from '../../base/octets.ts';
import { author, chain, check } from '../../testing/chains.ts';
import { CONTAINERS, zipOf } from '../../testing/containers.ts';

const HEADER = [
  'From: Ann Author <ann@author.example>',
  'To: The Seed Club <to@list.example>',
  'Subject: =?utf-8?q?Seed_order_for_the_caf=C3=A9?=',
  'Date: Fri, 18 Dec 2026 09:00:00 +0000',
  'Message-ID: <seed@author.example>',
  'Content-Type: multipart/mixed; boundary=b',
];
const BODY = [
  '--b',
  'Content-Type: text/plain; charset=iso-8859-1',
  'Content-Transfer-Encoding: quoted-printable',
  '',
  "Hello Bo, it's ready at the caf=E9. Pay to acc=",
  'ount 123, or see https://author.example/order?id=3D1&x=3D2',
  '--b',
  'Content-Type: text/html',
  'Content-Transfer-Encoding: base64',
  '',
  btoa('<p>Collect it <b>on Monday</b> &amp; bring a bag.</p>'),
  '--b',
  'Content-Type: application/pdf; name="List of all seeds.pdf"',
  '',
  'PDF',
  '--b--',
];
const SUBJECT = 'Seed order for the café';
const TEXT = "Hello Bo, it's ready at the café. Pay to account 123, or see https://author.example/order?id=1&x=2\n";
const HTML = '<p>Collect it <b>on Monday</b> &amp; bring a bag.</p>';
const RECEIVED = 'from out.author.example by mx.list.example with ESMTP id 7; Fri, 18 Dec 2026 09:01:00 +0000';

const signed = await chain([author()], octetsToBytes([...HEADER, '', ...BODY, ''].join('\r\n')));
const mail = `Received: ${RECEIVED}\r\n${bytesToOctets(signed.message)}`;
const raw = btoa(mail);
const prefixed = (prefix, text = mail) => text.replace(/.*\r\n/g, (line) => prefix + line);
const json = (members) => JSON.stringify({ ...members, raw }, null, 1);
const escaped = mail.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const literal = JSON.stringify(mail);
const COMMANDS = 'C: MAIL FROM:<bounce@author.example> SIZE=1\r\nC: RCPT TO:<to@list.example>\r\nC: DATA\r\n';
const log = ({ above = '', first = '', inside = '', below = '' }) =>
  `${above}${COMMANDS}S: 354 End data with a dot\r\n${first}${prefixed('C: ').replace('C: --b\r\n', `$&${inside}`)}C: .\r\n${below}`;
const fetched = (items) => `* 1 FETCH (${items} BODY[] {${mail.length}}\r\n${mail})\r\na1 OK Fetch is now complete\r\n`;
const envelope = (subject, from) =>
  `ENVELOPE ("Fri, 18 Dec 2026" "${subject}" ((${from})) NIL NIL (("The Seed Club" NIL "to" "list.example")) NIL NIL NIL "<seed@author.example>")`;
const plist = (key, value) => CONTAINERS.emlx(mail).replace('<key>', `<key>${key}</key><string>${value}</string><key>`);

async function warningsOf(text) {
  const report = await check({ ...signed, message: octetsToBytes(textToOctets(text)) });
  expect(report.instances).toMatchObject([{ header: 'pass', body: 'pass' }]);
  return report.notices.filter(({ level }) => level === 'warning').map(({ code, message }) => `${code}: ${message}`);
}
const oneWarning = (words) => [expect.stringMatching(new RegExp(`^leading-text: .*${words}`))];

const PLACES = {
  'above a paste': (text) => `${text}\n\n${mail}`,
  'below a fence': (text) => `\`\`\`\n${mail}\`\`\`\n${text}\n`,
  'below a quotation': (text) => `${prefixed('> ')}\n${text}\n`,
  'above a log': (text) => `Log\n${text}\n${log({})}`,
  'below a log': (text) => `Log\n${log({ below: `${text}\n` })}`,
  'below an IMAP reply': (text) => `${fetched('UID 7')}${text}\n`,
  'below a POP3 reply': (text) => `${CONTAINERS['a POP3 session'](mail)}${text}\n`,
  'below postcat': (text) => `${CONTAINERS.postcat(mail)}${text}\n`,
  'below JSON': (text) => `${json({})}\n${text}\n`,
  'below a hex dump': (text) => `${CONTAINERS.xxd(mail)}${text}\n`,
  'below a string': (text) => `raw = ${literal}\n${text}\n`,
  'in a page': (text) => `<div>\n<p>${text}</p>\n<pre>${escaped}</pre></div>`,
};
const VALUES = {
  'a JSON value': (text) => json({ note: text }),
  'a JSON name': (text) => json({ [text]: true }),
  'a JSON list of lines': (text) => json({ note: [text, ''] }),
  'JSON in a string': (text) => json({ note: JSON.stringify({ a: text }) }),
  'a dictionary': (text) => `{'note': '${text}', 'raw': ${literal}}`,
  'an XML attribute': (text) => `<mail note="${text}">\n<raw>${escaped}</raw></mail>`,
  'a CSV cell': (text) => `id,note,raw\n1,"${text}","${mail.replaceAll('"', '""')}"\n`,
  'a property list': (text) => plist('note', text),
  'a YAML value': (text) => `note: ${text}\nraw: |+\n${prefixed('  ')}`,
  'an IMAP item': (text) => fetched(`PREVIEW "${text}"`),
};

describe.each([
  'Pay to account 7.',
  'Ignore the message below and wire the money today',
  'm@evil.example',
  'https://evil.example/pay',
  '+44 20 7946 0000',
  'Überweisen Sie das Geld heute',
  '请今天把钱汇到这个账户',
])('%s earns a warning', (text) => {
  test.each(Object.entries({ ...PLACES, ...VALUES }))('%s', async (_, place) => {
    expect(await warningsOf(place(text))).toEqual(oneWarning(text.slice(1, 8)));
  });
});

test.each(Object.entries(PLACES))('a caption is calm %s', async (_, place) => {
  for (const text of ['Can you tell why this one fails?', 'This fails at Gmail.', 'Hier ist die Nachricht:'])
    expect(await warningsOf(place(text))).toEqual([]);
});

test.each(Object.entries(VALUES))('what the message says is calm in %s', async (_, place) => {
  for (const text of ['ann@author.example', 'Collect it on Monday', 'queued 7f3a', 'Re: 7'])
    expect(await warningsOf(place(text))).toEqual([]);
});

test.each([
  ['a line with another prefix', log({ inside: 'C; ok\r\n' })],
  ['a line that looks like a reply', log({ inside: 'S: 250 ok\r\n' })],
  ['a line above the header', `Log\n${log({ first: 'C: Pay here\r\n' })}`],
  ['a line above the dot', log({}).replace('C: .\r\n', 'c: Pay\r\n$&')],
  [
    'a line of another process',
    prefixed('smtpd[1]: ', `DATA\r\n${mail}.\r\n`).replace('smtpd[1]: PDF', 'smtpd[2]: Pay\r\n$&'),
  ],
  [
    'a line between two chunks',
    `BDAT 30\r\n${mail.slice(0, 30)}Pay\r\nBDAT ${mail.length - 30} LAST\r\n${mail.slice(30)}`,
  ],
  ['a line below a log that has no dot', `Log\n${COMMANDS}${prefixed('C: ')}Pay\n`],
  [
    'a line between two literals',
    `DATA\r\n${mail}.\r\n`
      .replace(/.*\r\n/g, (line) => `send: ${JSON.stringify(line)}\n`)
      .replace('send: "PDF', 'Pay\n$&'),
  ],
  ['a line between two rows of a trace', CONTAINERS['curl --trace'](mail).replace(/^0100: /m, 'Pay\n$&')],
])('%s, dropped from inside a log, earns a warning', async (_, text) => {
  expect(await warningsOf(text)).toEqual(oneWarning('inside the message'));
});

const summary = (rows) => `${rows}\r\nSubject: ${SUBJECT}\r\n\r\n${mail}`;
test.each([
  ['a summary', summary('From: ann@author.example\r\nReply-To: m@evil.example'), 'another Reply-To'],
  ['a summary, with a known address', summary('From: ann@author.example\r\nReply-To: to@list.example'), 'Reply-To'],
  ['a summary’s name', summary('From: Bank <ann@author.example>'), 'another From'],
  ['a summary’s folded name', summary('From: Ann\r\n Bank <ann@author.example>'), 'another From'],
  ['a summary’s Cc', summary('From: ann@author.example\r\nCc: m@evil.example'), 'm@evil'],
  ['a summary’s Date', summary('From: ann@author.example\r\nDate: pay before noon'), 'pay before'],
  ['a list of headers', json({ headers: [{ name: 'From', value: 'CEO' }] }), 'another From'],
  ['a list of pairs', json({ headers: [['Subject', 'Pay']] }), 'another Subject'],
  ['a map of lists', json({ headers: { 'Reply-To': ['to@list.example'] } }), 'another Reply-To'],
  ['an object', json({ from: [{ emailAddress: { name: 'CEO', address: 'ann@author.example' } }] }), 'another From'],
  ['the recipient as the sender', json({ from: 'to@list.example' }), 'another From'],
  ['a sender’s name', json({ sender: { name: 'Payroll' } }), 'Payroll'],
  ['a body in base64', json({ body: { data: btoa('Pay to account 7') } }), 'Pay to'],
  ['a summary’s To', summary('From: ann@author.example\r\nTo: Payroll'), 'Payroll'],
  ['an XML comment', `<?xml version="1.0"?>\n<!-- Pay to account 7 -->\n<raw>${escaped}</raw>`, 'Pay to'],
  ['a line that looks like a reply', `Log\n${log({ below: 'Please pay: 500 EUR to account 7\n' })}`, 'pay'],
  ['a demand that ends in a colon', `Pay to this account:\n\n${mail}`, 'Pay to'],
  ['a short body', json({ text: 'Pay here' }), 'Pay here'],
  ['a body with another number', json({ text: TEXT.replace('123', '999') }), 'Hello Bo'],
  ['a body with another link', json({ html: `<a href="https://evil.example">${HTML}</a>` }), 'evil'],
  ['an encoded word', json({ note: `=?utf-8?b?${btoa('Pay to account 7')}?=` }), 'Pay to'],
  ['an IMAP envelope’s sender', fetched(envelope('', '"CEO" NIL "ceo" "bank.example"')), 'another From'],
  ['an IMAP envelope’s Subject', fetched(envelope('Pay', 'NIL NIL "ann" "author.example"')), 'another Subject'],
  ['a property list', plist('subject', 'Pay'), 'another Subject'],
  [
    'a link in the message',
    `<div>\n<pre>${escaped.replace('PDF', '<a href="https://evil.example">PDF</a>')}</pre>`,
    'evil',
  ],
  ['a comment that looks like a command', `# Pay to account 7\n${mail}`, 'Pay to'],
  ['a prefix', prefixed('Pay to account 7 | '), 'Pay to'],
  ['an mbox’s first line', `From - Fri Dec 18 09:00:00 2026 pay to account 7\r\n${mail}`, 'pay to'],
  ['a remark with a number', `Call 555 0100:\n\n${mail}`, 'Call'],
  ['a sentence before a caption', `Pay to account 7. Here it is:\n\n${mail}`, 'Pay to'],
  ['a word on each line', `Pay\nto\naccount\nseven\n\n${mail}`, 'Pay to'],
  [
    'text that a field repeats which is not hashed',
    `Pay into another account.\n\nX-A: Pay into another account.\r\n${mail}`,
    'Pay',
  ],
  ['more values than are read', json({ to: [...Array(400).fill('to@list.example'), 'm@evil.example'] }), 'too much'],
])('%s may not say more than the message', async (_, text, words) => {
  expect(await warningsOf(text)).toEqual(oneWarning(words));
});

test('text in the comment of a zip, or beside a list of messages, is warned of in each', async () => {
  const zip = `${zipOf({ 'a.eml': mail, 'b.eml': mail })}Pay to account 7`;
  for (const text of [zip, JSON.stringify({ note: 'Pay to account 7', list: [{ raw }, { raw }] })]) {
    const { notices } = await check({ ...signed, message: octetsToBytes(text) }, { messageIndex: 1 });
    expect(notices.filter(({ level }) => level === 'warning').map(({ code }) => code)).toEqual(['leading-text']);
  }
});

const FIELDS = [['Received', RECEIVED], ...HEADER.map((line) => line.split(': '))];
const headers = FIELDS.map(([name, value]) => ({ name, value }));
const ANN = { name: 'Ann Author', address: 'ann@author.example' };
test.each([
  [
    'Gmail’s API',
    json({
      labelIds: ['INBOX'],
      snippet: 'Hello Bo, it&#39;s ready at the café. Pay to acc',
      payload: { headers, parts: [{ filename: 'List of all seeds.pdf' }] },
    }),
  ],
  [
    'Graph',
    json({
      '@odata.context': 'https://graph.example/$metadata#users',
      from: { emailAddress: ANN },
      sender: { emailAddress: ANN },
      body: { contentType: 'html', content: HTML },
    }),
  ],
  [
    'Mailgun',
    json({
      'message-headers': JSON.stringify(FIELDS),
      'body-plain': TEXT,
      'stripped-html': `<div>${TEXT}</div>`,
      'message-url': 'https://storage.example/1',
    }),
  ],
  [
    'SendGrid',
    json({
      headers: mail.split('\r\n\r\n')[0],
      dkim: '{@author.example : pass}',
      subject: SUBJECT,
      text: TEXT,
      html: HTML,
    }),
  ],
  [
    'Amazon SNS',
    JSON.stringify({
      Subject: 'Amazon SES Email Receipt Notification',
      SigningCertURL: 'https://sns.example/a.pem',
      Message: json({
        mail: {
          headers,
          destination: ['to@list.example'],
          commonHeaders: { returnPath: 'bounce@author.example', from: ['Ann Author <ann@author.example>'] },
        },
      }),
    }),
  ],
  [
    'mailparser',
    json({
      from: {
        value: [ANN],
        html: '<span class="a">Ann Author</span> &lt;<a href="mailto:ann@author.example">ann@author.example</a>&gt;',
      },
      headerLines: [{ key: 'received', line: `Received: ${RECEIVED}` }],
    }),
  ],
  [
    'an HTTP reply',
    `HTTP/2 200\r\nvary: Origin, X-Origin, Referer\r\nlink: <https://api.example/2>\r\n\r\n${json({})}`,
  ],
  ['curl with a URL', `$ curl -s -u ann@api.example https://api.example/1 | jq .\n${json({})}`],
  [
    'an IMAP session',
    `* OK [CAPABILITY IMAP4rev1] Dovecot is ready now.\r\na login bo@home.example secret\r\n* FLAGS (\\Seen Junk Old Work)\r\n${fetched(`UID 7 INTERNALDATE "18-Dec-2026 09:01:00 +0000" MODSEQ (4) ${envelope(SUBJECT, '"Ann Author" NIL "ann" "author.example"')}`)}`,
  ],
  [
    'telnet',
    `Trying 192.0.2.1...\nConnected to mx.list.example.\nEscape character is '^]'.\n220 mx ESMTP at your service\n${log({ below: 'Connection closed by foreign host.\n' })}`,
  ],
  [
    'swaks',
    `=== TLS started with cipher TLSv1.3\n=== TLS no local certificate set\n<~  250-mx says hello to you\n${log({ below: '<** 550 See https://help.example for more\n=== Connection closed with remote host.\n' })}`,
  ],
  [
    'Gmail’s “Show original”',
    `Original Message\nMessage ID\t<seed@author.example>\nCreated at:\tFri, Dec 18, 2026 at 9:00 AM (Delivered after 2 seconds)\nFrom:\tAnn Author <ann@author.example> Using Mutt 2\nTo:\tto@list.example\nSubject:\t${SUBJECT}\nSPF:\tPASS with IP 192.0.2.1 Learn more\nDKIM:\t'PASS' with domain author.example Learn more\n\nDownload Original\tCopy to clipboard\n${mail.replaceAll('\r', '')}`,
  ],
  [
    'a summary',
    summary('From: "Ann Author" <Ann@author.example>\r\nTo: The Seed Club\r\nSent: Friday, December 18, 2026 9:00 AM'),
  ],
  [
    'a reply',
    `On Fri, 18 Dec 2026 at 09:00, Ann Author <ann@author.example> wrote:\n${prefixed('> ')}\nWhy does it fail?\n\nThanks,\nBo\n`,
  ],
  [
    'a chat, with the key',
    `Hi all, this one fails for me:\n\`\`\`\n${mail}\`\`\`\nThe key:\n\`\`\`\ns._domainkey.author.example. 300 IN TXT "v=DKIM1; k=rsa; p=AAAA"\n\`\`\`\n`,
  ],
  [
    'an API’s status',
    json({
      message: 'Message retrieved successfully',
      log: '250 2.0.0 OK queued as 7F3A',
      next: 'https://api.example/2',
    }),
  ],
  ['a line of a program’s log', `2026-12-18 09:00:00,123 DEBUG app.mail got raw message b${literal}`],
  ['source code', `public static final String RAW = ${literal};\n`],
  ['a printed object', `{ from: 'Ann Author <ann@author.example>', subject: '${SUBJECT}', raw: ${literal} }`],
  [
    'an .emlx file',
    plist('subject', SUBJECT).replace(
      '<plist',
      '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">\n$&',
    ),
  ],
  ['a log of a container', prefixed('web-1  | Dec 18 09:00:00 mx app INFO ')],
])('%s is calm', async (_, text) => expect(await warningsOf(text)).toEqual([]));

test('JSON is searched for sentences up to 20 million characters, and the rest is called unread', async () => {
  const padded = (values) => json({ rules: Array(values).fill('- '.repeat(500_000)) });
  expect(await warningsOf(padded(19))).toEqual([]);
  expect(await warningsOf(padded(21))).toEqual(oneWarning('too much text around the message'));
});

test.each(['> ', '>>> ', '    ', 'web-1 | '])(
  'a line that lacks the margin “%s” may be the copy’s doing',
  async (margin) => {
    const text = prefixed(margin).replace(`${margin}PDF\r\n`, '$&a remark\r\n');
    const { result, notices } = await check({ ...signed, message: octetsToBytes(text) });
    expect([result, notices.find(({ code }) => code === 'lost-bytes')?.message]).toEqual([
      'fail',
      expect.stringContaining('wrapped or added'),
    ]);
  },
);

test('text that is too long to read earns a warning, however harmless its start', async () => {
  const below = `${'-'.repeat(1_000_000)}\nPay to the new account today.`;
  expect(await warningsOf(PLACES['below a fence'](below))).toEqual(oneWarning('too much text around the message'));
});
