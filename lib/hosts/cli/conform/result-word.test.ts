import { expect, test } from 'vitest';
import { resultWord } from './result-word.ts';

test.each([
  ['pass\n', 'pass'],
  ['  LocalPass\r\n', 'localpass'],
  ['\x1b[31mFAIL\x1b[0m: body hash mismatch\nheader pass\n', 'fail'],
  ['Pass 1 of 2: parsing\npermerror\n', 'permerror'],
  ['Authentication-Results: mx; dkim=pass; dkim2=temperror (no key)', 'temperror'],
  ['Result: none', 'none'],
  ['{"dkim1": [{"result": "pass"}], "result": "FAIL"}', 'fail'],
  ['the message did not pass', null],
  ['passed', null],
  ['failure to open the file', null],
  ['null', null],
  ['', null],
])('%j is %s', (output, word) => {
  expect(resultWord(output)).toBe(word);
});
