// Random stacks of changes on random MIME trees. The changes work on a model of the message, and share no code with the search.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examine, signatureFor } from '../../testing/literal-signer.ts';
import { seeded } from '../../testing/seeds.ts';

const word = fc.oneof(
  { weight: 9, arbitrary: fc.stringMatching(/^[a-z]{2,9}$/) },
  fc.constantFrom('gr\xc3\xbcn', 'a=b', 'https://a.example/x?y=1'),
);
const line = fc.array(word, { minLength: 2, maxLength: 16 }).map((words) => words.join(' '));
const plainLine = fc.stringMatching(/^[A-Z][a-z]{2,8}( [a-z]{2,8}){1,5}$/);
const encoding = fc.constantFrom('8bit', 'quoted-printable', 'base64');

const anyTree = fc
  .record({
    lines: fc.array(line, { minLength: 1, maxLength: 8 }),
    encoding,
    data: fc.uint8Array({ minLength: 80, maxLength: 400 }),
    shape: fc.nat(4),
    boundary: fc.stringMatching(/^[A-Za-z0-9]{6,20}$/),
  })
  .map(({ lines, encoding, data, shape, boundary }) => {
    const plain = { type: 'text/plain; charset=utf-8', encoding, text: `${lines.join('\r\n')}\r\n` };
    const html = {
      type: 'text/html; charset=utf-8',
      encoding,
      text: `<html><body>\r\n${lines.map((text) => `<p>${text}</p>\r\n`).join('')}</body></html>\r\n`,
    };
    const file = { type: 'application/pdf', encoding: 'base64', text: Buffer.from(data).toString('latin1') };
    const both = { type: 'multipart/alternative', boundary, parts: [plain, html] };
    const withFile = (first) => ({ type: 'multipart/mixed', boundary: `m${boundary}`, parts: [first, file] });
    return [plain, html, both, withFile(plain), withFile(both)][shape];
  });

function quotedPrintable(text, width) {
  const encodeLine = (raw) => {
    const tokens = [...raw].map((octet, at) =>
      /[!-<>-~]/.test(octet) || (octet === ' ' && at < raw.length - 1)
        ? octet
        : `=${octet.charCodeAt(0).toString(16).toUpperCase()}`,
    );
    const rows = [''];
    for (const token of tokens) {
      if (rows.at(-1).length + token.length >= width) rows.push('');
      rows[rows.length - 1] += token;
    }
    return rows.join('=\r\n');
  };
  return text.split('\r\n').map(encodeLine).join('\r\n');
}

function write(node) {
  if (node.parts) {
    const parts = node.parts.map((part) => `--${node.boundary}\r\n${write(part)}\r\n`).join('');
    return `Content-Type: ${node.type}; boundary="${node.boundary}"\r\n\r\n${parts}--${node.boundary}--\r\n`;
  }
  const { text, width = 76 } = node;
  const base64 = () => btoa(text).replace(new RegExp(`.{1,${width}}`, 'g'), '$&\r\n');
  const content = { '8bit': () => text, 'quoted-printable': () => quotedPrintable(text, width), base64 }[
    node.encoding
  ]();
  return `Content-Type: ${node.type}\r\nContent-Transfer-Encoding: ${node.encoding}\r\n\r\n${content}`;
}

