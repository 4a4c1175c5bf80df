// Finds the addresses and the sentences in a piece of text.
import { octetsToText, textToOctets } from '../../base/octets.ts';
import { unescapeKnownHtml } from '../containers/html-entities.ts';

const MAIL_ADDRESS = String.raw`(?<![\p{L}\p{N}.+=_%-])[\p{L}\p{N}.+=_%-]{1,255}[@＠][\p{L}\p{N}._-]{0,255}[\p{L}\p{N}]`;
const WEB_ADDRESS = String.raw`(?:https?:\/\/|\bwww\.)[^\s<>"']{0,2000}[^\s<>"'.,;)\]]`;
const PHONE_NUMBER = String.raw`\+\d{1,3}[ -]\(?\d{1,4}\)?(?:[ -]\d{2,8}){1,4}`;
const ADDRESS = new RegExp(`${WEB_ADDRESS}|${MAIL_ADDRESS}|${PHONE_NUMBER}`, 'giu');

const DAY_OR_MONTH =
  'Mon(?:day)?|Tue(?:sday)?|Wed(?:nesday)?|Thu(?:rsday)?|Fri(?:day)?|Sat(?:urday)?|Sun(?:day)?|Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?';
const DATE_OR_TIME = new RegExp(
  [
    String.raw`\b(?:\d{1,2} )?(?:${DAY_OR_MONTH})\b(?: {1,2}\d{1,2}\b(?!:))?,?(?: \d{4}\b)?`,
    String.raw`\b\d{1,4}[./-]\d{1,2}[./-]\d{2,4}T?`,
    String.raw`(?:\bat )?\d{1,2}:\d\d(?::\d\d)?(?:\s?[AP]M)?(?: ?[+-]\d{4}| UTC| GMT| [A-Z]{1,3}T\b)?(?: \d{4}\b)?`,
    '(?:[A-Z][a-z]+ ){1,2}(?:Standard|Summer|Daylight|Mean|Universal) Time',
  ].join('|'),
  'g',
);
const LOG_LEVEL = /\b(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR)\b/g;
const HTML_TAG =
  /<\/?[a-z][a-z\d]{0,20}(?:\s{1,20}[\w-]{1,40}=(?:"[^"]{0,2000}"|'[^']{0,2000}'|[^\s>]{1,200})){0,40}\s?\/?>/gi;
// What stands between the values of a row or of a line of code.
const BETWEEN_VALUES = /[\t|;"<>()[\]{}]|,(?!\s)/;
const WORD = /^['‘“*_]*\p{L}[\p{L}\p{M}\p{Cf}'’-]*[.,:!?'”*_]*$/u;
// These scripts put no space between words.
const UNSPACED_SENTENCE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー]{7}/u;
const FEWEST_WORDS = 3;

const withoutEntities = (text: string): string =>
  text.includes('&') ? octetsToText(unescapeKnownHtml(textToOctets(text))) : text;

/** Mail and web addresses, and phone numbers: all by which a reader could be led elsewhere. In lower case. */
export const addressesIn = (text: string): string[] =>
  /[@＠+&]|:\/\/|www\./i.test(text) ? (withoutEntities(text).toLowerCase().match(ADDRESS) ?? []) : [];

const withoutAddresses = (text: string): string => text.replace(ADDRESS, '\t');

/** What a browser would show of it, less any addresses. */
const shownText = (text: string): string => withoutAddresses(withoutEntities(text.replace(HTML_TAG, ' ')));

/** Only the letters and digits, so that two ways to wrap, quote or escape one text compare as equal. */
export const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

export const wordingOf = (text: string): string => lettersOf(shownText(text));

/** What stands between spaces, other than addresses, dates and bare punctuation. */
export const tokensOf = (text: string): string[] =>
  withoutAddresses(text)
    .replace(DATE_OR_TIME, ' ')
    .split(/\s+/)
    .filter((token) => /[\p{L}\p{N}]/u.test(token));

/** In what a person wrote, numbers and names count as words too. */
export const isProseSentence = (text: string): boolean =>
  tokensOf(text).length >= FEWEST_WORDS || UNSPACED_SENTENCE.test(text);

export const isWord = (token: string): boolean => WORD.test(token);

function isSentence(text: string): boolean {
  if (UNSPACED_SENTENCE.test(text)) return true;
  return /\s/.test(text) && tokensOf(text).filter(isWord).length >= FEWEST_WORDS;
}

/** The sentences among the ids, numbers and names that a program wrote. */
export const sentencesIn = (text: string): string[] =>
  shownText(text).replace(LOG_LEVEL, '').split(BETWEEN_VALUES).filter(isSentence);
