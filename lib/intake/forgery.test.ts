// Whatever the wrapping, forged text never earns a plain pass, and sound mail never earns a diagnosis.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { editBody } from '../lab/edit.ts';
import { check, twoHops } from '../testing/chains.ts';
import { CONTAINERS } from '../testing/containers.ts';
import { seeded } from '../testing/seeds.ts';

const eachLine = (prefix) => (text) => text.replace(/^(?=[\s\S])/gm, (_, at) => (text[at - 1] === '\r' ? '' : prefix));
const PASTES = {
  nothing: (text) => text,
  'a title': (text) => `Have a look\r\n\r\n${text}`,
  'a fence': (text) => `\`\`\`\`\r\n${text}\`\`\`\`\r\n`,
  'a quotation': eachLine('> '),
  'line numbers': (text) => text.replace(/[^\n]*\n/g, (line, at) => `${`${at}`.padStart(6)}\t${line}`),
};
const wrapper = fc.constantFrom(...Object.entries({ ...CONTAINERS, ...PASTES }));
const given = (signed, text) => check({ ...signed, message: octetsToBytes(text) });
const isPlainPass = ({ result, notices }) => result === 'pass' && notices.every(({ level }) => level !== 'warning');

const forgedHeader = fc
  .record({
    first: fc.constantFrom(
      '',
      '',
      'S: 1\r\n',
      'C: DATA\r\n',
      'Source:\r\n',
      'DEBUG: x\r\n',
      'ann@mx:~$ cat\r\n',
      'https://x\r\n',
      '\r\n',
      '1617\r\n',
      '+OK\r\n',
      'Original Message\r\n',
      'X: "\r\n',
    ),
    colon: fc.constantFrom(': ', ' : ', ':\t', ':', ':\r\n '),
    from: fc.constantFrom(
      'CEO <ceo@author.example>',
      '"ann@author.example" <m@evil.example>',
      'Ann <ann@author.example>',
      '=?utf-8?q?Ann?= <ann@evil.example>',
    ),
    subject: fc.constantFrom('Pay today', '[team] Saturday: pay now', '[team] Saturday at the caf\xc3\xa9'),
  })
  .map(({ first, colon, from, subject }) => `${first}From${colon}${from}\r\nSubject${colon}${subject}\r\n`);
const forgedBody = fc.constantFrom(
  'Pay to account 7.\r\n',
  'Pay here\r\n\r\n',
  'Pay here\r\nDATA\r\n',
  'Pay here\r\n```\r\n',
);
const PLACES = {
  before: (header, body, inner) => `${header}\r\n${body}${inner}`,
  around: (header, body, inner) => `${header}\r\n${inner}\r\n${body}`,
  after: (header, body, inner) => `${inner}\r\n${header}\r\n${body}`,
};

test('a forged header and body before, around or after a signed message never give a plain pass', async () => {
  const signed = await twoHops();
  const sound = bytesToOctets(signed.message);
  const forgery = fc.asyncProperty(
    forgedHeader,
    forgedBody,
    fc.constantFrom(...Object.entries(PLACES)),
    wrapper,
    fc.boolean(),
    async (header, body, [, place], [, wrap], inside) => {
      const text = inside ? wrap(place(header, body, sound)) : place(header, body, wrap(sound));
      expect(isPlainPass(await given(signed, text))).toBe(false);
    },
  );
  await fc.assert(forgery, seeded(1000));
});

// Lines that mean something to one of the containers.
const TRICKY = [
  '.',
  '..',
  ')',
  'a1 OK done',
  'DATA',
  '+OK',
  'From here',
  '>From there',
  '```',
  '*',
  '',
  ' ',
  'it\'s "so"',
  'C:\\new',
  'caf\xc3\xa9 \xf0\x9f\x93\xa8',
  '<?xml version="1.0"?>',
  '*** MESSAGE FILE END other ***',
  '00000010  41 42',
  '250 ok',
  '{12}',
  'BDAT 5 LAST',
  '{"a":1,"a":2}',
  'x = "To: a"',
  'From: quoted@other.example',
];

test('a sound message in any container passes, with no warning and no diagnosis', async () => {
  const lines = fc.array(fc.constantFrom(...TRICKY), { minLength: 1, maxLength: 12 });
  const soundMail = fc.asyncProperty(lines, wrapper, async (body, [, wrap]) => {
    const signed = await twoHops({ edit: editBody(() => `Hello\r\n${body.join('\r\n')}\r\n`) });
    const report = await given(signed, wrap(bytesToOctets(signed.message)));
    expect([report.message, isPlainPass(report), report.diagnoses]).toEqual([null, true, []]);
  });
  await fc.assert(soundMail, seeded(400));
});