const toMessage = ({ fields, tree }) =>
  `${Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}\r\n`)
    .join('')}${write(tree)}`;
const mapLeaves = (node, change) =>
  node.parts ? { ...node, parts: node.parts.map((part) => mapLeaves(part, change)) } : { ...node, ...change(node) };
const inLeaves = (change) => (mail) => ({ ...mail, tree: mapLeaves(mail.tree, change) });
const inTexts = (plain, html = plain) =>
  inLeaves(({ type, text }) =>
    type.startsWith('text/') ? { text: (type.includes('html') ? html : plain)(text) } : {},
  );
const inFields = (change) => (mail) => ({ ...mail, fields: { ...mail.fields, ...change(mail.fields) } });

/** Each makes a change from some random words and a random number. They are applied in this order, as two relays might. */
const CHANGES = {
  footer: (words, pick) =>
    inTexts(
      (text) => `${text}${['-- \r\n', '\r\n', '*****\r\n'][pick % 3]}${words}\r\n`,
      (text) => text.replace('</body>', `<div>${words}</div></body>`),
    ),
  banner: (words) =>
    inTexts(
      (text) => `${words}\r\n\r\n${text}`,
      (text) => text.replace('<body>', `<body><table><tr><td>${words}</td></tr></table>`),
    ),
  links: () =>
    inTexts((text) => text.replace(/https:[^\s<]+/g, (link) => `https://scan.example/?to=${encodeURIComponent(link)}`)),
  reencode: (_, pick) =>
    inLeaves(({ type }) =>
      type.startsWith('text/') ? { encoding: ['8bit', 'quoted-printable', 'base64'][pick % 3] } : {},
    ),
  rewrap: (_, pick) => inLeaves(() => ({ width: [60, 72, 64][pick % 3] })),
  footerPart: (words) => (mail) => {
    const footer = { type: 'text/plain', encoding: '8bit', text: `${words}\r\n` };
    const outer =
      mail.tree.type === 'multipart/mixed'
        ? mail.tree
        : { type: 'multipart/mixed', boundary: '=_wrapper', parts: [mail.tree] };
    return { ...mail, tree: { ...outer, parts: [...outer.parts, footer] } };
  },
  tag: (words, pick) =>
    inFields(({ Subject }) => ({
      Subject: [`[${words}] ${Subject}`, `***${words}*** ${Subject}`, `${Subject} (${words})`][pick % 3],
    })),
  listFields: (words) =>
    inFields(() => ({ 'List-Id': `${words} <l.example>`, 'List-Post': '<mailto:l@l.example>', Sender: 'l@l.example' })),
  munge: (words) => inFields(({ From }) => ({ From: `Ann via ${words} <l@l.example>`, 'Reply-To': From })),
  unquote: () => inFields(({ To }) => ({ To: To.replaceAll('"', '') })),
  spaceCommas: () => inFields(({ To }) => ({ To: To.replaceAll(',', ', ') })),
  date: () => inFields(() => ({ Date: 'Fri, 18 Dec 2026 09:00:00 +0000' })),
};

const anyMail = fc.record({
  tree: anyTree,
  fields: plainLine.map((Subject) => ({
    From: 'Ann <ann@author.example>',
    To: '"Bo" <bo@b.example>,cy@c.example',
    Subject,
    'MIME-Version': '1.0',
  })),
});
const anyVersion = fc.constantFrom('dkim2', 'relaxed');

test('a stack of changes is undone, and what is recovered verifies', async () => {
  const stack = fc.subarray(Object.keys(CHANGES), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(
    anyMail,
    anyVersion,
    stack,
    plainLine,
    fc.nat(),
    async (mail, version, names, words, pick) => {
      const relayed = names.reduce((current, name) => CHANGES[name](words, pick)(current), mail);
      const received = signatureFor(toMessage(mail), version) + toMessage(relayed);
      const { report, recovered } = await examine(received, { effort: 4 });
      expect(report.unexplained).toBeNull();
      const again = (await examine(recovered ?? received)).report;
      expect(again.dkim1[0]?.result ?? again.result).toBe('pass');
    },
  );
  await fc.assert(property, { ...seeded(120), endOnFailure: true });
});

test('random damage gets no diagnosis for its hash, whatever else was done', async () => {
  const stack = fc.subarray(Object.keys(CHANGES), { maxLength: 2 });
  const property = fc.asyncProperty(
    anyMail,
    anyVersion,
    stack,
    fc.nat(),
    fc.boolean(),
    async (mail, version, names, pick, isInBody) => {
      const replaceLetter = (text) => {
        const letters = [...text.matchAll(/[a-z]/g)];
        const { index } = letters[pick % letters.length];
        return `${text.slice(0, index)}7${text.slice(index + 1)}`;
      };
      const damage = isInBody
        ? inTexts(replaceLetter)
        : inFields(({ Subject }) => ({ Subject: replaceLetter(Subject) }));
      const relayed = names.reduce((current, name) => CHANGES[name]('Some words', pick)(current), damage(mail));
      const { report } = await examine(signatureFor(toMessage(mail), version) + toMessage(relayed), { effort: 0.05 });
      const check = `${version === 'dkim2' ? 'm1' : 'dkim1'}.${isInBody ? 'body' : 'header'}`;
      expect(report.unexplained.checks).toContain(check);
      expect(report.diagnoses.filter(({ checks }) => checks.includes(check))).toEqual([]);
    },
  );
  await fc.assert(property, { ...seeded(40), endOnFailure: true });
});
