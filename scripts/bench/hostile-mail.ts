// Mail that is built to be costly. Its keys are real, so that no check is skipped, and most of it fails for no known reason.
import { dkim1Field, dkim2Fields, hashOf, instanceTags } from '../../lib/testing/literal-signer.ts';

const MIB = 1024 * 1024;
const FROM = 'From: ann@author.example\r\n';
const HEADER = `${FROM}Subject: Hi\r\n`;
const LINE = `${'Some words  of text. '.repeat(3)}0123456789 abc\r\n`;

const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));
const filled = (unit: string, mebibytes: number): string => unit.repeat(Math.floor((mebibytes * MIB) / unit.length));
const fields = (length: number, value = 'x'): string => times(length, (index) => `F${index}: ${value}\r\n`).join('');

const dkim1 = (length: number, tags: (index: number) => string = () => 'h=from:subject'): string =>
  times(length, (index) => dkim1Field(`c=relaxed/relaxed; ${tags(index)}`, `${index}`, (value) => value)).join('');

function dkim2(length = 1, recipe?: (index: number) => object, algorithms = ['sha256']): string {
  const instances = times(length, (index) => {
    const hashes = algorithms.map((name) => `${name}:${hashOf(`h${index}`)}:${hashOf(`b${index}`)}`);
    return `m=${index + 1}; h=${hashes};${index && recipe ? ` r=${btoa(JSON.stringify(recipe(index)))};` : ''}`;
  });
  return dkim2Fields(instances);
}

/** Each revision has another first line, so that no two share any hashing. */
function revisedBody(instances: number, mebibytes: number, algorithms?: string[]): string {
  const body = filled(LINE, mebibytes);
  const recipe = (index: number) => ({ b: [{ d: [`${index}`] }, { c: [2, body.length / LINE.length] }] });
  return `${dkim2(instances, recipe, algorithms)}${HEADER}\r\n${body}`;
}

const signed = (header: string, body = LINE): string => `${dkim1(1)}${dkim2()}${header}\r\n${body}`;
const revisedHeader = (instances: number, header: string): string =>
  `${dkim2(instances, (index) => ({ h: { subject: [{ d: [`${index}`] }] } }))}${header}\r\n${LINE}`;
const largeRecipe = (instances: number): string =>
  `${dkim2(instances, (index) => ({ b: [{ d: index === 1 ? times(440_000, () => LINE.trim()) : ['x'] }] }))}${HEADER}\r\n${LINE}`;
/** The newest recipe cuts the body into pieces, and every older revision inherits them. */
function manyPieces(instances: number): string {
  const pieces = times(190_000, (index) => ({ c: [2 * index + 1, 2 * index + 1] }));
  const recipe = (index: number) => ({
    b: index === instances - 1 ? pieces : [{ d: ['x'] }, { c: [2, pieces.length] }],
  });
  return `${dkim2(instances, recipe)}${HEADER}\r\n${'x\r\n'.repeat(2 * pieces.length)}`;
}

const withFooter = (body: string): string =>
  `${dkim2Fields([instanceTags(1, 'from:ann@author.example\r\n', body)])}${FROM}\r\n${body}-- \r\nFooter\r\n`;
const names = (length: number): string => times(length, (index) => `f${index}`).join(':');
const typed = (type: string, encoding = '8bit') =>
  `${HEADER}Content-Type: ${type}\r\nContent-Transfer-Encoding: ${encoding}\r\n`;

