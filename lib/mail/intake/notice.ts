type NoticeCode =
  | 'line-endings'
  | 'byte-order-mark'
  | 'leading-text'
  | 'mbox'
  | 'smtp-transcript'
  | 'quoted'
  | 'double-spaced'
  | 'no-break-spaces'
  | 'lost-bytes'
  | 'headers-only'
  | 'fragment'
  | 'malformed-line'
  | 'signed-message-in-body'
  | 'not-fully-verified'
  | 'bounce-unsound';

/** Something about the input, or about how it was read, that is no fault of the message. */
export interface Notice {
  code: NoticeCode;
  message: string;
}
