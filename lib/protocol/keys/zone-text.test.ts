import { expect, test } from 'vitest';
import { readZoneText, writeZoneText } from './zone-text.ts';

const NAME = 's._domainkey.a.example';
const read = (text) => readZoneText(text).map(({ name, records }) => `${name} ${records.join('|')}`);

test.each([
  [`${NAME}: "p=A"`, 'p=A'],
  [`${NAME} TXT "p=\\065\\"\\\\" "B"`, 'p=A"\\B'],
  [`${NAME} TXT "p=A\r\nB\nC"`, 'p=ABC'],
  [`${NAME} TXT "p=A; (B)`, 'p=A; (B)'],
  [`${NAME} TXT "p=A\\ B"`, 'p=A B'],
  [`; ${NAME} "p=B"\n${NAME} ( ; cname\n "p=" \n\n "A" )\n\n`, 'p=A'],
  [`${NAME} "p=A" ;cname\n;x\n`, 'p=A'],
  [`${NAME} "n=a b k=c; p=A"`, 'n=a b k=c; p=A'],
  [`${NAME} p="p=A"`, 'p=A'],
  [`${NAME} "n=a b p=A\nB"`, 'n=a b p=AB'],
  [`$origin A.example.\ns._domainkey "p=A"`, 'p=A'],
  [`$ORIGIN other.example.\n${NAME}. "p=A"`, 'p=A'],
  [`other.example. "p=B"\n${NAME} cname-like not-cname "p=A"`, 'p=A'],
  [`\n${NAME}:  3600\t\tin  txt  k=rsa; p=A\n`, 'k=rsa; p=A'],
  [`${NAME} CNAME b.\nb. CNAME c.\nc. "p=A"\nd. "p=B"`, 'p=A'],
])('%j has one record', (text, record) => expect(read(text)).toEqual([`${NAME} ${record}`]));

test.each(['', '300', 'IN', 'txt'])('a line that opens with %j belongs to the owner before it', (start) => {
  expect(read(`a. "x"\nb. "x"\n${NAME} ( "p=A" )\n ${start} "p=B"`)).toEqual([`${NAME} p=A`, `${NAME} p=B`]);
  expect(read(`${start} "p=B"`)).toEqual(['null p=B']);
});

test('only a colon at the end of an owner is dropped', () => {
  expect(read('a:b._domainkey.c "p=A"')).toEqual(['a:b._domainkey.c p=A']);
});

test('an owner may start or end like a TTL', () => {
  expect(read('1._domainkey.a "p=A"\ns._domainkey.in "p=B"')).toEqual(['1._domainkey.a p=A', 's._domainkey.in p=B']);
});

test('an alias without a target, or in a loop, gives no record', () => {
  expect(read(`${NAME} CNAME b.\nb. CNAME ${NAME}.`)).toEqual([]);
  expect(read(`${NAME} CNAME b.\n${NAME} A 192.0.2.1`)).toEqual([]);
});

test('a record is written with its escapes, and a long one in parentheses', () => {
  expect(writeZoneText('n', 'a"b\\')).toBe('n. IN TXT "a\\"b\\\\"\n');
  expect(writeZoneText('n', '')).toBe('n. IN TXT ""\n');
  expect(writeZoneText('n', 'a'.repeat(256))).toBe(`n. IN TXT (\n  "${'a'.repeat(255)}"\n  "a" )\n`);
});

test('a comment is no owner, and eight aliases are followed', () => {
  expect(read(`${NAME} "p=A"\n "p=B" ; second`)).toEqual([`${NAME} p=A`, `${NAME} p=B`]);
  const behind = (aliases) => {
    const names = [NAME, ...Array.from({ length: aliases }, (_, index) => `a${index}.`)];
    return read(
      names.map((name, index) => (names[index + 1] ? `${name} CNAME ${names[index + 1]}` : `${name} "p=A"`)).join('\n'),
    );
  };
  expect([behind(8), behind(9)]).toEqual([[`${NAME} p=A`], []]);
});
