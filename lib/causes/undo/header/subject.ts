// Removes tags such as "[list]" from a Subject. They are found by position and punctuation, never by their words.
import type { Octets } from '../../../base/octets.ts';
import { trim } from '../../../base/whitespace.ts';
import { listed } from '../../../base/words.ts';
import type { Choices, Option } from '../../search/choices.ts';
import { type EarlierText, excerpt, type Guess, orUnchanged } from '../change.ts';

import { decodeWords, hasEncodedWord } from './encoded-words.ts';

const MOST_TAGS = 3;
const MOST_WORDS = 6;
const LONGEST_SUBJECT = 2000;
const LONGEST_TAG = 100;
const KEPT_PER_ROUND = 12;
const MOST_POSTS_BACK = 30;
/** The reply marks that lists turn into "Re:". */
const REPLY_MARK_COSTS = { 'Re:': 0.5, 'RE:': 1.5, 'AW:': 2.5, 'Re: Re:': 4, 'SV:': 4.5, 're:': 5, 'Aw:': 5, 'VS:': 6 };

const SPACE = '[ \\t\\r\\n]';
const LEADING_SPACE = new RegExp(`^${SPACE}*`);
/** "Re:", "Fwd:", "AW:" and the like, after which some lists put their tag. */
const REPLY_MARKS = new RegExp(`^(?:${SPACE}*[a-z]{1,4}:){1,3}${SPACE}*`, 'i');
/** Something in brackets, or between runs of one mark such as `***`. */
const TAG = String.raw`\[[^\]]{1,80}\]:?|\{[^}]{1,80}\}|\([^)]{1,80}\)|<[^>]{1,80}>|([*#!+~_-])\1{0,9}[^*#!+~]{1,60}?\1{1,10}`;
const LEADING_TAG = new RegExp(`^(?:${TAG})${SPACE}*`);
const WHOLE_TAG = new RegExp(`^(?:${TAG})$`);
const TRAILING_TAG = new RegExp(`${SPACE}*(?:${TAG})$`);

interface Untagged {
  cost: number;
  text: Octets;
  tags: Octets[];
}

/** It ends in a capital or in punctuation, as "EXTERNAL:" does. */
const isSetOff = (tag: Octets): boolean => /[^a-z0-9, \t\r\n][ \t\r\n]*$/.test(tag) && !REPLY_MARKS.test(tag);

function costOfEncodedTag(tag: Octets): number {
  const decoded = trim(decodeWords(tag));
  if (WHOLE_TAG.test(decoded)) return 0;
  return isSetOff(decoded) && !/[\x80-\xff]$/.test(decoded) ? 3 : 8;
}

/** Prefixes of `text`, with the space after them, that may be a tag. */
function leadingTags(text: Octets): { cost: number; tag: Octets }[] {
  const marked = LEADING_TAG.exec(text)?.[0];
  const wordEnds = [...text.matchAll(/[^ \t\r\n]+[ \t\r\n]*/g)].map(({ index, 0: word }) => index + word.length);
  const plain = wordEnds.slice(0, MOST_WORDS).map((end, index) => {
    const tag = text.slice(0, end);
    if (hasEncodedWord(tag)) return { cost: costOfEncodedTag(tag), tag };
    return { cost: (isSetOff(tag) ? 2 : 6) + index / 2 + (marked ? 2 : 0), tag };
  });
  // A word and a colon with no space after it, as in "SPAM:Hello".
  const glued = /^[^ \t:]{1,30}:(?=[^ \t\r])/.exec(text)?.[0];
  return [...(marked ? [{ cost: -1, tag: marked }] : []), ...(glued ? [{ cost: 4, tag: glued }] : []), ...plain];
}

function trailingTags(text: Octets): { cost: number; tag: Octets }[] {
  const marked = TRAILING_TAG.exec(text.slice(-LONGEST_TAG))?.[0];
  const wordStarts = [...text.matchAll(/[ \t\r\n]+(?=[^ \t\r\n])/g)].map(({ index }) => index).filter(Boolean);
  const plain = wordStarts.slice(-MOST_WORDS).map((start) => {
    const tag = text.slice(start);
    if (trim(tag).startsWith('=?')) return { cost: costOfEncodedTag(tag) + 1.5, tag };
    return { cost: /^[^a-z=]/.test(trim(tag)) ? 6 : 8.5, tag };
  });
  return [...(marked ? [{ cost: 0.5, tag: marked }] : []), ...plain];
}