export const HOSTILE_MAIL: Record<string, () => string> = {
  '99 MiB, 32 DKIM1 signatures of different `l=`': () =>
    `${dkim1(32, (index) => `h=from; l=${90 * MIB + index}`)}${HEADER}\r\n${filled(LINE, 99)}`,
  '99 MiB, 32 DKIM1 signatures and 10 instances': () =>
    dkim1(32, (index) => `h=from; l=${90 * MIB + index}`) + revisedBody(10, 99),
  '32 `h=` lists of 49,500 names': () =>
    `${dkim1(32, () => `h=from:${names(49_500)}`)}${HEADER}${fields(49_500)}\r\n${LINE}`,
  '99 MiB, 100 instances': () => revisedBody(100, 99),
  '99 MiB, 5 instances with two hashes': () => revisedBody(5, 99, ['sha256', 'sha512']),
  '10 MiB, 100 instances': () => revisedBody(100, 10),
  '99 MiB of empty lines': () => signed(HEADER, `${filled('\r\n', 99)}x\r\n`),
  '99 MiB of bare LFs': () => signed(HEADER, `${filled('\n', 99)}x\r\n`),
  '99 MiB of short lines': () => signed(HEADER, filled('.From a= \r\n', 99)),
  '99 MiB with a footer': () => withFooter(filled(`${'x'.repeat(68)}\r\n`, 99)),
  '99 MiB of short lines with a footer': () => withFooter(filled('abcdefghi\r\n', 99)),
  '99 MiB in one line': () => signed(HEADER, filled('ab ', 99)),
  '99 MiB of quoted-printable HTML': () =>
    signed(typed('text/html', 'quoted-printable'), filled(`<p>${'=C3=A9'.repeat(11)}</p>=\r\n`, 99)),
  '8 MiB of quoted-printable HTML': () =>
    signed(typed('text/html', 'quoted-printable'), filled(`<p>${'=C3=A9'.repeat(11)}</p>=\r\n`, 7.99)),
  '8 MiB of short lines': () => signed(HEADER, filled('.a \r\n>From \r\n', 7.99)),
  '8 MiB of links': () =>
    signed(
      typed('text/html'),
      filled('<a href="https://r.example/?url=http%3A%2F%2Fa.example">\xc3\xa9</a>\r\n', 7.99),
    ),
  '8 MiB of 8-bit text': () => signed(typed('text/plain; charset=utf-8'), filled(`${'\xc3\xa9'.repeat(38)}\r\n`, 7.99)),
  '8 MiB of base64 text': () =>
    signed(typed('text/plain', 'base64'), filled(`${btoa('\xe9 \n'.repeat(19))}\r\n`, 7.99)),
  '99 MiB in multiparts 16 deep': () =>
    signed(
      typed('multipart/mixed; boundary=b0'),
      times(16, (index) => `--b${index}\r\nContent-Type: multipart/mixed; boundary=b${index + 1}\r\n\r\n`).join('') +
        filled('--b1 line\r\n', 99),
    ),
  '99 MiB of attached messages': () =>
    signed(
      typed('multipart/mixed; boundary=b'),
      `--b\r\nContent-Type: message/rfc822\r\n\r\n${revisedBody(100, 4.9)}`.repeat(20),
    ),
  '99 MiB of quoted-printable mail, attached': () =>
    signed(typed('message/rfc822', 'quoted-printable'), `${HEADER}\r\n${filled(`${'=C3=A9'.repeat(12)}\r\n`, 99)}`),
  '99 MiB of 8-bit text': () => signed(HEADER, filled(`${'\xc3\xa9'.repeat(38)}\r\n`, 99)),
  '99 MiB of MIME parts': () =>
    signed(
      typed('multipart/mixed; boundary=b'),
      `${filled(`--b\r\nContent-Type: text/plain\r\n\r\n${LINE}`, 99)}--b--\r\n`,
    ),
  '99,000 fields of 500 octets': () => signed(HEADER + fields(99_000, 'ab '.repeat(165))),
  '99,000 short fields': () => signed(HEADER + fields(99_000)),
  '99,000 short fields, 100 instances': () => revisedHeader(100, HEADER + fields(99_000)),
  '20,000 To fields': () => signed(HEADER + 'To: "A" <a@b.example>, c@d.example\r\n'.repeat(20_000)),
  'A Subject of 49 MiB': () => signed(`${FROM}Subject: ${filled('[a] b\r\n ', 49)}c\r\n`),
  'A To of 3.9 MiB': () => signed(`${HEADER}To: ${filled('a@b.example,\r\n ', 3.9)}c@d.example\r\n`),
  'A Subject of 3.9 MiB, under 32 DKIM1 signatures': () =>
    dkim1(31) + signed(`${FROM}Subject: ${filled('=?utf-8?Q?a?= [b]\r\n ', 3.9)}c\r\n`),
  '99,000 short fields, 2 instances, 32 DKIM1 signatures': () =>
    dkim1(32, () => `h=from:${names(999)}`) + revisedHeader(2, HEADER + fields(99_000, 'x '.repeat(12))),
  '1,700 fields, 100 instances, 32 DKIM1 signatures': () =>
    dkim1(32, () => `h=from:${names(999)}`) + revisedHeader(100, HEADER + fields(1700, 'x '.repeat(12))),
  '190,000 pieces, 6 instances': () => manyPieces(6),
  '190,000 pieces, 100 instances': () => manyPieces(100),
  'A recipe of 45 MiB, under 5 signatures': () => largeRecipe(5),
  'A recipe of 45 MiB, under 100 signatures': () => largeRecipe(100),
};
