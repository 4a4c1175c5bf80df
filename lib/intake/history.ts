import type { WrittenTime } from '../mail/date.ts';
import type { Envelope } from '../mail/envelope.ts';
import type { Notice } from '../mail/notice.ts';
import type { KeyOrigin } from '../protocol/keys/source.ts';
import type { Case } from '../share/case.ts';
import type { Omission } from './left-out/omission.ts';

export type { CaseView } from '../share/case.ts';

export const WAYS_TO_READ = ['mail', 'container', 'paste', 'strict'] as const;

export type TextEncoding = 'utf-8' | 'latin-1';

/** One step of the way from the input to the message. */
export interface IntakeStep {
  readAs: (typeof WAYS_TO_READ)[number];
  /** The reader that took it, such as `gzip` or `code-fence`. */
  form: string;
}

/** The settings and keys that came with a message. They are its author's, not the user's. */
export interface LinkSettings extends Omit<Case, 'input'> {
  origin: Extract<KeyOrigin, 'link' | 'example' | 'lab'>;
}

/** When the message arrived, and what says so. */
export interface Arrival extends WrittenTime {
  source: 'received' | 'mbox' | 'jmap';
}

/** What was learned from the wrappers that are already off. Plain data, so that it can pass between threads. */
export interface History {
  steps: IntakeStep[];
  notices: Notice[];
  envelope: Envelope | null;
  arrival: Arrival | null;
  omissions: Omission[];
  endGuessed: boolean;
  /** How the copy may differ from the message. The user is told this if a hash fails. */
  doubt: string | null;
  /** The last wrapper held text, which may also stand for the octets of this encoding. */
  otherEncoding: TextEncoding | null;
  link: LinkSettings | null;
}

export const NO_HISTORY: History = {
  steps: [],
  notices: [],
  envelope: null,
  arrival: null,
  omissions: [],
  endGuessed: false,
  doubt: null,
  otherEncoding: null,
  link: null,
};

/** Some input, or a part of it, and where it came from. */
export interface InputPart {
  /** Its place in the input: a path in an archive, or `#2`. Empty for the input as a whole. */
  name: string;
  bytes: Uint8Array;
  history: History;
}

export const wholeInput = (bytes: Uint8Array): InputPart => ({ name: '', bytes, history: NO_HISTORY });
