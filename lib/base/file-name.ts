import { secondsToDate } from './words.ts';

const MOST_LETTERS = 40;

/** Text from anywhere as part of a file's name: only letters and digits, with hyphens between the words. */
export function nameWords(text: string): string {
  const words = text.normalize('NFC').match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words.join('-')].slice(0, MOST_LETTERS).join('').replace(/-$/, '');
}

/**
 * Such as `inbox-2026-12-18-090500.csv`, so that a file does not replace one that was saved before. The time is UTC,
 * and a `tag` follows it.
 */
export function datedFileName(title: string, seconds: number, extension: string, tag = ''): string {
  const time = secondsToDate(seconds).replace(/:| UTC/g, '');
  return [title, time, tag].map(nameWords).filter(Boolean).join('-') + extension;
}
