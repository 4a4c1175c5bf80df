// What every container and paste reader takes and gives.

import { LIMITS } from '../base/limits.ts';
import { bytesToOctets, type Octets, octetsToBytes } from '../base/octets.ts';
import { count } from '../base/words.ts';
import type { Envelope } from '../mail/envelope.ts';
import { splitLines } from '../mail/lines.ts';
import { type Message, parseMessage } from '../mail/message.ts';
import { info, type Notice } from '../mail/notice.ts';
import type { Arrival, History, LinkSettings, TextEncoding } from './history.ts';
import type { Omission } from './left-out/omission.ts';
import type { Syntax } from './left-out/syntax.ts';
import { Refused } from './refusal.ts';
import { linesWithoutEndings, refuseTooManyLines } from './text-lines.ts';

const HEAD_OCTETS = 64 * 1024;
const MOST_MESSAGES = 100_000;

/** How many more octets may be unpacked. Nested archives share it. */
export interface Room {
  octets: number;
}

export const fullRoom = (): Room => ({ octets: LIMITS.messageBytes });

/** The octets that a reader is given. Each form of them is made once, and only if a reader asks for it. */
export class Wrapped {
  /** The first 64 kB, which is enough to tell most forms apart. */
  readonly head: Octets;
  private cachedText?: Octets;
  private cachedLines?: Octets[];
  private cachedMessage?: Message;

  constructor(
    readonly bytes: Uint8Array,
    readonly history: History,
    readonly room: Room,
  ) {
    this.head = bytesToOctets(bytes.subarray(0, HEAD_OCTETS));
  }

  get text(): Octets {
    this.cachedText ??= this.bytes.length > HEAD_OCTETS ? bytesToOctets(this.bytes) : this.head;
    return this.cachedText;
  }

  /** Split at LF or CRLF, which is left off. */
  get lines(): readonly Octets[] {
    if (!this.cachedLines) {
      this.cachedLines = linesWithoutEndings(this.text);
      if (this.cachedLines.at(-1) === '') this.cachedLines.pop();
    }
    return this.cachedLines;
  }

  /** Split at CRLF alone, so that joining them again changes no other line ending. */
  get crlfLines(): readonly Octets[] {
    refuseTooManyLines(this.text);
    return splitLines(this.bytes);
  }

  get message(): Message {
    this.cachedMessage ??= parseMessage(this.bytes);
    return this.cachedMessage;
  }
}

/** What was inside one wrapper. */
export interface Unwrapped {
  bytes: Uint8Array;
  notices: Notice[];
  /** Its name in an archive. */
  name?: string;
  envelope?: Envelope | undefined;
  arrival?: Arrival | undefined;
  /** The lines that stood around it. They earn a warning unless they are known to be harmless. */
  leftOut?: Octets;
  /** The form's own syntax in those lines. Without it, they are taken to be a person's text. */
  syntax?: Syntax;
  /** What else was left out, such as a line inside the message or a value beside it. */
  omissions?: Omission[];
  /** Nothing marks where it ends, so its last lines may have been added in copying. */
  endGuessed?: boolean;
  /** How the copy may differ from the message. The user is told this if a hash fails. */
  doubt?: string | undefined;
  link?: LinkSettings;
  /** Gives one more reading, which each message of a list keeps too. */
  otherEncoding?: TextEncoding;
  /** Other ways to read the same wrapper. One of them is taken only if the hashes then match. */
  otherReadings?: (() => Unwrapped)[];
}

/**
 * Returns null unless it recognises its form, and throws `Refused` if the form is there but damaged.
 * A list means several messages. Each is unwrapped again on its own, without its `otherReadings`.
 */
export type Reader = (wrapped: Wrapped) => ReaderResult | Promise<ReaderResult>;
export type ReaderResult = Unwrapped | Unwrapped[] | null;

export function countLeftOut(text: Octets, where: string): string {
  const writtenLine = /\S[^\r\n]*/g;
  let written = 0;
  while (writtenLine.test(text)) written++;
  return written ? ` Left out: ${count(written, 'line')} ${where}.` : '';
}

export const ENVELOPE_USED = ' Its sender and recipients are the envelope, unless you set one.';

/** `form` completes "The message was taken from ...". */
export function containerNotice(
  form: string,
  { envelope, leftOut = '' }: Pick<Unwrapped, 'envelope' | 'leftOut'> = {},
): Notice {
  const used = envelope ? ENVELOPE_USED : '';
  return info('container', `The message was taken from ${form}.${used}${countLeftOut(leftOut, 'around it')}`);
}

/** Undefined when the container named neither a sender nor a recipient. */
export const toEnvelope = (mailFrom: string | undefined, rcptTo: string[]): Envelope | undefined =>
  mailFrom === undefined && !rcptTo.length ? undefined : { mailFrom, rcptTo };

export function refuseTooManyMessages(found: number): void {
  if (found <= MOST_MESSAGES) return;
  throw new Refused('too-large', `This holds over ${count(MOST_MESSAGES, 'message')}. Split it into smaller files.`);
}

/** Cuts text that holds several messages after each one, so that each piece is a whole container of one. */
export function splitAfter(text: Octets, messages: readonly { end: number }[]): Unwrapped[] {
  refuseTooManyMessages(messages.length);
  return messages.map(({ end }, index) => ({
    bytes: octetsToBytes(text.slice(messages[index - 1]?.end ?? 0, index === messages.length - 1 ? undefined : end)),
    notices: [],
  }));
}