function withoutOneTag({ cost, text, tags }: Untagged): Untagged[] {
  const less = (extra: number, rest: Octets, tag: Octets) => ({
    // A second tag is as often the author's own, such as "[PATCH]".
    cost: cost + extra + (tags.length ? 1.5 : 0),
    text: rest,
    tags: [...tags, trim(tag)],
  });
  const leads = new Set([LEADING_SPACE.exec(text)?.[0] ?? '', REPLY_MARKS.exec(text)?.[0] ?? '']);
  const fromStart = [...leads].flatMap((lead) =>
    leadingTags(text.slice(lead.length)).map((found) =>
      less(found.cost, lead + text.slice(lead.length + found.tag.length), found.tag),
    ),
  );
  const fromEnd = trailingTags(text).map((found) => less(found.cost, text.slice(0, -found.tag.length), found.tag));
  return [...fromStart, ...fromEnd];
}

/** A list that numbers its posts replaces the number in a reply's tag. These are the tags of the posts just before. */
function earlierNumbers(tag: Octets): Option<Octets>[] {
  const digits = /\d+(?=\D{0,3}$)/.exec(tag)?.[0] ?? '';
  const [before, after] = [tag.slice(0, tag.lastIndexOf(digits)), tag.slice(tag.lastIndexOf(digits) + digits.length)];
  return Array.from({ length: digits ? Math.min(MOST_POSTS_BACK, Number(digits) - 1) : 0 }, (_, index) => {
    const number = `${Number(digits) - index - 1}`.padStart(digits.startsWith('0') ? digits.length : 0, '0');
    return { cost: 1 + Math.log2(index + 1), value: before + number + after };
  });
}

/** A list that finds its tag in a reply moves it to the front, and writes the reply mark its own way. */
function movedTags({ cost: base, text, tags: outer }: Untagged): Guess[] {
  const lead = LEADING_SPACE.exec(text)?.[0] ?? '';
  const found = LEADING_TAG.exec(text.slice(lead.length))?.[0];
  const untagged = text.slice(lead.length + (found?.length ?? 0));
  const present = REPLY_MARKS.exec(untagged)?.[0];
  if (!found || !present) return [];
  const [tag, rest] = [trim(found), untagged.slice(present.length)];
  const all = [...outer, tag].map((each) => excerpt(each));
  const sentence = `${listed(all)} ${outer.length ? 'were' : 'was'} put at the start of the Subject`;
  // The reply mark or the tag's number may have changed too, so the earlier Subject is quoted.
  const guess = (cost: number, earlier: Octets): Guess => ({
    cost: base + cost,
    text: lead + earlier,
    change: { code: 'header-subject-tagged', sentence: `${sentence}, which was ${excerpt(earlier)}`, field: 'Subject' },
  });
  const marks = trim(present) === 'Re:' ? Object.entries(REPLY_MARK_COSTS) : [[trim(present), 2] as const];
  const tags = [{ cost: 0, value: tag }, ...earlierNumbers(tag)];
  return marks.flatMap(([mark, cost]) => [
    ...tags.map((earlier) => guess(cost + earlier.cost, `${mark} ${earlier.value} ${rest}`)),
    guess(cost + 0.5, `${mark} ${rest}`),
  ]);
}

/** A Subject with up to three prefixes or suffixes removed. */
export function untagSubject(text: Octets): Choices<EarlierText> {
  if (text.length > LONGEST_SUBJECT) return orUnchanged(text, []);
  const found: Untagged[] = [];
  let round: Untagged[] = [{ cost: 0, text, tags: [] }];
  for (let depth = 0; depth < MOST_TAGS; depth++) {
    const next = round.flatMap(withoutOneTag).sort((a, b) => a.cost - b.cost);
    found.push(...next);
    round = next.slice(0, KEPT_PER_ROUND).filter(({ cost }) => cost < 4);
  }
  const guesses = found.map(({ cost, text: earlier, tags }): Guess => {
    const sentence = `${listed(tags.map((tag) => excerpt(tag, 60)))} ${tags.length > 1 ? 'were' : 'was'} put in the Subject`;
    return { cost, text: earlier, change: { code: 'header-subject-tagged', sentence, field: 'Subject' } };
  });
  // A second relay may have put its own tag before the one that the list moved.
  const belowOneTag = found.filter(({ cost, tags }) => cost < 3 && tags.length === 1);
  const moved = [{ cost: 0, text, tags: [] }, ...belowOneTag.map((less) => ({ ...less, cost: less.cost + 2.5 }))];
  return orUnchanged(text, [...guesses, ...moved.flatMap(movedTags)]);
}
