import { expect, test } from 'vitest';
import { addFields, editField } from '../lab/edit.ts';
import { check, twoHops } from '../testing/chains.ts';
import { reportToMarkdown } from './markdown.ts';
import { reportToText } from './text.ts';

const HOSTILE = '\x1b[2J \xe2\x80\xae <img src=x> [a](http://b) ``` @all #1 **c** www.x.example';
const report = await check(
  await twoHops(
    {
      edit: editField('subject', () => ' plain'),
      tamper: addFields(`Authentication-Results: ${HOSTILE}; dkim2=pass`, 'Cc: x'),
    },
    { edit: editField('subject', () => HOSTILE) },
  ),
);

test('text for a mailing list fits 72 columns and holds no control character', () => {
  const text = reportToText(report);
  expect(text).toMatch(/^FAIL: Message-Instance m=2 header hash sha256 mismatch\n\nMessage\n(?: {2}.*\n)+\nWhy\n/);
  expect(Math.max(...text.split('\n').map((line) => [...line].length))).toBeLessThanOrEqual(72);
  expect(text).toContain('\\x1B[2J \\u{202E}');
  const strings = [text];
  JSON.stringify(report, (_, value) => (typeof value === 'string' ? strings.push(value) : value));
  expect(strings.join('').replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test('in Markdown, whatever could be markup, a link or a mention is code', () => {
  const markdown = reportToMarkdown(report);
  expect(markdown).toContain('`<img` `src=x>` `[a](http://b)` ```` ``` ```` `@all` `#1` `**c**`');
  const outsideCode = markdown.replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '').replace(/^### |\*\*[\w: ]+\*\*/gm, '');
  expect(outsideCode).not.toMatch(/[<>[\]`*_@#|&!~\\]|www\.|:\/\//);
});
