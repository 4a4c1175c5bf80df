import type { Edit } from './edit.ts';

/** What a kind of hop does to a message, and how it signs. */
export interface Preset {
  title: string;
  summary: string;
  /** Its domain is `<label>.example`, unless the user names another. */
  label: string;
  /** The local part of the address at which it receives mail. */
  mailbox: string;
  flags: string[];
  nullRecipe: boolean;
  /** `time` is in Unix seconds, for a program that adds a missing Date. */
  edit(domain: string, time: number): Edit;
}
