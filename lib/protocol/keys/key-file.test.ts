import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { fileToText } from '../../base/decode-text.ts';
import { parseKeyFile, recordsFor } from './key-file.ts';
import { writeZoneText } from './zone-text.ts';

const NAME = 's1._domainkey.a.example';
const RECORD = 'v=DKIM1; k=ed25519; p=AAAABBBB';
const read = (text, name = NAME) => recordsFor(parseKeyFile(text), name);

test.each([
  ['JSON', JSON.stringify({ 'S1._domainkey.A.example.': RECORD })],
  ['JSON with a list, a comment and a trailing comma', `// keys\n{"${NAME}": ["${RECORD}"],}`],
  [
    'dns.json',
    JSON.stringify({
      'a.example': { 's1._domainkey': [['txt', RECORD]], '': [['mx', 10, 'x']], _dmarc: [['txt', 'v=DMARC1; p=none']] },
    }),
  ],
  [
    'dig',
    `; <<>> DiG <<>> txt\n;; QUESTION SECTION:\n;${NAME}. IN TXT\n\n;; ANSWER SECTION:\n${NAME}. 300 IN\tTXT "v=DKIM1\\; k=ed25519\\059 " "p=AAAABBBB"\n`,
  ],
  ['dig through a CNAME', `${NAME}. 60 IN CNAME k.host.example.\nk.host.example. 60 IN TXT "${RECORD}"`],
  ['dig +short', 'k.host.example.\n"v=DKIM1; k=ed25519; p=AAAA" "BBBB"'],
  ['a code fence with no-break spaces', `\`\`\`json\n{"${NAME}":\u00a0"${RECORD.replace(' ', '\u00a0')}"}\n\`\`\`\n`],
  ['host', `${NAME} descriptive text "${RECORD}"`],
  [
    'a zone file',
    `$ORIGIN a.example.\n@ IN TXT "v=spf1 -all"\ns1._domainkey IN TXT ( "v=DKIM1; k=ed25519; " ; first\r\n  "p=AAAABBBB" ) ; done`,
  ],
  ['a zone line without its domain', `s1._domainkey IN TXT "${RECORD}"`],
  ['a name and an unquoted record', `${NAME} ${RECORD}`],
  ['indented names and unquoted records', `  s0._domainkey.a.example v=DKIM1; p=CCCC\n  ${NAME} ${RECORD}`],
  ['lines that end in CR', `s0._domainkey.a.example TXT "p=CCCC"\r${NAME} TXT "${RECORD}"\r`],
  ['an unquoted zone line', `${NAME}. 300 IN TXT ${RECORD}`],
  ['a bare record, wrapped', ' v=DKIM1; k=ed25519; p=AAAA\r\nBBBB\n'],
])('%s is read, also with a mark and as UTF-16', (_, text) => {
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ]) {
    expect(read(fileToText(bytes))).toEqual([RECORD]);
  }
});

test('an empty list says that a name has no record, and another name stays unanswered', () => {
  expect(read(`{"${NAME}": []}`)).toEqual([]);
  expect(read(`{"${NAME}": []}`, 's2._domainkey.a.example')).toBeUndefined();
  expect(read(RECORD, '_domainkey.a.example')).toBeUndefined();
});

test('a PEM public key becomes a record', () => {
  const pem = (key, type) => key.export({ type, format: 'pem' });
  const base64 = (key, type, from = 0) => key.export({ type, format: 'der' }).subarray(from).toString('base64');
  const [rsa, ed] = [generateKeyPairSync('rsa', { modulusLength: 1024 }), generateKeyPairSync('ed25519')];
  for (const type of ['spki', 'pkcs1'])
    expect(read(pem(rsa.publicKey, type))).toEqual([`v=DKIM1; k=rsa; p=${base64(rsa.publicKey, type)}`]);
  expect(read(pem(ed.publicKey, 'spki'))).toEqual([`v=DKIM1; k=ed25519; p=${base64(ed.publicKey, 'spki', -32)}`]);
  expect(() => read(pem(ed.privateKey, 'pkcs8'))).toThrow('private key');
});

test('zone text is split into strings of 255 octets, and reads back', () => {
  const record = `p=${'A'.repeat(600)}`;
  const text = writeZoneText(NAME, record);
  expect(text.match(/"[^"]*"/g).map(({ length }) => length - 2)).toEqual([255, 255, 92]);
  expect(read(text)).toEqual([record]);
});

test.each([
  ['{\n"a": }', 'line 2'],
  [`{"${NAME}": 5}`, 'must be a record'],
  [`{"a.example": "${RECORD}"}`, 'is not a name such as'],
  ['hello there', 'No key record was found'],
  ['['.repeat(100_000), 'not a valid JSON object'],
])('%# a wrong file is refused with its cause', (text, cause) => {
  expect(() => parseKeyFile(text)).toThrow(cause);
});
