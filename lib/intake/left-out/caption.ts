// A caption is a short remark about the message, such as "This one fails:", "Any idea?" or "Queued for delivery".
import { isWord, lettersOf, tokensOf } from './wording.ts';

const wordsIn = (list: string) => new Set(list.split(/\s+/));
const COMMON_WORDS = wordsIn(`a about above advance after again all also am an and another any anyone anything are as at
be been before begin below best both but by came can cant case cheers complete could dear did didnt do does doesnt dont
end fine first for from full fyi get gets gives got had has have hello help here heres hey hi how i if im in is isnt it
its ive just know last line list me mine my new no not of ok old on one only or other our ours out please regards same
says second see sent should so some someone start steps still success successful successfully sure take thank thanks that
the their them there these they think this those through to today too two up us via was we were what whats when where
which whole why will with works would yesterday you your yours`);
const WORDS_ABOUT_MAIL =
  wordsIn(`accepted attached body bounce broken bug check copy delivered delivery dkim dkim1 dkim2
dump email error example fail failed failing fails failure fetched file follows footer forwarded fwd hash header headers
idea ideas key log look looks mail message messages mismatch original output pass passed passes paste pasted queued raw
received rejected rejects reproduce result retrieved sample server signature signed signer source test verification
verifier verifies verify wrong wrote bericht courriel mensagem mensaje messaggio nachricht`);
const LONGEST_CAPTION = 200;
// Any remark may name a person or a program. One that introduces mail, or asks about it, may be in other words.
const MOST_OTHER_WORDS = { inStatement: 1, inIntroduction: 4 };
const AMOUNT_OR_ACCOUNT = /(?<!RFC ?\d?)\d{3}|\p{Sc}/u;
// Text without spaces is one token, however much it says.
const LONG_UNSPACED_TEXT = /\p{Lo}{7}/u;

const isAboutMail = (token: string): boolean => WORDS_ABOUT_MAIL.has(lettersOf(token));

const otherWords = (tokens: readonly string[]): string[] =>
  tokens.filter((token) => /\p{L}/u.test(token) && !isAboutMail(token) && !COMMON_WORDS.has(lettersOf(token)));

/** A program's remark, such as "Message retrieved successfully". Its ids and numbers do not count. */
export const isStatus = (sentence: string): boolean =>
  sentence.length <= LONGEST_CAPTION &&
  !LONG_UNSPACED_TEXT.test(sentence) &&
  otherWords(tokensOf(sentence).filter(isWord)).length <= MOST_OTHER_WORDS.inStatement;

function isRemark(sentence: string): boolean {
  const tokens = tokensOf(sentence);
  if (AMOUNT_OR_ACCOUNT.test(tokens.join(' ')) || LONG_UNSPACED_TEXT.test(sentence)) return false;
  const isIntroduction = /[:?]\s*$/.test(sentence) && tokens.some(isAboutMail);
  return otherWords(tokens).length <= MOST_OTHER_WORDS[isIntroduction ? 'inIntroduction' : 'inStatement'];
}

export const isShortCaption = (text: string): boolean =>
  text.length <= LONGEST_CAPTION && text.split(/(?<=[.!?:])\s+|(?<=,)\n/).every(isRemark);
